/** Random small encoder-decoders, written in the many ways that exporters write them, and in ways that are near misses. */
import fc from "fast-check";
import { createRandom } from "../support/fuzz.js";
import { onnx } from "../support/onnx.js";

/** Mostly the first, so that a graph with many choices is still often one that a pass takes. */
const usually = (usual, ...others) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 5 }, { arbitrary: fc.constantFrom(...others), weight: 1 });

const convolution = fc.record({
  filters: fc.constantFrom(64, 64, 16, 6),
  side: fc.constantFrom(3, 3, 1),
  bias: fc.boolean(),
  stored: usually("initializer", "Constant", "Identity", "input"),
  variant: usually("plain", "same", "dilated", "grouped", "lopsided"),
  activation: fc.constantFrom("Relu", "Tanh", "Identity"),
});

const RESAMPLINGS = ["asymmetric", "half_pixel", "pytorch_half_pixel", "align_corners"].flatMap((coordinates) => [
  ...["floor", "ceil", "round_prefer_floor", "round_prefer_ceil"].map((rounding) => ({
    coordinate_transformation_mode: coordinates,
    nearest_mode: rounding,
  })),
  ...["linear", "cubic"].map((mode) => ({ coordinate_transformation_mode: coordinates, mode })),
]);

const level = fc.record({
  down: fc.constantFrom("Conv", "MaxPool", "AveragePool"),
  encode: convolution,
  resampling: fc.oneof(fc.constantFrom({}, RESAMPLINGS[0]), fc.constantFrom(...RESAMPLINGS)),
  sizeFrom: fc.constantFrom("scales", "skip", "arithmetic"),
  join: usually("after", "before", "twice", "none"),
  decode: convolution,
});

export const randomGraphs = fc.record({
  seed: fc.nat(),
  levels: fc.array(level, { minLength: 1, maxLength: 3 }),
  fixed: usually(false, true),
  batch: fc.constantFrom(1, 2),
  /** Of the tile, in multiples of whatever it must be a multiple of. */
  cells: fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 2, max: 5 })),
});

export function drawValues(count, seed, size = 1) {
  const random = createRandom(seed);
  return Float32Array.from({ length: count }, () => size * (2 * random() - 1));
}

/** The graph's bytes. With `exposed`, every image in it is an output. */
export function buildGraph({ seed, levels, fixed, batch, cells }, exposed = false) {
  const size = fixed ? cells.map((count) => count * 2 ** levels.length) : ["H", "W"];
  const inputs = [{ name: "image", shape: [fixed ? batch : "N", 3, ...size] }];
  const [nodes, weights, images] = [[], [], []];
  const add = (operator, from, attributes) => `t${nodes.push([operator, from, `t${nodes.length + 1}`, attributes])}`;
  const store = (weight) => `w${weights.push({ name: `w${weights.length + 1}`, ...weight })}`;
  const integers = (...data) => store({ type: "int64", data });
  const toImage = (name, channels) => images[images.push({ name, channels }) - 1];

  function addWeight(shape, stored) {
    const count = shape.reduce((a, b) => a * b);
    const weight = { shape, data: drawValues(count, seed + nodes.length, Math.sqrt((3 * shape[0]) / count)) };
    if (stored === "Constant") return add("Constant", [], { value: weight });
    const name = store(weight);
    if (stored === "input") inputs.push({ name, shape });
    return stored === "Identity" ? add("Identity", name) : name;
  }

  function convolve({ name, channels }, { filters, side, bias, stored, variant, activation }, stride = 1) {
    const half = (side - 1) / 2;
    const attributes = {
      plain: { pads: Array(4).fill(half) },
      same: { auto_pad: "SAME_UPPER" },
      dilated: { pads: Array(4).fill(2 * half), dilations: [2, 2] },
      grouped: { pads: Array(4).fill(half), group: channels % 2 === 0 ? 2 : 1 },
      lopsided: { pads: [2 * half, half, 0, half] },
    }[variant];
    const kernels = addWeight([filters, channels / (attributes.group ?? 1), side, side], stored);
    const from = [name, kernels, ...(bias ? [addWeight([filters], stored)] : [])];
    return toImage(add(activation, add("Conv", from, { ...attributes, strides: [stride, stride] })), filters);
  }

  function enlarge({ name, channels }, skip, { resampling, sizeFrom }) {
    const cut = (tensor, from, to) => add("Slice", [add("Shape", tensor), integers(from), integers(to)]);
    const space = () => (sizeFrom === "skip" ? cut(skip.name, 2, 4) : add("Mul", [cut(name, -2, 4), integers(2)]));
    const target =
      sizeFrom === "scales"
        ? [store({ data: [1, 1, 2, 2] })]
        : ["", add("Concat", [cut(name, 0, 2), space()], { axis: 0 })];
    return toImage(add("Resize", [name, "", ...target], resampling), channels);
  }

  function descend(skip, [level, ...deeper]) {
    if (!level) return skip;
    const pool = () => toImage(add(level.down, skip.name, { kernel_shape: [2, 2], strides: [2, 2] }), skip.channels);
    const small = level.down === "Conv" ? convolve(skip, level.encode, 2) : convolve(pool(), level.encode);
    const large = enlarge(descend(small, deeper), skip, level);
    const parts = { after: [large, skip], before: [skip, large], twice: [large, skip, large], none: [large] }[
      level.join
    ];
    const channels = parts.reduce((sum, part) => sum + part.channels, 0);
    const names = parts.map(({ name }) => name);
    return convolve(parts.length > 1 ? toImage(add("Concat", names, { axis: 1 }), channels) : large, level.decode);
  }

  const last = descend({ name: "image", channels: 3 }, levels);
  const outputs = (exposed ? images : [last]).map(({ name }) => ({ name }));
  return onnx({ inputs, outputs, nodes, weights });
}
