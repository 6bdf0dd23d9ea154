// Winograd's F(4x4, 3x3), after Lavin and Gray (2016): a 3x3 convolution gives a patch of 4x4 pixels from 36 products
// for each pair of channels, where the direct way takes 144. ONNX Runtime has no such kernel for a CPU, so it is
// written here as matrix products, on images with their channels last.
import type { NodeProto } from "onnx-buf";
import { type ConvWeights, readPlainConv, transformKernels } from "../convolution.js";
import { type Emitter, replaceNodes } from "../edit.js";
import type { RewritePass } from "../pass.js";
import { inferShapes } from "../shapes/infer.js";
import type { Length } from "../shapes/length.js";

// biome-ignore format: matrices read best in columns
const TRANSFORMS = {
  input: [
    [4,  0, -5,  0, 1, 0],
    [0, -4, -4,  1, 1, 0],
    [0,  4, -4, -1, 1, 0],
    [0, -2, -1,  2, 1, 0],
    [0,  2, -1, -2, 1, 0],
    [0,  4,  0, -5, 0, 1],
  ],
  kernel: [
    [ 1 / 4,   0,       0    ],
    [-1 / 6,  -1 / 6,  -1 / 6],
    [-1 / 6,   1 / 6,  -1 / 6],
    [ 1 / 24,  1 / 12,  1 / 6],
    [ 1 / 24, -1 / 12,  1 / 6],
    [ 0,       0,       1    ],
  ],
  output: [
    [1, 1,  1, 1,  1, 0],
    [0, 1, -1, 2, -2, 0],
    [0, 1,  1, 4,  4, 0],
    [0, 1, -1, 8, -8, 1],
  ],
};

/** With fewer channels the transforms cost more than is saved, and with fewer patches, reading the weights does. */
const FEWEST = { channels: 64, patches: 16, channelsTimesPatches: 1536 };
/** The transformed image must stay near the CPU's cache. */
const MOST_IMAGE_BYTES = 20 << 20;
/** The weights become four times as large, in every session. */
const MOST_WEIGHT_BYTES = 128 << 20;
/** A graph of free size should gain on tiles from the one side to the other. */
const TILE_SIDES = { least: 256, most: 512 };

function pays({ channels, filters }: ConvWeights, [, , height, width]: Length[]): boolean {
  const along = (length: Length, side: number) =>
    Math.ceil((typeof length === "object" ? length.scale * side + length.offset : (length ?? 0)) / 4);
  const countPatches = (side: number) => along(height, side) * along(width, side);
  const bytes = 36 * 4 * Math.max(channels, filters) * countPatches(TILE_SIDES.most);
  const [depth, patches] = [Math.min(channels, filters), countPatches(TILE_SIDES.least)];
  const isLarge =
    depth >= FEWEST.channels && patches >= FEWEST.patches && depth * patches >= FEWEST.channelsTimesPatches;
  return isLarge && bytes <= MOST_IMAGE_BYTES;
}

const reshape = (emit: Emitter, tensor: string, shape: number[]) =>
  emit.node("Reshape", [tensor, emit.constant(shape)]);

/** Multiplies the patches, which follow the batch, along their two axes in turn: a third of the work of both at once. */
function transform(emit: Emitter, patches: string, rows: number[][]): string {
  const matrix = emit.constant(Float32Array.from(rows.flat()), [rows.length, 6]);
  const down = emit.node("MatMul", [matrix, reshape(emit, patches, [0, 6, -1])]);
  return emit.node("MatMul", [matrix, reshape(emit, down, [0, 0, 6, -1])]);
}

/** The overlapping patches of 6x6, as [batch, 6, 6, patches down, patches across, channels]. */
function cutPatches(emit: Emitter, image: string, size: string, channels: number): string {
  const scalar = (value: number) => emit.constant([value], []);
  const [height, width] = [0, 1].map((axis) => emit.node("Gather", [size, scalar(axis)]));
  const listStarts = (length: string) => emit.node("Range", [scalar(0), length, scalar(4)]);
  const within = [0, 1, 2, 3, 4, 5];
  const rows = emit.node("Add", [reshape(emit, listStarts(height), [-1, 1]), emit.constant(within, [6, 1, 1, 1])]);
  const columns = emit.node("Add", [listStarts(width), emit.constant(within, [6, 1, 1])]);
  // The convolution's own padding, and room for a last patch that overhangs by up to three pixels.
  const pixels = emit.node("Transpose", [image], { perm: [0, 2, 3, 1] });
  const padded = emit.node("Pad", [pixels, emit.constant([0, 1, 1, 0, 0, 4, 4, 0])]);
  const indices = emit.node("Add", [emit.node("Mul", [rows, emit.node("Add", [width, scalar(5)])]), columns]);
  return emit.node("Gather", [reshape(emit, padded, [0, -1, channels]), indices], { axis: 1 });
}

/** Lays patches of 4x4 side by side, and crops the overhang. */
function joinPatches(emit: Emitter, patches: string, size: string, filters: number): string {
  const counts = emit.node("Div", [emit.node("Add", [size, emit.constant([3])]), emit.constant([4])]);
  const between = (first: number[], middle: string) =>
    emit.node("Concat", [emit.constant(first), middle, emit.constant([filters])], { axis: 0 });
  const grid = emit.node("Reshape", [patches, between([0, 4, 4], counts)]);
  const ordered = emit.node("Transpose", [grid], { perm: [0, 3, 1, 4, 2, 5] });
  const image = emit.node("Reshape", [ordered, between([0], emit.node("Mul", [counts, emit.constant([4])]))]);
  return emit.node("Slice", [image, emit.constant([0, 0]), size, emit.constant([1, 2])]);
}

/** A matrix of channels by filters for each of the 36 products. */
function toMatrices(weights: ConvWeights): Float32Array {
  const { filters, channels, data } = transformKernels(weights, TRANSFORMS.kernel, TRANSFORMS.kernel);
  const matrices = new Float32Array(data.length);
  for (let channel = 0; channel < channels; channel++) {
    for (let filter = 0; filter < filters; filter++) {
      const [from, to] = [36 * (filter * channels + channel), channel * filters + filter];
      for (let i = 0; i < 36; i++) matrices[i * channels * filters + to] = data[from + i];
    }
  }
  return matrices;
}

function convolve(emit: Emitter, { input: [image, , bias], output }: NodeProto, weights: ConvWeights): void {
  const { channels, filters } = weights;
  const size = emit.node("Gather", [emit.node("Shape", [image]), emit.constant([2, 3])]);
  const patches = transform(emit, cutPatches(emit, image, size, channels), TRANSFORMS.input);
  const matrices = emit.constant(toMatrices(weights), [36, channels, filters]);
  const products = emit.node("MatMul", [reshape(emit, patches, [0, 36, -1, channels]), matrices]);
  const pixels = joinPatches(emit, transform(emit, products, TRANSFORMS.output), size, filters);
  emit.node("Transpose", [bias ? emit.node("Add", [pixels, bias]) : pixels], { perm: [0, 3, 1, 2] }, output[0]);
}

/** Range, and Pad as it is used here, came with this opset. */
const FIRST_OPSET = 11;

export const useWinograd: RewritePass = {
  name: "Winograd convolutions",
  apply(graph, { provider, avx512 }) {
    // A GPU's libraries choose it by themselves. With AVX-512 it gains a twentieth, which loading takes back.
    if (provider !== "cpu" || avx512 || graph.opset < FIRST_OPSET) return graph;
    // Only the choice of layers rests on these, so the result holds for any size.
    const shapes = inferShapes(graph);
    let room = MOST_WEIGHT_BYTES;
    return replaceNodes(graph, (node, emit) => {
      const weights = readPlainConv(graph, node, 3);
      if (!weights || !pays(weights, shapes.get(node.input[0]).dims ?? [])) return;
      room -= 4 * weights.data.byteLength;
      if (room >= 0) convolve(emit, node, weights);
    });
  },
};
