// Writes a graph with some of its layers in int8. It uses QLinearConv itself, and not the Conv between QuantizeLinear and
// DequantizeLinear that ONNX Runtime would make one of: that loads faster, and needs no newer opset.
import { TensorProto_DataType as DataType, type NodeProto } from "onnx-buf";
import { clamp } from "../../base/numbers.js";
import { alter } from "../alter.js";
import { countValues } from "../constants.js";
import { type Emitter, replaceNodes } from "../edit.js";
import { type EditableGraph, getOperator } from "../graph.js";
import type { TensorStatistics } from "./calibrate.js";
import { type GraphLayer, isConvolution, transposeMatrix } from "./layers.js";
import { listOperands, placeNodes, readBounds, WEIGHTED } from "./placement.js";
import { type ByteScale, chooseScales } from "./scales.js";
import { type RoundedFilters, roundFilters } from "./weights.js";

/** A tensor as uint8. `operands` are the constants of its scale and its zero point. */
interface ByteTensor extends ByteScale {
  name: string;
  operands: string[];
}

const roundUp = (count: number, multiple: number) => Math.ceil(count / multiple) * multiple;

/**
 * ONNX Runtime's direct kernels take inputs in fours, and at least 16 outputs in eights. Other layers are unrolled into
 * a matrix product, which takes twice as long as empty channels do, unless the kernel is large.
 */
function padChannels({ dims: [outputs, inputs, ...kernel], groups }: GraphLayer): number[] {
  const isLargeStem = inputs < 4 && countValues(kernel) > 25;
  if (groups > 1 || isLargeStem) return [outputs, inputs, ...kernel];
  return [Math.max(16, roundUp(outputs, 8)), roundUp(inputs, 4), ...kernel];
}

function emitConvolution(
  emit: Emitter,
  layer: GraphLayer,
  filters: RoundedFilters,
  input: ByteTensor,
  output: ByteTensor,
): void {
  const [outputs, inputs] = layer.dims;
  const dims = padChannels(layer);
  const [length, paddedLength] = [layer.dims, dims].map((each) => countValues(each.slice(1)));
  const weights = new Int8Array(countValues(dims));
  const scales = new Float32Array(dims[0]).fill(1);
  const bias = new Int32Array(dims[0]);
  for (let i = 0; i < outputs; i++) {
    weights.set(filters.weights.subarray(i * length, (i + 1) * length), i * paddedLength);
    scales[i] = filters.scales[i];
    bias[i] = Math.round(filters.bias[i] / input.scale / scales[i]);
  }

  const pads = [...dims.map(() => 0), ...dims.map((count, axis) => (axis === 1 ? count - inputs : 0))];
  const padded = dims[1] > inputs ? emit.node("Pad", [input.name, emit.constant(pads)]) : input.name;
  const filterOperands = [emit.constant(weights, dims), emit.constant(scales), emit.constant(new Int8Array(dims[0]))];
  const result = dims[0] > outputs ? emit.freshName() : output.name;
  emit.keep(
    alter(layer.node, {
      opType: "QLinearConv",
      input: [padded, ...input.operands, ...filterOperands, ...output.operands, emit.constant(bias)],
      output: [result],
    }),
  );
  if (result === output.name) return;
  emit.node("Slice", [result, ...[0, outputs, 1].map((value) => emit.constant([value]))], {}, output.name);
}

/** Its result is in floats, as what follows in a transformer needs them. */
function emitProduct(emit: Emitter, { node, dims }: GraphLayer, filters: RoundedFilters, input: ByteTensor): void {
  const weights = emit.constant(transposeMatrix(filters.weights, dims[0]), dims.toReversed());
  const sums = emit.node("MatMulInteger", [input.name, weights, input.operands[1]]);
  const scales = emit.constant(filters.scales.map((scale) => scale * input.scale));
  const product = emit.node("Mul", [emit.node("Cast", [sums], { to: DataType.FLOAT }), scales]);
  emit.node("Add", [product, emit.constant(filters.bias)], {}, node.output[0]);
}

/** A Relu costs nothing where its input's scale has no negative values. */
function emitClip(emit: Emitter, bounds: number[], input: ByteTensor, output: ByteTensor): void {
  const levels = bounds.map((bound) => clamp(Math.round(bound / input.scale) + input.zero, 0, 255));
  if (levels[0] === 0 && levels[1] === 255) output.name = input.name;
  else
    emit.node("Clip", [input.name, ...levels.map((level) => emit.constant(Uint8Array.of(level), []))], {}, output.name);
}

export function writeInt8(
  graph: EditableGraph,
  layers: GraphLayer[],
  statistics: Map<string, TensorStatistics>,
): EditableGraph {
  const placement = placeNodes(graph, layers);
  const scales = chooseScales(graph, placement, statistics);
  const bytes = new Map<string, ByteTensor>();
  /** The tensors whose floats now come from their bytes. */
  const dequantized = new Map<string, ByteTensor>();

  function declare(emit: Emitter, tensor: string): ByteTensor {
    const { scale, zero } = scales.get(tensor) as ByteScale;
    const operands = [emit.constant(Float32Array.of(scale), []), emit.constant(Uint8Array.of(zero), [])];
    const declared = { name: emit.freshName(), scale, zero, operands };
    bytes.set(tensor, declared);
    return declared;
  }

  const quantize = (emit: Emitter, floats: string, { name, operands }: ByteTensor) =>
    emit.node("QuantizeLinear", [floats, ...operands], {}, name);

  const dequantize = (emit: Emitter, { name, operands }: ByteTensor, output?: string) =>
    emit.node("DequantizeLinear", [name, ...operands], {}, output);

  function getBytes(emit: Emitter, tensor: string): ByteTensor {
    const known = bytes.get(tensor);
    if (known) return known;
    const declared = declare(emit, tensor);
    quantize(emit, tensor, declared);
    return declared;
  }

  const round = (layer: GraphLayer, { scale }: ByteTensor) =>
    roundFilters(layer, statistics.get(layer.node.input[0])?.means as Float64Array, scale);

  function emitOnBytes(emit: Emitter, node: NodeProto): void {
    const [layer, role] = [placement.layers.get(node), placement.roles.get(node)];
    const inputs = listOperands(node).map((tensor) => getBytes(emit, tensor));
    const outputs = node.output.map((tensor) => declare(emit, tensor));
    if (layer) emitConvolution(emit, layer, round(layer, inputs[0]), inputs[0], outputs[0]);
    else if (role === "clip") emitClip(emit, readBounds(graph, node) as number[], inputs[0], outputs[0]);
    else if (role === "move") {
      // A Pad that reflects or repeats has no use for its value, which is a float.
      const others = node.input.slice(inputs.length).map((name, i) => (node.opType === "Pad" && i === 1 ? "" : name));
      const input = [...inputs.map(({ name }) => name), ...others];
      emit.keep(alter(node, { input, output: outputs.map(({ name }) => name) }));
    } else {
      const result = emit.freshName();
      emit.keep(alter(node, { input: inputs.map((input) => dequantize(emit, input)), output: [result] }));
      quantize(emit, result, outputs[0]);
    }
    // Those that no node reads are pruned.
    for (const [i, tensor] of node.output.entries()) dequantized.set(dequantize(emit, outputs[i], tensor), outputs[i]);
  }

  function emitOnFloats(emit: Emitter, node: NodeProto): void {
    const source = dequantized.get(node.input[0]);
    if (source && getOperator(node) === "Shape") emit.keep(alter(node, { input: [source.name] }));
    if (!source || !WEIGHTED.includes(getOperator(node))) return;
    // ONNX Runtime would itself quantize a layer that follows a DequantizeLinear, to 8 bits and with one scale.
    const lowest = emit.constant(Float32Array.of(-source.zero * source.scale), []);
    emit.keep(alter(node, { input: node.input.with(0, emit.node("Clip", [node.input[0], lowest])) }));
  }

  return replaceNodes(graph, (node, emit) => {
    const layer = placement.layers.get(node);
    if (layer && !isConvolution(layer)) {
      const input = getBytes(emit, node.input[0]);
      emitProduct(emit, layer, round(layer, input), input);
    } else if (layer || placement.roles.has(node)) emitOnBytes(emit, node);
    else emitOnFloats(emit, node);
  });
}
