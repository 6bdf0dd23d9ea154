/**
 * Graphs with the published signatures of the public models. Each responds only to two colours, scaled as its authors
 * scale them, so an item with the wrong scaling or band order finds nothing. No figure here is read from an item.
 */
import { geotiff } from "../support/images.js";
import { onnx, typeCode } from "../support/onnx.js";
import { promptDecoder } from "../support/sam.js";

const BYTES = { mean: [0, 0, 0], std: [1, 1, 1] };
const IMAGENET = { mean: [0.485, 0.456, 0.406], std: [0.229, 0.224, 0.225] };
const HOT = { mean: [0.4297, 0.4002, 0.3433], std: [0.2056, 0.1674, 0.1599] };

const RGB = { roof: [200, 120, 40], wall: [60, 180, 220], ground: [90, 90, 90] };
const scaleRgb = ({ mean, std }) => ({
  roof: RGB.roof.map((value, band) => (value / 255 - mean[band]) / std[band]),
  wall: RGB.wall.map((value, band) => (value / 255 - mean[band]) / std[band]),
});

/** Two roofs of 40 by 40 pixels with a wall of 8 between them, on 128 by 128. */
function getSurface(x, y) {
  if (y < 16 || y >= 56 || x < 16 || x >= 104) return "ground";
  return x >= 56 && x < 64 ? "wall" : "roof";
}

/** At twice the model's resolution, so that an item must state that to find things of the right size. */
export const drawOrtho = (resolution) =>
  geotiff({ size: 256, pixel: resolution / 2, value: (x, y, band) => RGB[getSurface(x >> 1, y >> 1)][band] });

/** The same ground with nothing on it. */
export const drawBareGround = (resolution) => geotiff({ size: 256, pixel: resolution / 2, value: RGB.ground });

/** In the order of the models. */
const S2_BANDS = ["B04", "B03", "B02", "B08"];
const S2_LEVELS = { roof: 300, wall: 1500, ground: 4000 };
const getReflectance = (surface, date, band) => S2_LEVELS[surface] + 200 * band + 90 * date;

/** One date, with its bands in the satellite's order. */
export function drawSentinel(date, { offset = 0, metadata } = {}) {
  const names = S2_BANDS.toSorted();
  const value = (x, y, band) => getReflectance(getSurface(x, y), date, S2_BANDS.indexOf(names[band])) + offset;
  return geotiff({ size: 128, pixel: 10, type: "uint16", names, value, metadata });
}

function scaleSentinel(dates) {
  const scale = (surface) =>
    Array.from({ length: 4 * dates }, (_, channel) => getReflectance(surface, channel >> 2, channel % 4) / 3000);
  return { roof: scale("roof"), wall: scale("wall") };
}

const integers = (name, data) => ({ name, type: "int64", data });
const toFloat = { to: typeCode("float32") };

/** From `x`, which is NCHW, the planes `roof` and `wall`: 1 where a pixel has that colour. */
function matchColours(colours) {
  const parts = Object.entries(colours).map(([name, data]) => ({
    nodes: [
      ["Sub", ["x", `${name} colour`], `${name} error`],
      ["ReduceL1", `${name} error`, `${name} distance`, { axes: [1] }],
      ["Less", [`${name} distance`, "tolerance"], `${name} matches`],
      ["Cast", `${name} matches`, name, toFloat],
    ],
    weight: { name: `${name} colour`, shape: [1, data.length, 1, 1], data },
  }));
  return {
    nodes: parts.flatMap(({ nodes }) => nodes),
    weights: [...parts.map(({ weight }) => weight), { name: "tolerance", data: [0.01] }],
  };
}

/** A channel's values on the ground, on a roof and on a wall. */
const BACKGROUND = [8, -8, -8];
const BOTH = [-8, 8, 8];
const ROOF = [-8, 8, -8];
const WALL = [-8, -8, 8];
const NOTHING = [-8, -8, -8];

function segmenter(colours, channels, { batch = "N", side = 256, shrink = 1, channelsLast = false } = {}) {
  const { nodes, weights } = matchColours(colours);
  const [height, width] = side === "free" ? ["H", "W"] : [side, side];
  const reduced = side === "free" ? [height, width] : [side / shrink, side / shrink];
  const layOut = (count, sides) => (channelsLast ? [batch, ...sides, count] : [batch, count, ...sides]);
  const gains = channels.flatMap(([ground, roof, wall]) => [roof - ground, wall - ground]);
  return onnx({
    inputs: [{ name: "unknown input", shape: layOut(colours.roof.length, [height, width]) }],
    outputs: [{ name: "unknown output", shape: layOut(channels.length, reduced) }],
    nodes: [
      ["Transpose", "unknown input", "x", { perm: channelsLast ? [0, 3, 1, 2] : [0, 1, 2, 3] }],
      ...nodes,
      ["Concat", ["roof", "wall"], "surfaces", { axis: 1 }],
      ["Conv", ["surfaces", "gains", "biases"], "scores", { strides: [shrink, shrink] }],
      ["Transpose", "scores", "unknown output", { perm: channelsLast ? [0, 2, 3, 1] : [0, 1, 2, 3] }],
    ],
    weights: [
      ...weights,
      { name: "gains", shape: [channels.length, 2, 1, 1], data: gains },
      { name: "biases", data: channels.map(([ground]) => ground) },
    ],
  });
}

/** Where a row holds its score, which is 0 unless the tile has a roof. */
const SCORE = Symbol("score");
/** A box of 32 by 16 pixels. */
const CENTRED = [40, 40, 32, 16];
const CORNERS = [24, 32, 56, 48];

/** Each of `tables` is an output whose first row is `row`, with zeros in the others. */
function detector(input, score, tables, metadata) {
  const { nodes, weights } = matchColours(scaleRgb(BYTES));
  const parts = tables.map(({ name = "unknown output", type = "float32", shape, row, transposed }) => {
    const first = shape.map((_, axis) => (axis === shape.length - (transposed ? 2 : 1) ? row.length : 1));
    const pads = [...shape.map(() => 0), ...shape.map((size, axis) => size - first[axis])];
    return {
      output: { name, type, shape },
      nodes: [
        ["Mul", ["seen", `${name} scores`], `${name} scored`],
        ["Add", [`${name} scored`, `${name} rest`], `${name} row`],
        ["Pad", [`${name} row`, `${name} pads`], `${name} table`],
        ["Cast", `${name} table`, name, { to: typeCode(type) }],
      ],
      weights: [
        { name: `${name} scores`, shape: first, data: row.map((value) => (value === SCORE ? score : 0)) },
        { name: `${name} rest`, shape: first, data: row.map((value) => (value === SCORE ? 0 : value)) },
        integers(`${name} pads`, pads),
      ],
    };
  });
  return onnx({
    inputs: [{ name: "unknown input", shape: input }],
    outputs: parts.map(({ output }) => output),
    nodes: [
      input.length === 3 ? ["Unsqueeze", ["unknown input", "first axis"], "x"] : ["Identity", "unknown input", "x"],
      ...nodes,
      ["ReduceMax", "roof", "seen", { keepdims: 0 }],
      ...parts.flatMap((part) => part.nodes),
    ],
    weights: [...weights, integers("first axis", [0]), ...parts.flatMap((part) => part.weights)],
    metadata,
  });
}

const retinanet = (input, score, metadata) =>
  detector(
    input,
    score,
    [
      { name: "boxes", shape: [7, 4], row: CORNERS },
      { name: "scores", shape: [7], row: [SCORE] },
      { name: "labels", type: "int64", shape: [7], row: [0] },
    ],
    metadata,
  );

function describeForGeodeep(type, names) {
  const values = { model_type: "Detector", det_type: type, det_conf: 0.3, det_iou_thresh: 0.8, tiles_overlap: 10 };
  const entries = Object.entries({ ...values, class_names: { ...names } });
  return Object.fromEntries(entries.map(([key, value]) => [key, JSON.stringify(value)]));
}

/** YOLOv7 leaves a lone class's score untrained, at 0.5. */
const yolov7 = (side, rows, name) =>
  detector(
    [1, 3, side, side],
    0.4,
    [{ shape: [1, rows, 6], row: [...CENTRED, SCORE, 0.5] }],
    describeForGeodeep("YOLO_v5_or_v7_default", [name]),
  );

/** Its first token, or else its pooled output, starts with the brightest value of each band. All else is 0. */
function transformer(tokens, pooled) {
  const outputs = [{ name: "unknown tokens", shape: ["N", tokens, 384] }];
  if (pooled) outputs.push({ name: "unknown vector", shape: ["N", 384] });
  return onnx({
    inputs: [{ name: "unknown input", shape: ["N", 3, "H", "W"] }],
    outputs,
    nodes: [
      ["ReduceMax", "unknown input", "brightest", { axes: [2, 3], keepdims: 0 }],
      ["Pad", ["brightest", "dimensions"], "unknown vector"],
      ["Mul", ["unknown vector", "gain"], "class token"],
      ["Unsqueeze", ["class token", "second axis"], "one token"],
      ["Pad", ["one token", "patches"], "unknown tokens"],
    ],
    weights: [
      integers("dimensions", [0, 0, 0, 381]),
      integers("second axis", [1]),
      integers("patches", [0, 0, 0, 0, tokens - 1, 0]),
      pooled ? { name: "gain", shape: [1], location: "model_quantized.onnx_data" } : { name: "gain", data: [1] },
    ],
  });
}

const { roof, wall } = scaleRgb(IMAGENET);
const BRIGHTEST = roof.map((value, band) => Math.max(value, wall[band]));
const SIXTEEN = Array.from({ length: 16 }, (_, value) => `kind ${value}`);

/** Grades a roof that is gone, so that the order of the dates shows. */
function damageGrader() {
  const { nodes, weights } = matchColours({ roof: scaleRgb(IMAGENET).roof });
  return onnx({
    inputs: ["post", "pre"].map((name) => ({ name, shape: [1, 3, 512, 512] })),
    outputs: [{ name: "damage", shape: [1, 4, 512, 512] }],
    nodes: [["Identity", "pre", "x"], ...nodes, ["Mul", ["roof", "grades"], "damage"]],
    weights: [...weights, { name: "grades", shape: [1, 4, 1, 1], data: [0, 0, 0, 8] }],
  });
}

/** Its embedding is over 0 on roofs. With `finer`, there is a second one of another shape. */
function samEncoder(colour, shape, finer) {
  const { nodes, weights } = matchColours({ roof: colour });
  const toChannelsFirst = [
    ["Unsqueeze", ["unknown input", "first axis"], "batch"],
    ["Transpose", "batch", "x", { perm: [0, 3, 1, 2] }],
  ];
  return onnx({
    inputs: [{ name: "unknown input", shape }],
    outputs: [{ name: "unknown embedding" }, ...(finer ? [{ name: "roof" }] : [])],
    nodes: [
      ...(shape.length === 3 ? toChannelsFirst : [["Identity", "unknown input", "x"]]),
      ...nodes,
      ["AveragePool", "roof", "shares", { kernel_shape: [4, 4], strides: [4, 4] }],
      ["Sub", ["shares", "half"], "unknown embedding"],
    ],
    weights: [...weights, integers("first axis", [0]), { name: "half", data: [0.5] }],
  });
}

const samDecoder = (extra) => promptDecoder("meta", { side: 256, shrink: 4, extra });

/** The areas of what is found, in the model's pixels. */
const [WHOLE, HALVES, ROOFS, BOX] = [[88 * 40], [44 * 40, 44 * 40], [40 * 40, 40 * 40], [32 * 16]];

function fields(dates, resolution) {
  const graph = segmenter(scaleSentinel(dates), [BACKGROUND, ROOF, WALL], { side: "free" });
  // Enlarging blurs the outermost half of a pixel of 10 m.
  const area = ((39 * 10) / resolution) ** 2;
  return { graph, resolution, dates, finds: "field", areas: [area, area] };
}

/**
 * By name: the `graph`, perhaps its external `data` or its `decoder`, the published `resolution`, and what it `finds`.
 * Some are given a `box`, in the pixels of `drawOrtho`.
 */
export const STAND_INS = {
  "buildings-hot": {
    graph: segmenter(scaleRgb(HOT), [[-8, 8, -0.2], WALL, [-1, 1, 0.1]], { batch: 1 }),
    resolution: 0.3,
    finds: "building",
    areas: HALVES,
  },
  "buildings-hot-unet": {
    graph: segmenter(scaleRgb(IMAGENET), [BOTH, BOTH, WALL, [-8, -0.3, -0.5]]),
    resolution: 0.3,
    finds: "building",
    areas: HALVES,
  },
  "buildings-ramp": {
    graph: segmenter(scaleRgb(BYTES), [BACKGROUND, ROOF, WALL, NOTHING], { channelsLast: true }),
    resolution: 0.3,
    finds: "building",
    areas: ROOFS,
  },
  "roads-chesapeake": {
    graph: segmenter(scaleRgb(BYTES), [BACKGROUND, BOTH], { side: "free" }),
    resolution: 0.6,
    finds: "road",
    areas: WHOLE,
  },
  "roads-hot": { graph: segmenter(scaleRgb(BYTES), [BOTH]), resolution: 0.3, finds: "road", areas: WHOLE },
  "solar-hot": { graph: segmenter(scaleRgb(BYTES), [BOTH]), resolution: 0.15, finds: "solar_panel", areas: WHOLE },
  "parking-uiuc": {
    graph: segmenter(scaleRgb(IMAGENET), [BACKGROUND, BOTH], { side: 512, shrink: 4 }),
    resolution: 0.3,
    finds: "parking_lot",
    areas: WHOLE,
  },
  "trees-neon-oam": { graph: retinanet([3, "H", "W"], 0.12), resolution: 0.05, finds: "tree", areas: BOX },
  "trees-deepforest": {
    graph: retinanet([1, 3, 400, 400], 0.4, describeForGeodeep("retinanet", ["tree"])),
    resolution: 0.1,
    finds: "tree",
    areas: BOX,
  },
  "cars-deepness": { graph: yolov7(640, 25200, "car"), resolution: 0.1, finds: "car", areas: BOX },
  "planes-deepness": { graph: yolov7(256, 4032, "plane"), resolution: 0.7, finds: "plane", areas: BOX },
  "objects-geodeep": {
    graph: detector(
      [1, 3, 640, 640],
      0.4,
      [{ shape: [1, 20, 8400], transposed: true, row: [...CENTRED, ...Array(16).fill(0).with(4, SCORE)] }],
      describeForGeodeep("YOLO_v8", SIXTEEN),
    ),
    resolution: 0.3,
    finds: "kind 4",
    areas: BOX,
  },
  "pools-mozilla": {
    graph: detector([1, 3, 512, 512], 0.45, [{ shape: [1, 5, 5376], transposed: true, row: [...CENTRED, SCORE] }]),
    resolution: 0.3,
    finds: "swimming_pool",
    areas: BOX,
  },
  "oriented-ultralytics": {
    graph: detector([1, 3, 1024, 1024], 0.3, [{ shape: [1, 300, 7], row: [...CENTRED, SCORE, 9, 0.5] }]),
    resolution: 0.3,
    finds: "large vehicle",
    areas: BOX,
  },
  "damage-hot": {
    graph: damageGrader(),
    resolution: 0.6,
    box: [32, 32, 112, 112],
    hasBefore: true,
    finds: "destroyed",
    areas: [40 * 40],
  },
  "sam-mobile": {
    graph: samEncoder(RGB.roof, ["H", "W", 3]),
    decoder: samDecoder(),
    box: [24, 24, 120, 120],
    areas: [80 * 80],
  },
  "sam2-tiny": {
    graph: samEncoder(roof, [1, 3, 1024, 1024], true),
    decoder: samDecoder({ high_res_features1: [1, 1, 1024, 1024] }),
    box: [24, 24, 120, 120],
    areas: [80 * 80],
  },
  "fields-ftw": fields(2, 5),
  "fields-ftw-small": fields(2, 5),
  "fields-ftw-quarterly": fields(4, 2.5),
  "embeddings-dinov2": { graph: transformer(257, false), resolution: 0.5, embedding: BRIGHTEST },
  "embeddings-dinov3": { graph: transformer(201, true), data: Buffer.alloc(4), resolution: 0.5, embedding: BRIGHTEST },
};
