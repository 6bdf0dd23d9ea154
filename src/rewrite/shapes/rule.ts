import type { NodeProto } from "onnx-buf";
import { findAttribute } from "../attributes.js";
import type { Length } from "./length.js";

/** What is known of a tensor before any run. */
export interface TensorFacts {
  dims?: Length[];
  /** Of a scalar or a short vector, such as a shape. */
  values?: Length[];
}

/** Gives the facts of a node's first output, or of each. An omitted or unknown input has no facts. */
export type ShapeRule = (node: NodeProto, inputs: TensorFacts[]) => TensorFacts | TensorFacts[] | undefined;

export const forEach = (operators: string, rule: ShapeRule): [string, ShapeRule][] =>
  operators.split(/\s+/).map((operator) => [operator, rule]);

export const toAxis = (axis: number, rank: number): number => (axis < 0 ? axis + rank : axis);

/**
 * Numbers that older opsets give as an attribute, and newer ones as the input at `index`. Empty when they are omitted,
 * and undefined when they are not constant.
 */
export function readOperand(node: NodeProto, inputs: TensorFacts[], name: string, index: number): number[] | undefined {
  const attribute = findAttribute(node, name);
  if (attribute) return [...attribute.ints.map(Number), ...attribute.floats];
  if (!node.input[index]) return [];
  const { values } = inputs[index];
  return values?.every((value) => typeof value === "number") ? values : undefined;
}
