import type { ByteSource } from "../../assets/io.js";
import { InferError } from "../../errors.js";
import type { Output, TensorType } from "../model.js";
import { createWeightReader, readConstantNode } from "./constants.js";
import { GRAPH, MODEL, NODE, TENSOR, TENSOR_TYPE, VALUE } from "./field-numbers.js";
import { lastOperator } from "./last-operator.js";
import { type OnnxNode, readNode } from "./network.js";
import { malformed, type Span, Walker } from "./protobuf.js";
import { findRowLimits } from "./row-limits.js";

export interface GraphTensor {
  name: string;
  /** Undefined for what is not a numeric tensor: strings, sequences, maps. */
  type?: TensorType;
  /** -1 for a dynamic dimension. Undefined when the graph does not give even the rank. */
  shape?: number[];
}

/** A read-only summary of an ONNX file. */
export interface Graph {
  inputs: GraphTensor[];
  outputs: (GraphTensor & Pick<Output, "lastOperator" | "rowLimits">)[];
  metadata: Record<string, string>;
  /** The locations of its external data files. */
  externalData: string[];
  /** Whether it has a NonMaxSuppression node, in a subgraph or a function too. */
  hasNms: boolean;
}

/** What must be searched for in subgraphs and functions too. */
interface Nested {
  locations: Set<string>;
  hasNms: boolean;
}

const MAX_NESTING = 64;
const MAX_ENDS = 1024;
const LOCATION = "location";
const NMS = "NonMaxSuppression";

type Message = "function" | "graph" | "node" | "attribute" | "sparse" | "tensor";

/** The fields of each protobuf message that can lead to a TensorProto. */
const HOLDS: Record<Exclude<Message, "tensor">, Record<number, Message>> = {
  function: { 7: "node", 11: "attribute" },
  graph: { [GRAPH.node]: "node", [GRAPH.initializer]: "tensor", [GRAPH.sparseInitializer]: "sparse" },
  node: { [NODE.attribute]: "attribute" },
  attribute: { 5: "tensor", 6: "graph", 10: "tensor", 11: "graph", 22: "sparse", 23: "sparse" },
  sparse: { 1: "tensor", 2: "tensor" },
};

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
const IMPOSTORS: [start: RegExp, what: string, hint: string][] = [
  [/^$/, "empty", "Fetch it again."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Run git lfs pull, or link to the file's download address."],
  [/^\s*<(!doctype|html|head|\?xml)/i, "a web page", "Link to the file's download address, not to its page."],
  [/^PK/, "a zip archive, such as a PyTorch checkpoint", EXPORT],
  [/^.HDF/, "an HDF5 file, such as a Keras model", EXPORT],
  [/^.{4}TFL3/s, "a TensorFlow Lite model", EXPORT],
];

/** Reads a file's inputs, outputs and metadata, and never its weights. `name` is for messages. */
export async function readGraph(source: Pick<ByteSource, "size" | "read">, name: string): Promise<Graph> {
  const head = new TextDecoder("latin1").decode(await source.read(0, Math.min(64, source.size)));
  const impostor = IMPOSTORS.find(([start]) => start.test(head));
  if (impostor) throw new InferError("model", `${name} is ${impostor[1]}, not an ONNX model.`, { hint: impostor[2] });
  try {
    return await readModel(new Walker(source), { start: 0, end: source.size });
  } catch (error) {
    if (!(error instanceof InferError) || error.code !== "model") throw error;
    throw new InferError("model", `${name} is not a valid ONNX model: ${error.message}.`, {
      hint: "Fetch or export it again.",
    });
  }
}

async function readModel(walker: Walker, file: Span): Promise<Graph> {
  const metadata: [string, string][] = [];
  const nested: Nested = { locations: new Set(), hasNms: false };
  const graphs: Span[] = [];
  for (const field of await walker.fields(file, ...Object.values(MODEL))) {
    if (field.number === MODEL.metadata) metadata.push(await readPair(walker, field));
    else await findNested(walker, field, field.number === MODEL.graph ? "graph" : "function", nested, 0);
    if (field.number === MODEL.graph) graphs.push(field);
  }
  if (graphs.length !== 1) malformed(`it has ${graphs.length} graphs`);
  return {
    ...(await readEnds(walker, graphs[0])),
    metadata: Object.fromEntries(metadata),
    externalData: [...nested.locations],
    hasNms: nested.hasNms,
  };
}

async function readEnds(walker: Walker, graph: Span): Promise<Pick<Graph, "inputs" | "outputs">> {
  const fields = await walker.fields(graph, ...Object.values(GRAPH));
  const numbered = (number: number) => fields.filter((field) => field.number === number);
  const listed: GraphTensor[] = [];
  for (const field of numbered(GRAPH.input)) listed.push(await readValue(walker, field));

  // Older exporters list every weight among the inputs.
  const weights = new Set<string>();
  for (const field of listed.length > 1 ? [...numbered(GRAPH.initializer), ...numbered(GRAPH.sparseInitializer)] : []) {
    const tensor = field.number === GRAPH.initializer ? field : await walker.field(field, 1);
    weights.add(await walker.text(await walker.field(tensor, TENSOR.name)));
  }
  const inputs = listed.filter(({ name }) => !weights.has(name));
  const ends = numbered(GRAPH.output);
  if ([inputs, ends].some(({ length }) => length === 0 || length > MAX_ENDS)) {
    malformed(`it has ${inputs.length} inputs and ${ends.length} outputs, where 1 to ${MAX_ENDS} are expected`);
  }

  const makerOf = nodeFinder(walker, numbered(GRAPH.node));
  const readWeight = createWeightReader(walker, numbered(GRAPH.initializer));
  async function readConstant(tensor: string) {
    const node = await makerOf(tensor);
    return node ? readConstantNode(walker, node.span) : readWeight(tensor);
  }
  const outputs: Graph["outputs"] = [];
  for (const field of ends) {
    const output = await readValue(walker, field);
    const { name, shape } = output;
    const mayGrow = !shape || (shape.length < 4 && shape.includes(-1));
    outputs.push({
      ...output,
      lastOperator: await lastOperator(name, makerOf, readConstant),
      rowLimits: mayGrow ? await findRowLimits(name, makerOf, readConstant) : undefined,
    });
  }
  return { inputs, outputs };
}

/** Nodes are in topological order, so reading from the end skips nearly all of them. */
function nodeFinder(walker: Walker, unread: Span[]) {
  const makers = new Map<string, OnnxNode>();
  return async (tensor: string) => {
    while (!makers.has(tensor)) {
      const span = unread.pop();
      if (!span) break;
      const node = await readNode(walker, span);
      for (const output of node.outputs) makers.set(output, node);
    }
    return makers.get(tensor);
  };
}

async function readValue(walker: Walker, span: Span): Promise<GraphTensor> {
  const name = await walker.text(await walker.field(span, VALUE.name));
  const tensor = await walker.field(await walker.field(span, VALUE.type), 1);
  const type = ELEMENT_TYPES[(await walker.field(tensor, TENSOR_TYPE.element))?.value ?? 0];
  const dimensions = await walker.field(tensor, TENSOR_TYPE.shape);
  if (!dimensions) return { name, type };
  const shape: number[] = [];
  for (const dimension of await walker.fields(dimensions, 1)) {
    const size = (await walker.field(dimension, 1))?.value ?? -1;
    shape.push(size > 0 ? size : -1);
  }
  return { name, type, shape };
}

async function readPair(walker: Walker, span: Span): Promise<[key: string, value: string]> {
  return [await walker.text(await walker.field(span, 1)), await walker.text(await walker.field(span, 2))];
}

/** ONNX Runtime opens every external data location, so none may be missed, however deeply nested. */
async function findNested(walker: Walker, span: Span, kind: Message, found: Nested, depth: number) {
  if (depth > MAX_NESTING) malformed(`it is nested deeper than the limit of ${MAX_NESTING}`);
  if (kind === "tensor") {
    for (const entry of await walker.fields(span, TENSOR.externalData)) {
      const [key, value] = await readPair(walker, entry);
      if (key === LOCATION) found.locations.add(value);
    }
    return;
  }
  if (kind === "node") found.hasNms ||= (await walker.text(await walker.field(span, NODE.operator))) === NMS;
  for (const field of await walker.fields(span, ...Object.keys(HOLDS[kind]).map(Number))) {
    if (walker.surelyLacks(field, LOCATION) && walker.surelyLacks(field, NMS)) continue;
    await findNested(walker, field, HOLDS[kind][field.number], found, depth + 1);
  }
}
