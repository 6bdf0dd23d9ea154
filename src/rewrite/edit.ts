// Replaces nodes of a graph, and drops what is then unused.
import { create } from "@bufbuild/protobuf";
import {
  TensorProto_DataType as DataType,
  type GraphProto,
  type NodeProto,
  NodeProtoSchema,
  type TensorProto,
  type ValueInfoProto,
} from "onnx-buf";
import { type AttributeValues, toAttributes } from "./attributes.js";
import { type ConstantData, toTensor } from "./constants.js";
import { declareTensor } from "./declare.js";
import { type EditableGraph, listSubgraphs, listUses, withBody } from "./graph.js";

/** Adds to the graph, at the place of the node that is being replaced. Each call gives the new tensor's name. */
export interface Emitter {
  /** The output gets a fresh name, unless one is given. */
  node(operator: string, inputs: string[], attributes?: AttributeValues, output?: string): string;
  /** A list of numbers is int64. The tensor is a vector, unless `dims` says otherwise. */
  constant(data: ConstantData, dims?: number[]): string;
  /** Adds a node as it is, such as an altered copy of the one that is being replaced. */
  keep(node: NodeProto): void;
  /** States the shape of a float32 tensor. Lengths of one name are equal. */
  declare(tensor: string, dims: (number | string)[]): string;
  freshName(): string;
}

/** Before this version, each initializer had to be listed as an input too. */
const IR_WITH_CONSTANTS = 4n;

function listNames({ node, initializer, input }: GraphProto): string[] {
  const declared = [...initializer, ...input].map(({ name }) => name);
  return [...declared, ...node.flatMap((each) => [...each.output, ...listSubgraphs(each).flatMap(listNames)])];
}

export function createNamer(body: GraphProto): () => string {
  const taken = new Set(listNames(body));
  let count = 0;
  return () => {
    while (taken.has(`rewritten_${++count}`));
    return `rewritten_${count}`;
  };
}

/**
 * The graph with this body, less the nodes and weights that no output needs. Initializers stop being inputs too: no run
 * feeds them, and ONNX Runtime does not optimize around a weight that might be fed.
 */
export function prune(graph: EditableGraph, body = graph.body): EditableGraph {
  const { producers, initializers } = withBody(graph, body);
  const needed = new Set(body.output.map(({ name }) => name));
  const live = new Set<NodeProto>();
  for (const name of needed) {
    const node = producers.get(name);
    if (!node || live.has(node)) continue;
    live.add(node);
    for (const used of listUses(node)) needed.add(used);
  }
  const { irVersion } = graph.model;
  const model = { ...graph.model, irVersion: irVersion < IR_WITH_CONSTANTS ? IR_WITH_CONSTANTS : irVersion };
  return withBody(
    { ...graph, model },
    {
      ...body,
      node: body.node.filter((node) => live.has(node)),
      initializer: body.initializer.filter(({ name }) => needed.has(name)),
      input: body.input.filter(({ name }) => !initializers.has(name)),
      valueInfo: body.valueInfo.filter(({ name }) => needed.has(name)),
    },
  );
}

/** An emitter, with the nodes and constants that it has made so far. They are not yet in the graph. */
export function createEmitter(graph: EditableGraph) {
  const nodes: NodeProto[] = [];
  const constants: TensorProto[] = [];
  const declared: ValueInfoProto[] = [];
  const freshName = createNamer(graph.body);
  const emit: Emitter = {
    node(opType, input, attributes = {}, output = freshName()) {
      nodes.push(create(NodeProtoSchema, { opType, input, output: [output], attribute: toAttributes(attributes) }));
      return output;
    },
    constant(data, dims) {
      const name = freshName();
      constants.push(toTensor(name, data, dims));
      return name;
    },
    keep: (node) => void nodes.push(node),
    declare(tensor, dims) {
      declared.push(declareTensor(tensor, DataType.FLOAT, dims));
      return tensor;
    },
    freshName,
  };
  return { emit, nodes, constants, declared };
}

/**
 * Calls `replace` on each node in order. A node for which it emits nodes gives way to them, and the last of those should
 * take its output's name. Gives the same object if nothing was replaced.
 */
export function replaceNodes(graph: EditableGraph, replace: (node: NodeProto, emit: Emitter) => void): EditableGraph {
  const { emit, nodes, constants, declared } = createEmitter(graph);
  let changed = false;
  for (const node of graph.body.node) {
    const before = nodes.length;
    replace(node, emit);
    if (nodes.length > before) changed = true;
    else nodes.push(node);
  }
  const initializer = [...graph.body.initializer, ...constants];
  const valueInfo = [...graph.body.valueInfo, ...declared];
  return changed ? prune(graph, { ...graph.body, node: nodes, initializer, valueInfo }) : graph;
}
