// A graph without the values of its weights, which are nearly all of a file. It can be analysed, but not run.
import { create, type DescMessage, fromBinary } from "@bufbuild/protobuf";
import {
  GraphProtoSchema,
  ModelProtoSchema,
  NodeProtoSchema,
  OperatorSetIdProtoSchema,
  type TensorProto,
  TensorProtoSchema,
  ValueInfoProtoSchema,
} from "onnx-buf";
import { attempt } from "../base/attempt.js";
import type { ByteSource } from "../io/io.js";
import { ATTRIBUTE, GRAPH, MODEL, NODE, TENSOR } from "../model/onnx/field-numbers.js";
import { readNode } from "../model/onnx/network.js";
import { type ByteSpan, malformed, ProtoReader } from "../model/onnx/protobuf.js";
import { type EditableGraph, withBody } from "./graph.js";

/** The fields of onnx.proto that no other reader needs. */
const [OPSETS, VALUE_INFO, DIMS] = [8, 13, 1];
/** Shapes, scales and pads are far smaller, and so is any node that holds no weights. */
const MAX_DECODED_BYTES = 4096;
/** Nodes, weights and declared shapes together. The largest image models have a few thousand. */
const MAX_PARTS = 50_000;

const isSmall = ({ start, end }: ByteSpan) => end - start <= MAX_DECODED_BYTES;

async function decode<Schema extends DescMessage>(reader: ProtoReader, schema: Schema, span: ByteSpan) {
  const bytes = isSmall(span) && new Uint8Array(await reader.bytes(span));
  return (
    (bytes && attempt(() => fromBinary(schema, bytes))) || malformed(`byte ${span.start} starts no ${schema.name}`)
  );
}

async function readTensor(reader: ProtoReader, span: ByteSpan): Promise<TensorProto> {
  if (isSmall(span)) return decode(reader, TensorProtoSchema, span);
  const tensor = create(TensorProtoSchema);
  for (const field of await reader.fields(span, DIMS, TENSOR.type, TENSOR.name)) {
    if (field.number === TENSOR.name) tensor.name = await reader.text(field);
    else if (field.number === TENSOR.type) tensor.dataType = field.value;
    else if (!isSmall(field)) malformed(`the tensor at byte ${span.start} has too many axes`);
    else tensor.dims.push(...(field.end > field.start ? await reader.integers(field) : [field.value]).map(BigInt));
  }
  return tensor;
}

/** Some exporters keep all weights in Constant nodes. */
async function readLargeConstant(reader: ProtoReader, span: ByteSpan): Promise<TensorProto> {
  const { operator, outputs } = await readNode(reader, span);
  const value = await reader.field(await reader.field(span, NODE.attribute), ATTRIBUTE.tensor);
  if (operator !== "Constant" || !value) return malformed(`its ${operator} node is too large`);
  return { ...(await readTensor(reader, value)), name: outputs[0] };
}

/** Throws a `model` error for a graph that is damaged or huge, or that has a large node other than a constant. */
export async function readOutline(source: Pick<ByteSource, "size" | "read">): Promise<EditableGraph> {
  const reader = new ProtoReader(source);
  const [model, body] = [create(ModelProtoSchema), create(GraphProtoSchema)];
  const file = { start: 0, end: source.size };
  for (const field of await reader.fields(file, OPSETS))
    model.opsetImport.push(await decode(reader, OperatorSetIdProtoSchema, field));

  const declared = { [GRAPH.input]: body.input, [GRAPH.output]: body.output, [VALUE_INFO]: body.valueInfo };
  const graph = (await reader.field(file, MODEL.graph)) ?? malformed("it has no graph");
  const parts = await reader.fields(graph, GRAPH.node, GRAPH.initializer, ...Object.keys(declared).map(Number));
  if (parts.length > MAX_PARTS) malformed(`it has more parts than the limit of ${MAX_PARTS}`);
  for (const part of parts) {
    if (part.number === GRAPH.initializer) body.initializer.push(await readTensor(reader, part));
    else if (part.number !== GRAPH.node) declared[part.number].push(await decode(reader, ValueInfoProtoSchema, part));
    else if (isSmall(part)) body.node.push(await decode(reader, NodeProtoSchema, part));
    else body.initializer.push(await readLargeConstant(reader, part));
  }
  return withBody({ model, externalData: {}, step: 1 }, body);
}
