// The request and response formats of HOT fAIr's model containers.
import { redact } from "../assets/href.js";
import { isRecord } from "../base/json.js";
import { measureOverlap } from "../model/overlap.js";
import { SYNONYMS } from "../model/settings.js";
import { keyOf, optionNamed } from "../options.js";
import { renameClashes } from "../run/lend.js";
import type { Runner } from "../run/runner.js";
import type { Feature } from "../vector/feature.js";
import { type Models, modelLinks } from "./models.js";
import { checkLink, malformed, type Order, parseObject, requestOptions } from "./order.js";
import { Refusal, STATUS } from "./refusal.js";

export const ZOOMS = { minimum: 14, maximum: 22 };
export const REQUIRED_FIELDS = ["model_uri", "image_uri", "bbox", "zoom"];

/** fAIr knows only 400 and 500. The limits keep their own statuses, which proxies and clients act on. */
export function fairStatus({ code }: Refusal): number {
  if (code === "network") return 500;
  return ["forbidden", "item", "model"].includes(code) ? 400 : STATUS[code];
}

function restyle(feature: Feature): Feature {
  const { class: label, class_value: value, score: confidence, ...rest } = feature.properties;
  const [others] = feature.area === undefined ? [rest] : renameClashes([rest], ["label", "confidence"]);
  return { ...feature, properties: { class: value, label, confidence, ...others } };
}

function runnerFor(uri: unknown, models: Models): Runner {
  const link = typeof uri === "string" ? uri : "";
  const [runner, other] = [...models.values()].filter((served) => modelLinks(served).includes(link));
  if (runner && !other) return runner;
  const found = runner ? "of several items" : "of no item";
  throw malformed(
    `model_uri ${redact(link).slice(0, 200)} is the model link ${found} being served.`,
    runner ? "Use /v1/models/{id}/predict." : "Give the href of the model's asset, as /v1/models/{id} shows it.",
  );
}

const OVERLAPS = ["sliding_stride", "window_overlap"];

/** Translates fAIr's hyperparameters into our options, in name and in unit. */
function translate(params: Record<string, unknown>, { model, options }: Runner): [string, unknown][] {
  const renamed = Object.entries(params).map(([key, value]): [string, unknown] => {
    const synonym = SYNONYMS.get(key);
    return [synonym ? keyOf(synonym) : key, value];
  });
  const sized = requestOptions(Object.fromEntries(renamed.filter(([key]) => optionNamed(key) === "tileSize")));
  return renamed.map(([key, value]) => {
    if (!OVERLAPS.includes(key)) return [key, value];
    const overlap = key === "sliding_stride" ? { stride: Number(value) } : { share: Number(value) };
    const measured = measureOverlap(overlap, model.tile, { ...model.defaults, ...options, ...sized });
    if (!measured) return [key, value];
    if (typeof value === "number" && measured.pixels < measured.side) return ["overlap", Math.max(0, measured.pixels)];
    throw new Refusal("option", `${key} is not a number that lets tiles of ${measured.side} px advance.`);
  });
}

export function readFairOrder(models: Models, body: Uint8Array): Order {
  const request = parseObject(body);
  const missing = REQUIRED_FIELDS.filter((field) => (request[field] ?? undefined) === undefined);
  if (missing.length > 0) throw malformed(`The request lacks ${missing.join(", ")}.`);
  const { model_uri, image_uri, bbox, zoom } = request;
  const params = request.params ?? {};
  if (!isRecord(params)) throw malformed("params is not an object.");
  const runner = runnerFor(model_uri, models);

  // fAIr passes on all of an item's hyperparameters, and each model takes those that it knows.
  const entries = translate(params, runner);
  const unknown = entries.map(([key]) => key).filter((key) => !optionNamed(key));
  const known = Object.fromEntries(entries.filter(([key]) => optionNamed(key)));
  const options = requestOptions({ ...known, bbox, zoom });
  if (Number(options.zoom) < ZOOMS.minimum || Number(options.zoom) > ZOOMS.maximum) {
    throw new Refusal("option", `zoom is ${options.zoom}; expected ${ZOOMS.minimum} to ${ZOOMS.maximum}.`);
  }
  const warnings = unknown.length > 0 ? [`These params are ignored: ${unknown.join(", ")}.`] : [];
  return { runner, imagery: [checkLink(image_uri, "image_uri")], options, warnings, restyle };
}
