/** Translates a bioimage.io description, of format 0.4 or 0.5, into an item. */
import { InferError } from "../../errors.js";
import { listObjects } from "../../model/dialects/mlm.js";
import { ItemField } from "../../model/field.js";
import { locateProblem, ProblemReport, showValue, toFirstError } from "../../model/report.js";
import { TEST_FIELDS, TEST_ROLES, type TestStage } from "../test-assets.js";
import { listSteps, readStepName, readSteps } from "./bioimageio-steps.js";
import { type BioTensor, chooseBioShape, readBioTensor } from "./bioimageio-tensors.js";
import { dropUndefined, type InitRequest, type JsonObject } from "./request.js";
import { shareSettings, toProcessingExpression, writeScaling } from "./scaling.js";

/** The least side of a tile, where the description lets it grow. */
const TILE_SIDE = 256;

export const isBioimageio = (document: JsonObject): boolean =>
  "format_version" in document && !("properties" in document);

/** `label` is the file's name, for messages. Its links stay as they are written. */
export function fromBioimageio(document: JsonObject, label: string, request: InitRequest): JsonObject {
  const report = new ProblemReport();
  const root = new ItemField(document, "", report);
  const version = root.get("format_version");
  if (!/^0\.[45](\.|$)/.test(version.text() ?? ""))
    throw new InferError("item", `${label} has the format_version ${showValue(version.value)}; expected 0.4 or 0.5.`);
  const weights = root.get("weights");
  const onnx = weights.get("onnx");
  if (!onnx.get("source").given && !request.options.model) {
    const formats = weights.entries().map(([format]) => format);
    const others = formats.length > 0 ? `, only ${formats.join(", ")}` : "";
    throw new InferError("item", `${label} has no ONNX weights${others}.`, {
      hint: "Export the model to ONNX, and give that file with --model.",
    });
  }

  const [inputs, outputs] = ["inputs", "outputs"].map((key) => {
    const fields = listObjects(root.get(key));
    if (fields.length === 0) root.get(key).expected("a list of tensors", "Correct the description.");
    return fields.map((field) => ({ field, tensor: readBioTensor(field) }));
  });
  if (report.errors > 0) throw toFirstError(report.problems, label);
  const named = outputs.findIndex(({ tensor }) => tensor.name === request.options.result);
  const chosen = Math.max(0, named);
  const result = outputs[chosen];
  const sides = result.tensor.axes.filter(({ type }) => type === "space");
  const halo = Math.ceil(Math.max(0, ...sides.map((axis) => axis.halo)));
  const decoding = readDecoding(result.field, result.tensor, root.get("tags").texts(), request);
  const steps = inputs.map(({ field, tensor }) => readSteps(listSteps(field.get("preprocessing")), tensor.ids));
  if (report.errors > 0) throw toFirstError(report.problems, label);
  const scalings = steps.map((lists) => writeScaling(lists));
  const tileScaling = shareSettings(scalings, `${label} scales its inputs`);

  function toTestAsset(tensor: ItemField, side: "input" | "output", index: number, fields: JsonObject = {}) {
    const file = tensor.get("test_tensor").or(root.get(`test_${side}s`).list()[index] ?? tensor.get("test_tensor"));
    const key = `test-${side}${index > 0 ? `-${index + 1}` : ""}`;
    return file.given ? [[key, { ...readFile(file), roles: [TEST_ROLES[side]], ...fields }]] : [];
  }
  const testInputs = inputs.flatMap(({ field }, index) => toTestAsset(field, "input", index));
  const testOutputs = outputs.flatMap(({ field, tensor: { name } }, index) => {
    const stage = index === chosen ? decoding.stage : listSteps(field.get("postprocessing")).length === 0 && "raw";
    if (stage) return toTestAsset(field, "output", index, { [TEST_FIELDS.stage]: stage, [TEST_FIELDS.tensor]: name });
    report.warn(field.where, "It is not tested, since only the result's postprocessing carries over.");
    return [];
  });
  for (const problem of report.problems) request.warn(locateProblem(problem));

  const side = Math.max(TILE_SIDE, 4 * halo);
  const structure = (tensor: BioTensor) => ({ shape: chooseBioShape(tensor, side), dim_order: tensor.dimensions });
  const cropped = sides.some((axis) => axis.cropped);
  const settings = dropUndefined({
    ...tileScaling,
    halo: halo || undefined,
    output_crop: cropped || undefined,
    ...decoding.settings,
  });
  const { properties, ...rest } = readMetadata(root, label);
  return {
    ...rest,
    properties: {
      ...properties,
      "mlm:tasks": [decoding.task],
      "mlm:input": inputs.map(({ tensor }, index) => ({
        name: tensor.name,
        description: tensor.description,
        bands: tensor.channelNames,
        input: structure(tensor),
        value_scaling: scalings[index].valueScaling,
        resize_type: null,
      })),
      "mlm:output": outputs.map(({ tensor }, index) => ({
        name: tensor.name,
        description: tensor.description,
        result: structure(tensor),
        ...(index === chosen && decoding.output),
      })),
      "mlm:hyperparameters": Object.fromEntries(
        Object.entries(settings).map(([key, value]) => [`inference.${key}`, value]),
      ),
    },
    assets: {
      model: { ...readFile(onnx), roles: ["mlm:model"], "mlm:artifact_type": "onnx" },
      weights: { ...readFile(onnx.get("external_data")), roles: ["mlm:weights"] },
      ...Object.fromEntries([...testInputs, ...testOutputs]),
    },
  };
}

/** A file is `{source, sha256}`, or in 0.4 often just its source. */
function readFile(file: ItemField): JsonObject {
  const sha256 = file.get("sha256").text();
  return dropUndefined({ href: file.get("source").text() ?? file.text(), "file:checksum": sha256 && `1220${sha256}` });
}

/** Postprocessing that makes scores or a mask is an activation and a threshold. Any other is a regression's function. */
function readDecoding(field: ItemField, tensor: BioTensor, tags: string[], { overrides, guess }: InitRequest) {
  const written = field.get("postprocessing");
  const steps = listSteps(written);
  const [scores, activation, binarize] = /^(sigmoid|softmax)?,?(binarize)?$/.exec(steps.map(readStepName).join()) ?? [];
  const threshold = binarize ? steps.at(-1)?.get("kwargs").get("threshold").number() : undefined;
  const scored = scores !== undefined && (!binarize || (threshold !== undefined && threshold >= 0 && threshold <= 1));
  const dense = tensor.ids.space.length === 2;
  const segments = scored && (steps.length > 0 || tags.some((tag) => /segment/i.test(tag)));
  const requested = overrides.outputTasks?.get(tensor.name) ?? overrides.task;
  const task = requested ?? (!dense ? "classification" : segments ? "semantic-segmentation" : "regression");
  if (!requested) guess(`the task is ${task}, by the output's axes, its postprocessing and the tags`, "--task");

  const stage: TestStage = steps.length === 0 ? "raw" : "activated";
  const { channelNames } = tensor;
  if (/regression|super-resolution|downscaling/.test(task)) {
    const lists = readSteps(steps, tensor.ids);
    if (lists.length > 1) written.expected("the same steps for every channel", "Move them into the graph.");
    const output = {
      bands: channelNames,
      post_processing_function: steps.length > 0 ? toProcessingExpression(lists[0]) : undefined,
    };
    return { task, stage, output, settings: {} };
  }
  if (!scored) written.expected(`an activation and a threshold at most, for ${task}`, "Give --task regression.");
  const names = channelNames.length > 1 ? channelNames : [];
  // One channel tells one class from the rest. 0.4 does not name channels, and then the graph may have more.
  const single = channelNames.length === 1 || isSingle(field, tensor);
  const classes = single ? ["background", channelNames[0] ?? tensor.name] : names;
  return {
    task,
    stage: binarize ? "thresholded" : stage,
    output: { "classification:classes": classes },
    settings: { activation: activation ?? (binarize && "none"), threshold },
  };
}

/** Whether a 0.4 output has one channel, whatever its input has. */
function isSingle(field: ItemField, { axes }: BioTensor): boolean {
  const index = axes.findIndex(({ type }) => type === "channel");
  const at = (key: string) => field.get("shape").get(key).list()[index]?.number();
  return index < 0 || axes[index].size.fixed === 1 || (at("scale") === 0 && at("offset") === 0.5);
}

/** The descriptive metadata: names, authors, licence and citations. */
function readMetadata(root: ItemField, label: string) {
  const name = root.get("name").text() ?? label;
  const timestamp = root.get("timestamp").text() ?? "";
  const time = new Date(timestamp.replace(/(T[\d:.]+)$/, "$1Z"));
  const [works, authors] = [root.get("cite").list(), root.get("authors").list()];
  const citations = works.map((work) => {
    const doi = (work.get("doi").text() ?? "").replace(/^https?:\/\/[^/]+\//, "");
    const href = doi ? `https://doi.org/${doi}` : work.get("url").text();
    return { rel: "related", href, title: work.get("text").text() };
  });
  const providers = authors.flatMap((author) => {
    const person = author.get("name").text();
    return person ? { name: person, description: author.get("affiliation").text(), roles: ["producer"] } : [];
  });
  const tags = root.get("tags").texts();
  return {
    id: (root.get("id").text() ?? name).toLowerCase().replace(/[^\p{L}\d.]+/gu, "-"),
    links: [...citations, { rel: "via", href: root.get("git_repo").text(), title: "Source repository" }],
    properties: dropUndefined({
      datetime: Number.isNaN(time.getTime()) ? undefined : time.toISOString().replace(".000", ""),
      title: name,
      description: root.get("description").text(),
      license: root.get("license").text(),
      version: root.get("version").text(),
      // These three words would choose the features' geometry.
      keywords: tags.length > 0 ? tags.filter((tag) => !/^(polygon|line|point)$/i.test(tag)) : undefined,
      providers: providers.length > 0 ? providers : undefined,
      "mlm:name": name,
      "mlm:architecture": readArchitecture(root.get("weights").get("pytorch_state_dict").get("architecture")),
    }),
  };
}

/** The name of the network's class: `{callable}` in 0.5, and `file.py:Name` in 0.4. */
function readArchitecture(architecture: ItemField): string | undefined {
  return architecture.get("callable").text() ?? architecture.text()?.split(/[:.]/).at(-1);
}
