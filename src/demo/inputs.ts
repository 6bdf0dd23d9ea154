// Tells models from imagery in whatever was dropped or pasted, so that nobody has to say which is which.

import type { InferOptions } from "../api/types.js";
import { nameOf, redact } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import { decodeText } from "../assets/text.js";
import { InferError } from "../errors.js";
import { hasImageName, isClutter } from "../imagery/sources/clutter.js";
import { ioFor } from "../run/platform.js";
import { HELD } from "../web/held.js";
import { webHost } from "../web/host.js";

type Given = File | string;

export interface ModelInput {
  item: Given | File[];
  /** An ONNX file to run instead of the item's own. */
  model?: string;
}

export interface Inputs {
  model?: ModelInput;
  imagery?: Given[];
}

/** A document of more than this is no model's item. */
const MAX_ITEM_BYTES = 16 << 20;
/** A folder of chips may have a label file for each. */
const MAX_DOCUMENTS_READ = 50;
const DOCUMENT = /\.(json|ya?ml)$/i;
const ONNX = /\.onnx$/i;
/** An ONNX graph's external data, and models in formats that are refused by name. */
const WEIGHTS = /(\.|_)(data|bin|weights|pth?|pt2|ckpt|keras|pb|pkl|safetensors|tflite|dlpk)$/i;
const MODEL_FIELD = /\b(mlm|dlm|ml-model):\w/;

export const nameOfInput = (given: Given): string => (typeof given === "string" ? nameOf(given) : given.name);
const named = (pattern: RegExp) => (given: Given) => pattern.test(nameOfInput(given));

async function textOf(given: Given, io?: Io): Promise<string> {
  if (given instanceof File) return decodeText(new Uint8Array(await given.slice(0, MAX_ITEM_BYTES).arrayBuffer()));
  try {
    return decodeText((await io?.read(given, MAX_ITEM_BYTES)) ?? new Uint8Array());
  } catch (error) {
    // An address with no extension may be that of a large image.
    if (error instanceof InferError && error.code === "limit") return "";
    throw error;
  }
}

async function findItem<Kind extends Given>(documents: Kind[], io?: Io) {
  const depthOf = (given: Given) => nameOfInput(given).split("/").length;
  const nearest = documents.toSorted((a, b) => depthOf(a) - depthOf(b)).slice(0, MAX_DOCUMENTS_READ);
  const read = await Promise.all(nearest.map(async (given) => ({ given, text: await textOf(given, io) })));
  const items = read.filter(({ text }) => MODEL_FIELD.test(text));
  if (items.length <= 1) return items.at(0);
  const names = items.slice(0, 4).map(({ given }) => nameOfInput(given));
  throw new InferError("item", `Found ${items.length} models' items, where one was expected: ${names.join(", ")}.`, {
    hint: "Give one item, with its ONNX file.",
  });
}

/** `before` is the model's files so far: an item and its ONNX file may be dropped one after the other. */
export async function sortFiles(files: File[], before: File[]): Promise<Inputs> {
  const item = await findItem(files.filter(named(DOCUMENT)));
  const weights = files.filter((file) => named(ONNX)(file) || named(WEIGHTS)(file));
  const rest = files.filter((file) => file !== item?.given && !weights.includes(file));
  // What else lies in a model's folder, such as its card, is no imagery.
  const hasImagery = rest.some(({ name }) => hasImageName(name)) || (!item && weights.length === 0);
  const imagery = hasImagery && rest.length > 0 ? rest : undefined;
  if (!item && weights.length === 0) return { imagery };

  const earlier = item ? undefined : await findItem(before.filter(named(DOCUMENT)));
  const mentions = (text: string, { name }: File) =>
    [nameOf(name), encodeURI(nameOf(name))].some((each) => text.includes(each));
  const described = item ?? (earlier && weights.some((file) => mentions(earlier.text, file)) ? earlier : undefined);
  if (!described) return { imagery, model: { item: weights } };
  const graphs = weights.filter(named(ONNX));
  const other = graphs.length === 1 && !mentions(described.text, graphs[0]) ? HELD + graphs[0].name : undefined;
  return { imagery, model: { item: [described.given, ...weights], model: other } };
}

export async function sortUrls(text: string, options: InferOptions): Promise<Inputs> {
  const urls = text.split(/\s+/).filter(Boolean);
  const stray = urls.find((url) => !/^(https?|s3):\/\//i.test(url));
  if (stray) {
    throw new InferError("option", `${redact(stray).slice(0, 200)} is not an http, https or s3 URL.`, {
      hint: "Paste whole addresses with spaces between them. For a file on this machine, use Choose files.",
    });
  }
  const onnx = urls.find(named(ONNX));
  const unknown = urls.filter((url) => url !== onnx && !hasImageName(url) && !isClutter(url) && !url.includes("{"));
  const io = ioFor({ host: webHost }, options, urls, { signal: options.signal });
  // A catalog's model is named after a #.
  const item = unknown.find((url) => url.includes("#")) ?? (await findItem(unknown, io))?.given;
  const imagery = urls.filter((url) => url !== item && url !== onnx);
  const model = item ? { item, model: onnx } : onnx ? { item: onnx } : undefined;
  return { model, imagery: imagery.length > 0 ? imagery : undefined };
}
