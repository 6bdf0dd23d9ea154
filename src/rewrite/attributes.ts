// A node's attributes, as plain values.
import { create } from "@bufbuild/protobuf";
import {
  type AttributeProto,
  AttributeProtoSchema,
  AttributeProto_AttributeType as Kind,
  type NodeProto,
} from "onnx-buf";

/** Numbers are integers, unless they come as `{ float }`. */
export type AttributeValues = Record<string, number | number[] | string | { float: number }>;

export const findAttribute = (node: NodeProto, name: string): AttributeProto | undefined =>
  node.attribute.find((attribute) => attribute.name === name);

export const getInt = (node: NodeProto, name: string, fallback: number): number =>
  Number(findAttribute(node, name)?.i ?? fallback);

export const getInts = (node: NodeProto, name: string): number[] | undefined =>
  findAttribute(node, name)?.ints.map(Number);

export const getFloat = (node: NodeProto, name: string, fallback: number): number =>
  findAttribute(node, name)?.f ?? fallback;

export function getString(node: NodeProto, name: string, fallback: string): string {
  const attribute = findAttribute(node, name);
  return attribute ? new TextDecoder().decode(attribute.s) : fallback;
}

export function toAttributes(values: AttributeValues): AttributeProto[] {
  function toFields(value: AttributeValues[string]) {
    if (typeof value === "number") return { type: Kind.INT, i: BigInt(value) };
    if (typeof value === "string") return { type: Kind.STRING, s: new TextEncoder().encode(value) };
    return Array.isArray(value) ? { type: Kind.INTS, ints: value.map(BigInt) } : { type: Kind.FLOAT, f: value.float };
  }
  return Object.entries(values).map(([name, value]) => create(AttributeProtoSchema, { name, ...toFields(value) }));
}
