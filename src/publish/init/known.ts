/** Reads all that a source says of its model. Every kind of source is first converted to an item. */
import { isUrl, nameOf, resolveHref } from "../../assets/href.js";
import { InferError } from "../../errors.js";
import { onnxAssets } from "../../model/assets.js";
import { describeItem, propertiesOf } from "../../model/describe.js";
import type { Description, OutputDescription } from "../../model/description.js";
import { Field } from "../../model/field.js";
import { type Context, DECLARED_SCALING } from "../../model/inspect.js";
import { errorOf } from "../../model/load.js";
import type { Hints } from "../../model/metadata/hints.js";
import { readHints } from "../../model/metadata/index.js";
import type { Model } from "../../model/model.js";
import type { Graph } from "../../model/onnx/graph.js";
import { readNetwork } from "../../model/onnx/network.js";
import { Report } from "../../model/report.js";
import { readSource } from "../../model/source.js";
import { fetchWeights, readStored } from "../../model/weights.js";
import { fromBioimageio, isBioimageio } from "./bioimageio.js";
import type { Json, Request } from "./request.js";
import { findTraits, type Traits } from "./traits.js";

export interface Known {
  kind: "onnx" | "item" | "bioimage.io";
  /** What the source's links resolve against. */
  base: string;
  root: Field;
  properties: Field;
  description: Description;
  /** Undefined when an item has no ONNX file, or it is remote and the run offline. */
  graph?: Graph;
  weights?: Model["weights"];
  hints?: Hints;
  traits?: Traits;
  /** Whether it defines the variables of a data cube, which inputs and outputs may then list. */
  hasCube: boolean;
  report: Report;
  /** The old item's description of an input or output, or else its old name if `tensor` replaces that. */
  describe(side: { where: string; name?: string } | undefined, tensor: string | undefined): string | undefined;
  /** A class as the old item wrote it. */
  oldClass(output: OutputDescription | undefined, value: number, name: string): Field | undefined;
}

export async function gather(given: string | Json, context: Context, request: Request): Promise<Known> {
  const { options, warn } = request;
  const { href: base, item: document } = await readSource(given, { ...context, warn });
  const label = nameOf(base);
  const kind = !document ? "onnx" : isBioimageio(document) ? "bioimage.io" : "item";
  const item = !document ? bareItem(base) : kind === "item" ? document : fromBioimageio(document, label, request);

  const report = new Report(options.mean && options.std ? DECLARED_SCALING : undefined);
  const described = describeItem(item, label, options, report);
  // An item without an ONNX file cannot run, yet it can be brought up to date.
  const weightless = described && onnxAssets(described.assets).length === 0 && options.asset === undefined;
  const faults = report.problems.filter(({ level, where }) => level === "error" && !(weightless && where === "assets"));
  if (!described || faults.length > 0) throw errorOf(faults, label);

  const stead = options.model ?? (document ? undefined : base);
  const fetching = new Report();
  const fetched = await fetchWeights({ ...described, base, stead }, options, context, fetching);
  const link = described.asset && !stead && kind === "item" ? resolveHref(described.asset.href, base) : "";
  const outOfReach = !fetched && options.offline && isUrl(link);
  if (fetching.errors > 0 && !outOfReach) throw errorOf(fetching.problems, label);
  if (!fetched && described.inputs.length === 0) {
    throw new InferError("item", `${label} describes no tensors, and has no ONNX file to read them from.`, {
      hint: "Export the model to ONNX, and give that file with --model.",
    });
  }

  const metadata = new Report();
  const hints = fetched && readHints(fetched.graph, metadata);
  if (kind === "onnx" && metadata.errors > 0) throw errorOf(metadata.problems, label);
  const root = new Field(item, "", new Report());
  const properties = propertiesOf(root);
  const cube = root
    .get("stac_extensions")
    .texts()
    .some((url) => url.includes("/datacube/v2"));
  return {
    kind,
    base,
    root,
    properties,
    description: described,
    ...fetched,
    hints: metadata.errors === 0 ? hints : undefined,
    traits:
      fetched &&
      (await readStored(fetched.weights, context, async (file) => findTraits(await readNetwork(file), fetched.graph))),
    hasCube: cube && properties.get("cube:variables").entries().length > 0,
    report: new Report(),
    ...wordsOf(properties),
  };
}

function bareItem(href: string): Json {
  const assets = { model: { href, roles: ["mlm:model"], "mlm:artifact_type": "onnx" } };
  return { id: nameOf(href).replace(/\.onnx$/i, ""), properties: { "mlm:input": [] }, assets };
}

/** The free text of an item, which its parsed description leaves out. */
function wordsOf(properties: Field): Pick<Known, "describe" | "oldClass"> {
  const sides = ["mlm:input", "mlm:output", "input", "output"].flatMap((key) => properties.get(key).list());
  const byPlace = new Map(sides.map((side) => [side.where, side]));
  const classes = new Map(
    sides.flatMap((side) =>
      side
        .get("classification:classes", "classification_classes")
        .list()
        .map((entry) => [`${side.where} ${entry.get("value").text()} ${entry.get("name").text()}`, entry] as const),
    ),
  );
  return {
    describe: (side, tensor) =>
      byPlace
        .get(side?.where ?? "")
        ?.get("description")
        .text() ?? (tensor && side?.name !== tensor ? side?.name : undefined),
    oldClass: (output, value, name) => classes.get(`${output?.where} ${value} ${name}`),
  };
}
