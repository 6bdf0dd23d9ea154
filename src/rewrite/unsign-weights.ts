// Stores the int8 weights of quantized operators as uint8, with zero points to match, which gives the same products.
import { TensorProto_DataType as DataType } from "onnx-buf";
import { findConstant, readValues } from "./constants.js";
import { replaceNodes } from "./edit.js";
import { decodeGraph, type EditableGraph, encodeGraph, getOperator } from "./graph.js";

/** Which inputs of an operator are its weights, their zero point, and the zero point of its activations. */
const OPERANDS = new Map<string, [weights: number, zero: number, activationZero?: number]>([
  ["QLinearConv", [3, 5, 2]],
  ["QLinearMatMul", [3, 5, 2]],
  ["MatMulInteger", [1, 3, 2]],
  ["com.microsoft.QGemm", [3, 5, 2]],
  ["com.microsoft.MatMulIntegerToFloat", [1, 5, 4]],
  ["com.microsoft.DynamicQuantizeMatMul", [1, 3]],
  ["com.microsoft.QAttention", [1, 7]],
]);

/** Two products of 255 and this still fit in 16 bits. */
const SAFE_WEIGHT = 64;

function readSigned(graph: EditableGraph, name: string) {
  const tensor = findConstant(graph, name);
  const values = tensor?.dataType === DataType.INT8 && readValues(graph, tensor);
  return tensor && values instanceof Int8Array ? { values, dims: tensor.dims.map(Number) } : undefined;
}

const toUnsigned = (values: Int8Array) => new Uint8Array(values).map((bits) => bits ^ 0x80);

/** Leaves weights that cannot saturate: small ones, and those of int8 activations. */
export function unsignWeights(model: Uint8Array, externalData: Record<string, Uint8Array>): Uint8Array {
  const graph = decodeGraph(model, externalData);
  const unsigned = replaceNodes(graph, (node, emit) => {
    const operands = OPERANDS.get(getOperator(node));
    if (!operands) return;
    const [weights, zero, activationZero] = operands.map((at) => readSigned(graph, node.input[at ?? -1] ?? ""));
    const [weightsAt, zeroAt] = operands;
    const computedZero = node.input[zeroAt] && !zero;
    if (activationZero || computedZero || !weights?.values.some((value) => Math.abs(value) > SAFE_WEIGHT)) return;

    const input = Array.from({ length: Math.max(node.input.length, zeroAt + 1) }, (_, at) => node.input[at] ?? "");
    input[weightsAt] = emit.constant(toUnsigned(weights.values), weights.dims);
    input[zeroAt] = emit.constant(toUnsigned(zero?.values ?? Int8Array.of(0)), zero?.dims ?? []);
    emit.keep({ ...node, input });
  });
  return unsigned === graph ? model : encodeGraph(unsigned);
}
