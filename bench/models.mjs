// Models for the tasks that buildings-v1 does not cover. A backbone of random convolutions gives them about its
// cost, and their answers follow the image's brightness, so that shapes are as many and as ragged as real ones.
import { onnx, writeModel } from "../test/support/onnx.js";
import { randomFloats } from "./random.mjs";

const SIDE = 256;
/** The backbone's last features are this many cells across. */
const CELLS = SIDE / 8;
const PROTOTYPES = 32;

/** A graph under construction. Each step gives its output's name. */
function createGraph(bands, side = SIDE) {
  const [nodes, weights] = [[], []];
  function constant(shape, data, type) {
    weights.push({ name: `w${weights.length}`, shape, data, type });
    return weights.at(-1).name;
  }
  function node(operator, inputs, attributes, output = `t${nodes.length}`) {
    nodes.push([operator, inputs, output, attributes]);
    return output;
  }
  function convolve(input, from, to, { size = 1, stride = 1, spread = 0.01 } = {}) {
    const kernel = constant(
      [to, from, size, size],
      randomFloats(to * from * size * size, -spread, spread, nodes.length),
    );
    return node("Conv", [input, kernel], { strides: [stride, stride], pads: Array(4).fill(size >> 1) });
  }
  /** For each `[gain, bias]`, a plane of that line over the image's mean in a square. */
  function brightness(lines, size, stride) {
    const taps = bands * size * size;
    const kernel = constant(
      [lines.length, bands, size, size],
      lines.flatMap(([gain]) => Array(taps).fill(gain / taps)),
    );
    const biases = constant(
      [lines.length],
      lines.map(([, bias]) => bias),
    );
    return node("Conv", ["image", kernel, biases], {
      strides: [stride, stride],
      pads: Array(4).fill((size - stride) / 2),
    });
  }
  function stage(input, from, to, depth) {
    const layer = (source, channels, stride) =>
      node("Relu", convolve(source, channels, to, { size: 3, stride, spread: Math.sqrt(0.6 / channels) }));
    let output = layer(input, from, 2);
    for (let i = 0; i < depth; i++) output = layer(output, to, 1);
    return output;
  }
  function smallBackbone() {
    const quarter = stage(stage("image", bands, 16, 1), 16, 32, 2);
    return { quarter, eighth: stage(quarter, 32, 64, 2) };
  }
  const finish = (outputs) =>
    onnx({ inputs: [{ name: "image", shape: [1, bands, side, side] }], outputs, nodes, weights });
  return { constant, node, convolve, brightness, stage, smallBackbone, finish };
}

/** Every pixel gets the class whose level of brightness is the nearest. */
export function writeLandCover(folder, { levels, bands = ["red", "green", "blue"], divisor = 255 }) {
  const { node, convolve, brightness, smallBackbone, finish } = createGraph(bands.length);
  const { eighth } = smallBackbone();
  const nearness = brightness(
    levels.map((level) => [400 * level, -200 * level * level]),
    3,
    1,
  );
  const noise = node("DepthToSpace", convolve(eighth, 64, 64 * levels.length, { spread: 0.001 }), { blocksize: 8 });
  node("Add", [nearness, noise], {}, "logits");
  return writeModel(folder, {
    model: finish([{ name: "logits", shape: [1, levels.length, SIDE, SIDE] }]),
    id: "land-cover",
    size: SIDE,
    bands,
    classes: levels.map((_, i) => `cover-${i}`),
    input: { value_scaling: [{ type: "scale", value: divisor }] },
  });
}

/** ResNet-34's stages, as their channels and their 3 x 3 convolutions: 21 million weights. */
const RESNET_34 = [
  [64, 1],
  [64, 6],
  [128, 8],
  [256, 12],
  [512, 6],
];

/** Finds bright ground, at the cost of a ResNet-34. */
export function writeDeepSegmenter(folder) {
  const { node, convolve, brightness, stage, finish } = createGraph(3);
  let [features, channels] = ["image", 3];
  for (const [width, layers] of RESNET_34) [features, channels] = [stage(features, channels, width, layers - 1), width];
  const noise = node("DepthToSpace", convolve(features, channels, 2 * 32 * 32, { spread: 0.0001 }), { blocksize: 32 });
  const background = [0, 0];
  node("Add", [brightness([background, [30, -19]], 5, 1), noise], {}, "logits");
  return writeModel(folder, { model: finish([{ name: "logits", shape: [1, 2, SIDE, SIDE] }]), id: "deep", size: SIDE });
}

/** A box of 32 px on every cell that is bright, laid out as YOLOv8's. With `masks`, the bright pixels in it too. */
export function writeDetector(folder, { masks = false } = {}) {
  const { constant, node, convolve, brightness, smallBackbone, finish } = createGraph(3);
  const { quarter, eighth } = smallBackbone();
  const cells = Array.from({ length: CELLS * CELLS }, (_, i) => i);
  const centres = [cells.map((i) => 8 * (i % CELLS) + 4), cells.map((i) => 8 * Math.floor(i / CELLS) + 4)];
  const anchors = constant([1, 4, CELLS, CELLS], [...centres.flat(), ...Array(2 * cells.length).fill(32)]);
  const parts = [
    node("Add", [anchors, convolve(eighth, 64, 4, { spread: 0.5 })]),
    node("Sigmoid", brightness([[30, -19]], 16, 8)),
  ];
  const outputs = [{ name: "logits", shape: [1, masks ? 5 + PROTOTYPES : 5, cells.length] }];
  if (masks) {
    const first = constant([1, PROTOTYPES, 1, 1], [1, ...Array(PROTOTYPES - 1).fill(0)]);
    parts.push(node("Add", [first, convolve(eighth, 64, PROTOTYPES)]));
    const lines = Array.from({ length: PROTOTYPES }, (_, i) => (i === 0 ? [30, -16] : [0, 0]));
    node("Add", [brightness(lines, 4, 4), convolve(quarter, 32, PROTOTYPES)], {}, "prototypes");
    outputs.push({ name: "prototypes", shape: [1, PROTOTYPES, SIDE / 4, SIDE / 4] });
  }
  node("Reshape", [node("Concat", parts, { axis: 1 }), constant([3], outputs[0].shape, "int64")], {}, "logits");
  const task = masks ? "instance-segmentation" : "object-detection";
  const result = { shape: outputs[0].shape, dim_order: ["batch", "values", "boxes"], data_type: "float32" };
  return writeModel(folder, {
    model: finish(outputs),
    id: task,
    task,
    size: SIDE,
    classes: ["roof"],
    output: { result },
  });
}

const toResNet18 = (width) => [[width, 1], ...[1, 2, 4, 8].map((times) => [times * width, 4])];

/** Classifiers' stages, as in `RESNET_34`. They have 0.1, 2.8 and 11 million weights: a MobileNet has about 3. */
export const CLASSIFIERS = {
  tiny: [
    [16, 2],
    [32, 3],
    [64, 3],
  ],
  "half-width ResNet-18": toResNet18(32),
  "ResNet-18": toResNet18(64),
};

/** Four grades of damage for a crop of 64 px. */
export function writeClassifier(folder, stages) {
  const [size, classes] = [64, ["none", "minor", "major", "destroyed"]];
  const { node, convolve, stage, finish } = createGraph(3, size);
  let [features, channels] = ["image", 3];
  for (const [width, layers] of stages) [features, channels] = [stage(features, channels, width, layers - 1), width];
  node("Flatten", convolve(node("GlobalAveragePool", features), channels, classes.length, { spread: 1 }), {}, "logits");
  const result = { shape: [1, classes.length], dim_order: ["batch", "class"], data_type: "float32" };
  const model = finish([{ name: "logits", shape: result.shape }]);
  return writeModel(folder, { model, id: "damage", task: "classification", size, classes, output: { result } });
}
