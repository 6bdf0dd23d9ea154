/** All the nodes of a graph, for `init`. A run needs only its inputs and outputs. */
import type { ByteSource } from "../../assets/io.js";
import { createWeightReader, readConstantNode } from "./constants.js";
import { ATTRIBUTE, GRAPH, MODEL, NODE, TENSOR } from "./field-numbers.js";
import type { GraphNode, ReadConstant } from "./last-operator.js";
import { type Span, Walker, type WireField } from "./protobuf.js";

export interface OnnxNode extends GraphNode {
  outputs: string[];
  span: Span;
}

/** Its functions read the file, which must still be open. */
export interface Network {
  /** In topological order. */
  nodes: OnnxNode[];
  /** By the name of each tensor that a node produces. */
  makers: Map<string, OnnxNode>;
  readConstant: ReadConstant;
  /** The values of a string initializer. */
  readStrings(weight: string): Promise<string[]>;
  /** The `classlabels` of a classifier or a ZipMap. */
  readLabels(node: OnnxNode): Promise<number[] | string[] | undefined>;
}

export async function readNode(walker: Walker, span: Span): Promise<OnnxNode> {
  const node: OnnxNode = { operator: "", inputs: [], outputs: [], span };
  for (const field of await walker.fields(span, NODE.input, NODE.output, NODE.operator)) {
    const text = await walker.text(field);
    if (field.number === NODE.operator) node.operator = text;
    else (field.number === NODE.input ? node.inputs : node.outputs).push(text);
  }
  return node;
}

/** A `ProtoReader` has one buffer, so its reads must not overlap. */
async function readEach<T>(fields: WireField[], read: (field: WireField) => Promise<T>): Promise<T[]> {
  const values: T[] = [];
  for (const field of fields) values.push(await read(field));
  return values;
}

export async function readNetwork(source: Pick<ByteSource, "size" | "read">): Promise<Network> {
  const walker = new Walker(source);
  const graph = await walker.field({ start: 0, end: source.size }, MODEL.graph);
  const findFields = async (span: Span | undefined, number: number) => (span ? walker.fields(span, number) : []);
  const readTexts = async (span: Span | undefined, number: number) =>
    readEach(await findFields(span, number), (field) => walker.text(field));
  async function findNamed(fields: WireField[], number: number, wanted: (name: string) => boolean) {
    const names = await readEach(fields, async (field) => walker.text(await walker.field(field, number)));
    return fields[names.findIndex(wanted)];
  }

  const nodes = await readEach(await findFields(graph, GRAPH.node), (field) => readNode(walker, field));
  const makers = new Map(nodes.flatMap((node) => node.outputs.map((name) => [name, node] as const)));
  // An omitted optional input or output has this name.
  makers.delete("");
  const weights = await findFields(graph, GRAPH.initializer);
  const readWeight = createWeightReader(walker, weights);
  return {
    nodes,
    makers,
    readConstant(tensor) {
      const node = makers.get(tensor);
      return node ? readConstantNode(walker, node.span) : readWeight(tensor);
    },
    readStrings: async (weight) =>
      readTexts(await findNamed(weights, TENSOR.name, (name) => name === weight), TENSOR.strings),
    async readLabels({ span }) {
      const attributes = await findFields(span, NODE.attribute);
      const labels = await findNamed(attributes, ATTRIBUTE.name, (name) => name.startsWith("classlabels_"));
      const integers = await readEach(await findFields(labels, ATTRIBUTE.integers), async (field) =>
        field.end > field.start ? walker.integers(field) : [field.value],
      );
      return integers.length > 0 ? integers.flat() : labels && readTexts(labels, ATTRIBUTE.strings);
    },
  };
}
