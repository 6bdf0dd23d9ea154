// An ONNX model, decoded whole so that it can be edited. Fields that the schema does not know are kept as they are.
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { type GraphProto, type ModelProto, ModelProtoSchema, type NodeProto, type TensorProto } from "onnx-buf";
import type { GraphEnds } from "../engine/graph-ends.js";
import { getMessage, InferError } from "../errors.js";

/** Never changed in place: an edit gives another, which shares its weights. */
export interface EditableGraph {
  model: ModelProto;
  body: GraphProto;
  /** Of the standard operators. */
  opset: number;
  /** The files of external weights, by the location that the graph gives. */
  externalData: Record<string, Uint8Array>;
  /** It equals the original only on images whose free height and width are multiples of this. */
  step: number;
  /** Set once a pass has changed its inputs or outputs. */
  ends?: GraphEnds;
  /** These three go by a tensor's name. A node consumes what its subgraphs use, too. */
  producers: Map<string, NodeProto>;
  consumers: Map<string, NodeProto[]>;
  initializers: Map<string, TensorProto>;
}

export const isStandard = ({ domain }: { domain: string }) => domain === "" || domain === "ai.onnx";

/** A standard operator's name. That of another domain is qualified, so that it is never mistaken for one. */
export const getOperator = (node: NodeProto): string =>
  isStandard(node) ? node.opType : `${node.domain}.${node.opType}`;

export const listSubgraphs = ({ attribute }: NodeProto): GraphProto[] =>
  attribute.flatMap(({ g, graphs }) => (g ? [g] : graphs));

/** The tensors that a node reads. The branches of an If and the body of a Loop read theirs without declaring them. */
export function listUses(node: NodeProto): string[] {
  const inner = listSubgraphs(node).flatMap((body) => [
    ...body.node.flatMap(listUses),
    ...body.output.map(({ name }) => name),
  ]);
  // An omitted optional input has an empty name.
  return [...node.input, ...inner].filter((name) => name !== "");
}

/** The graph with another body, indexed anew. */
export function withBody(
  graph: Pick<EditableGraph, "model" | "externalData" | "step" | "ends">,
  body: GraphProto,
): EditableGraph {
  const { model, externalData, step, ends } = graph;
  const producers = new Map(body.node.flatMap((node) => node.output.map((name) => [name, node] as const)));
  producers.delete("");
  const consumers = new Map<string, NodeProto[]>();
  for (const node of body.node) {
    for (const name of new Set(listUses(node))) {
      if (!consumers.get(name)?.push(node)) consumers.set(name, [node]);
    }
  }
  const initializers = new Map(body.initializer.map((tensor) => [tensor.name, tensor]));
  const opset = Number(model.opsetImport.find(isStandard)?.version ?? 0);
  return {
    model: { ...model, graph: body },
    body,
    opset,
    externalData,
    step,
    ends,
    producers,
    consumers,
    initializers,
  };
}

/** The weights stay views of `bytes`. */
export function decodeGraph(bytes: Uint8Array, externalData: Record<string, Uint8Array> = {}): EditableGraph {
  try {
    const model = fromBinary(ModelProtoSchema, bytes);
    if (!model.graph) throw new Error("it has no graph");
    return withBody({ model, externalData, step: 1 }, model.graph);
  } catch (cause) {
    const hint = "Download or export it again.";
    throw new InferError("model", `The ONNX file is damaged: ${getMessage(cause)}`, { hint, cause });
  }
}

/** External weights still point to their files. */
export const encodeGraph = ({ model }: EditableGraph): Uint8Array<ArrayBuffer> => toBinary(ModelProtoSchema, model);

export const isGraphOutput = ({ body }: EditableGraph, tensor: string): boolean =>
  body.output.some(({ name }) => name === tensor);

/** The node that makes a tensor, if it is one of these operators. */
export function findProducer(graph: EditableGraph, tensor: string, ...operators: string[]): NodeProto | undefined {
  const node = graph.producers.get(tensor);
  return node && operators.includes(getOperator(node)) ? node : undefined;
}
