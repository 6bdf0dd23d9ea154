import { InferError } from "../../errors.js";
import type { ByteSource } from "../../io/io.js";
import type { OutputBinding, TensorType } from "../model.js";
import { createWeightReader, readConstantNode } from "./constants.js";
import { GRAPH, MODEL, NODE, TENSOR, TENSOR_TYPE, VALUE } from "./field-numbers.js";
import { findLabels, type GraphLabels } from "./labels.js";
import { findLastOperator } from "./last-operator.js";
import { type OnnxNode, readNode } from "./network.js";
import { type ByteSpan, malformed, ProtoReader } from "./protobuf.js";
import { findRowLimits } from "./row-limits.js";

export interface GraphTensor {
  name: string;
  /** Undefined for what is not a numeric tensor: strings, sequences, maps. */
  type?: TensorType;
  /** -1 for a dynamic dimension. Undefined when the graph does not give even the rank. */
  shape?: number[];
}

/** What an output with no `type` holds, if it can be had as numbers. */
interface NonNumeric extends Pick<OutputBinding, "zipped"> {
  holdsText?: boolean;
}

/** A read-only summary of an ONNX file. */
export interface OnnxGraph {
  inputs: GraphTensor[];
  outputs: (GraphTensor & Pick<OutputBinding, "lastOperator" | "heads" | "rowLimits"> & NonNumeric)[];
  /** Set for a classifier of scikit-learn, LightGBM or XGBoost. */
  labels?: GraphLabels;
  metadata: Record<string, string>;
  /** The locations of its external data files. */
  externalData: string[];
  /** Whether it has a NonMaxSuppression node, in a subgraph or a function too. */
  hasNms: boolean;
  hasQLinearMatMul?: true;
  isQuantized?: true;
}

/** What must be searched for in subgraphs and functions too. */
interface Nested {
  locations: Set<string>;
  /** Complete only for those that are `SOUGHT`. */
  operators: Set<string>;
}

const MAX_NESTING = 64;
const MAX_TENSORS = 1024;
const LOCATION = "location";
const NMS = "NonMaxSuppression";
const QLINEAR_MATMUL = "QLinearMatMul";
/** The end of the name of DynamicQuantizeLinear too. */
const QUANTIZE = "QuantizeLinear";
const SOUGHT = [LOCATION, NMS, QLINEAR_MATMUL, QUANTIZE];

type MessageKind = "function" | "graph" | "node" | "attribute" | "sparse" | "tensor";

/** The fields of each protobuf message that can lead to a TensorProto. */
const CHILD_MESSAGES: Record<Exclude<MessageKind, "tensor">, Record<number, MessageKind>> = {
  function: { 7: "node", 11: "attribute" },
  graph: { [GRAPH.node]: "node", [GRAPH.initializer]: "tensor", [GRAPH.sparseInitializer]: "sparse" },
  node: { [NODE.attribute]: "attribute" },
  attribute: { 5: "tensor", 6: "graph", 10: "tensor", 11: "graph", 22: "sparse", 23: "sparse" },
  sparse: { 1: "tensor", 2: "tensor" },
};

const STRING = 8;
const ELEMENT_TYPES: Record<number, TensorType> = {
  1: "float32",
  2: "uint8",
  3: "int8",
  4: "uint16",
  5: "int16",
  6: "int32",
  7: "int64",
  9: "bool",
  10: "float16",
  11: "float64",
  12: "uint32",
  13: "uint64",
};

const EXPORT = "Export the model to ONNX, and give that file.";

/** Files that are often mistaken for an ONNX model, by their first bytes. */
const OTHER_FORMATS: [start: RegExp, what: string, hint: string][] = [
  [/^$/, "empty", "Fetch it again."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Run git lfs pull, or link to the file's download address."],
  [/^\s*<(!doctype|html|head|\?xml)/i, "a web page", "Link to the file's download address, not to its page."],
  [/^PK/, "a zip archive, such as a PyTorch checkpoint", EXPORT],
  [/^.HDF/, "an HDF5 file, such as a Keras model", EXPORT],
  [/^.{4}TFL3/s, "a TensorFlow Lite model", EXPORT],
];

/** Reads a file's inputs, outputs and metadata, and never its weights. `name` is for messages. */
export async function readGraph(source: Pick<ByteSource, "size" | "read">, name: string): Promise<OnnxGraph> {
  const magic = new TextDecoder("latin1").decode(await source.read(0, Math.min(64, source.size)));
  const other = OTHER_FORMATS.find(([start]) => start.test(magic));
  if (other) throw new InferError("model", `${name} is ${other[1]}, not an ONNX model.`, { hint: other[2] });
  try {
    return await readModelProto(new ProtoReader(source), { start: 0, end: source.size });
  } catch (error) {
    if (!(error instanceof InferError) || error.code !== "model") throw error;
    throw new InferError("model", `${name} is not a valid ONNX model: ${error.message}.`, {
      hint: "Fetch or export it again.",
    });
  }
}

async function readModelProto(reader: ProtoReader, file: ByteSpan): Promise<OnnxGraph> {
  const metadata: [string, string][] = [];
  const nested: Nested = { locations: new Set(), operators: new Set() };
  const graphs: ByteSpan[] = [];
  for (const field of await reader.fields(file, ...Object.values(MODEL))) {
    if (field.number === MODEL.metadata) metadata.push(await readPair(reader, field));
    else await findNested(reader, field, field.number === MODEL.graph ? "graph" : "function", nested, 0);
    if (field.number === MODEL.graph) graphs.push(field);
  }
  if (graphs.length !== 1) malformed(`it has ${graphs.length} graphs`);
  return {
    ...(await readSignature(reader, graphs[0])),
    metadata: Object.fromEntries(metadata),
    externalData: [...nested.locations],
    hasNms: nested.operators.has(NMS),
    ...(nested.operators.has(QLINEAR_MATMUL) && { hasQLinearMatMul: true }),
    ...([...nested.operators].some((operator) => operator.endsWith(QUANTIZE)) && { isQuantized: true }),
  };
}

async function readSignature(
  reader: ProtoReader,
  graph: ByteSpan,
): Promise<Pick<OnnxGraph, "inputs" | "outputs" | "labels">> {
  const fields = await reader.fields(graph, ...Object.values(GRAPH));
  const numbered = (number: number) => fields.filter((field) => field.number === number);
  const listed: GraphTensor[] = [];
  for (const field of numbered(GRAPH.input)) listed.push(await readValue(reader, field));

  // Older exporters list every weight among the inputs.
  const weights = new Set<string>();
  for (const field of listed.length > 1 ? [...numbered(GRAPH.initializer), ...numbered(GRAPH.sparseInitializer)] : []) {
    const tensor = field.number === GRAPH.initializer ? field : await reader.field(field, 1);
    weights.add(await reader.text(await reader.field(tensor, TENSOR.name)));
  }
  const inputs = listed.filter(({ name }) => !weights.has(name));
  const results = numbered(GRAPH.output);
  if ([inputs, results].some(({ length }) => length === 0 || length > MAX_TENSORS)) {
    malformed(`it has ${inputs.length} inputs and ${results.length} outputs, where 1 to ${MAX_TENSORS} are expected`);
  }

  const findProducer = createProducerFinder(reader, numbered(GRAPH.node));
  const readWeight = createWeightReader(reader, numbered(GRAPH.initializer));
  async function readConstant(tensor: string) {
    const node = await findProducer(tensor);
    return node ? readConstantNode(reader, node.span) : readWeight(tensor);
  }
  const lookup = { findProducer, readConstant };
  const outputs: OnnxGraph["outputs"] = [];
  for (const field of results) {
    const output = await readValue(reader, field);
    const { name, type, shape } = output;
    const mayGrow = !shape || (shape.length < 4 && shape.includes(-1));
    const producer = type ? undefined : await findProducer(name);
    const source = producer?.operator === "Identity" ? await findProducer(producer.inputs[0]) : producer;
    const zipped = source?.operator === "ZipMap" ? source.inputs[0] : undefined;
    outputs.push({
      ...output,
      ...(await findLastOperator(zipped ?? name, lookup)),
      ...(!type && { zipped, holdsText: (await readElementType(reader, field)) === STRING }),
      rowLimits: mayGrow ? await findRowLimits(name, lookup) : undefined,
    });
  }
  const labels = await findLabels(outputs, { ...lookup, reader, initializers: numbered(GRAPH.initializer) });
  return { inputs, outputs, labels };
}

/** Nodes are in topological order, so reading from the end skips nearly all of them. */
function createProducerFinder(reader: ProtoReader, unread: ByteSpan[]) {
  const producers = new Map<string, OnnxNode>();
  return async (tensor: string) => {
    while (!producers.has(tensor)) {
      const span = unread.pop();
      if (!span) break;
      const node = await readNode(reader, span);
      for (const output of node.outputs) producers.set(output, node);
    }
    return producers.get(tensor);
  };
}

const findTensorType = async (reader: ProtoReader, value: ByteSpan) =>
  reader.field(await reader.field(value, VALUE.type), 1);

/** 0 for what is no tensor. */
const readElementType = async (reader: ProtoReader, value: ByteSpan) =>
  (await reader.field(await findTensorType(reader, value), TENSOR_TYPE.element))?.value ?? 0;

async function readValue(reader: ProtoReader, span: ByteSpan): Promise<GraphTensor> {
  const name = await reader.text(await reader.field(span, VALUE.name));
  const type = ELEMENT_TYPES[await readElementType(reader, span)];
  const dimensions = await reader.field(await findTensorType(reader, span), TENSOR_TYPE.shape);
  if (!dimensions) return { name, type };
  const shape: number[] = [];
  for (const dimension of await reader.fields(dimensions, 1)) {
    const size = (await reader.field(dimension, 1))?.value ?? -1;
    shape.push(size > 0 ? size : -1);
  }
  return { name, type, shape };
}

async function readPair(reader: ProtoReader, span: ByteSpan): Promise<[key: string, value: string]> {
  return [await reader.text(await reader.field(span, 1)), await reader.text(await reader.field(span, 2))];
}

/** ONNX Runtime opens every external data location, so none may be missed, however deeply nested. */
async function findNested(reader: ProtoReader, span: ByteSpan, kind: MessageKind, found: Nested, depth: number) {
  if (depth > MAX_NESTING) malformed(`it is nested deeper than the limit of ${MAX_NESTING}`);
  if (kind === "tensor") {
    for (const entry of await reader.fields(span, TENSOR.externalData)) {
      const [key, value] = await readPair(reader, entry);
      if (key === LOCATION) found.locations.add(value);
    }
    return;
  }
  if (kind === "node") found.operators.add(await reader.text(await reader.field(span, NODE.operator)));
  for (const field of await reader.fields(span, ...Object.keys(CHILD_MESSAGES[kind]).map(Number))) {
    if (SOUGHT.every((word) => reader.surelyLacks(field, word))) continue;
    await findNested(reader, field, CHILD_MESSAGES[kind][field.number], found, depth + 1);
  }
}
