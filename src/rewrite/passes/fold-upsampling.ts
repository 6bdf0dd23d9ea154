// The decoder of most U-Nets doubles an image by repeating its pixels, and then convolves it with a 3x3 kernel. That
// kernel covers only 2x2 different pixels. So each of the output's four phases (even or odd row, even or odd column) is
// a 2x2 convolution of the small image, with sums of the weights, which is 4/9 of the work.
import type { NodeProto } from "onnx-buf";
import { alter } from "../alter.js";
import {
  type ConvPart,
  emitWeights,
  listConvInputs,
  readPlainConv,
  splitConv,
  transformKernels,
} from "../convolution.js";
import { findDoubled, isTwiceAsLarge } from "../doubling.js";
import { type Emitter, replaceNodes } from "../edit.js";
import type { EditableGraph } from "../graph.js";
import type { RewritePass } from "../pass.js";
import { followPointwise } from "../pointwise.js";
import { type GraphShapes, inferShapes } from "../shapes/infer.js";

/** With fewer, joining the phases costs as much as is saved. */
const FEWEST_CHANNELS = 16;

/** For an even and an odd phase: which of a kernel's three taps fall on each of the two small pixels. */
const TAPS = [
  [
    [1, 0, 0],
    [0, 1, 1],
  ],
  [
    [1, 1, 0],
    [0, 0, 1],
  ],
];

/** Gives a function for one phase of a part's convolution. A skip connection, which is not doubled, is strided. */
function convolveInPhases(emit: Emitter, { tensor, weights, small }: Folding["parts"][number], bias: string[]) {
  const whole = small ? undefined : emitWeights(emit, weights);
  return (row: number, column: number) => {
    const kernels = whole ?? emitWeights(emit, transformKernels(weights, TAPS[row], TAPS[column]));
    const [pads, stride] = [[1 - row, 1 - column, row, column], small ? 1 : 2];
    return emit.node("Conv", [small ?? tensor, kernels, ...bias], { pads, strides: [stride, stride] });
  };
}

/**
 * DepthToSpace would do, but moves one value at a time, and takes back a third of the gain. With the channels last,
 * whole rows are copied, and ONNX Runtime merges the two Transposes into its own changes of layout.
 */
function interleave(emit: Emitter, phases: string[][], filters: number, output: string): void {
  const rows = phases.map((columns) => {
    const pixels = emit.node("Transpose", [emit.node("Concat", columns, { axis: 1 })], { perm: [0, 2, 3, 1] });
    return emit.node("Reshape", [pixels, emit.constant([0, 0, -1])]);
  });
  const size = emit.node("Gather", [emit.node("Shape", [phases[0][0]]), emit.constant([2, 3])]);
  const doubled = emit.node("Mul", [size, emit.constant([2])]);
  const shape = emit.node("Concat", [emit.constant([0]), doubled, emit.constant([filters])], { axis: 0 });
  const image = emit.node("Reshape", [emit.node("Concat", rows, { axis: 2 }), shape]);
  emit.node("Transpose", [image], { perm: [0, 3, 1, 2] }, output);
}

/** A convolution to fold, and the pointwise nodes after it. Each part has the tensor that it doubles, if it does. */
interface Folding {
  conv: NodeProto;
  parts: (ConvPart & { small?: string })[];
  tail: ReturnType<typeof followPointwise>;
}

function planFolding(graph: EditableGraph, shapes: GraphShapes, conv: NodeProto): Folding | undefined {
  const tensors = conv.opType === "Conv" ? listConvInputs(graph, conv) : [];
  const smalls = tensors.map((tensor) => findDoubled(graph, shapes, tensor));
  const small = smalls.find((each) => each !== undefined);
  // A skip connection of another size is an error that the strided convolutions could hide.
  if (!small || !tensors.every((tensor) => isTwiceAsLarge(shapes, tensor, small))) return undefined;
  const weights = readPlainConv(graph, conv, 3);
  const parts = weights && splitConv(tensors, weights, shapes)?.map((part, i) => ({ ...part, small: smalls[i] }));
  if (!weights || !parts?.some(({ small, weights }) => small && weights.channels >= FEWEST_CHANNELS)) return undefined;
  return { conv, parts, tail: followPointwise(graph, conv.output[0], weights.filters) };
}

/** The tail is applied to each phase. There ONNX Runtime fuses an activation, and a head leaves less to interleave. */
function fold(emit: Emitter, { conv, parts, tail }: Folding, output: string): void {
  const terms = parts.map((part, i) => convolveInPhases(emit, part, i === 0 ? conv.input.slice(2) : []));
  // It also fuses the sum, if it is told that the terms have one shape.
  const dims = [emit.freshName(), parts[0].weights.filters, emit.freshName(), emit.freshName()];

  function emitPhase(row: number, column: number): string {
    let phase = terms.map((term) => emit.declare(term(row, column), dims)).reduce((a, b) => emit.node("Add", [a, b]));
    for (const node of tail.nodes) {
      const input = node.input.with(0, phase);
      phase = emit.freshName();
      emit.keep(alter(node, { name: "", input, output: [phase] }));
    }
    return phase;
  }
  const phases = [0, 1].map((row) => [emitPhase(row, 0), emitPhase(row, 1)]);
  interleave(emit, phases, tail.channels, output);
}

export const foldUpsampling: RewritePass = {
  name: "upsampling folded",
  apply(graph, { provider }) {
    // A GPU pays for each call, and this makes a dozen of three.
    if (provider !== "cpu") return graph;
    const shapes = inferShapes(graph);
    const foldings = graph.body.node.flatMap((node) => planFolding(graph, shapes, node) ?? []);
    const byLastNode = new Map(foldings.map((folding) => [folding.tail.nodes.at(-1) ?? folding.conv, folding]));
    const folded = replaceNodes(graph, (node, emit) => {
      const folding = byLastNode.get(node);
      if (folding) fold(emit, folding, node.output[0]);
    });
    return folded === graph ? graph : { ...folded, step: Math.max(graph.step, shapes.step) };
  },
};
