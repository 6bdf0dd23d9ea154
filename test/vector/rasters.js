import fc from "fast-check";
import { signedArea } from "../../src/geometry/plane.js";
import { polygonizeRegions } from "../../src/vector/polygonize/polygonize.js";
import { expandSpans } from "../../src/vector/polygonize/spans.js";
import { stitchRegions } from "../../src/vector/polygonize/stitch.js";
import { createPostprocessor } from "../../src/vector/postprocess/postprocess.js";
import { createRandom } from "../support/fuzz.js";

/** Labels from a picture, in which a dot is nothing and a digit is a label. */
export function drawn(...rows) {
  const labels = Uint8Array.from(rows.join(""), (letter) => (letter === "." ? 0 : Number(letter)));
  return { width: rows[0].length, height: rows.length, labels };
}

export function painted(width, height, labelAt) {
  const labels = Uint8Array.from({ length: width * height }, (_, at) => labelAt(at % width, Math.floor(at / width)));
  return { width, height, labels };
}

/** Speckle, which turns into blobs as `smooth` grows. */
export function noise({ width, height, seed, classes = 1, filled = 0.5, smooth = 1 }) {
  const random = createRandom(seed);
  const stride = Math.ceil(width / smooth) + 1;
  const field = () => {
    const knots = Array.from({ length: stride * (Math.ceil(height / smooth) + 1) }, random);
    return (x, y) => {
      const [u, v] = [(x / smooth) % 1, (y / smooth) % 1];
      const along = (at) => knots[at] * (1 - u) + knots[at + 1] * u;
      const at = Math.floor(y / smooth) * stride + Math.floor(x / smooth);
      return along(at) * (1 - v) + along(at + stride) * v;
    };
  };
  const [cover, kind] = [field(), field()];
  return painted(width, height, (x, y) => (cover(x, y) < filled ? 1 + Math.floor(kind(x, y) * classes) : 0));
}

export const anyNoise = (most) =>
  fc.record({
    width: fc.integer({ min: 1, max: most }),
    height: fc.integer({ min: 1, max: most }),
    seed: fc.nat(),
    classes: fc.constantFrom(1, 1, 2, 4),
    filled: fc.constantFrom(0.1, 0.3, 0.5, 0.65, 0.85, 1),
    smooth: fc.constantFrom(1, 1, 2, 4, 7),
  });

/** Leaves regions whole. `cut` gives the window's part of one of the raster's planes. */
const WHOLE = {
  stitch: stitchRegions,
  decode: (raster, labels, cut, window) => polygonizeRegions(labels, cut(raster.scores), window, raster),
};

/** Cuts a raster into windows and stitches them. Gives the shapes and the settled row after each. */
export function stitchInWindows(raster, [patchWidth, patchHeight] = [raster.width, raster.height], method = WHOLE) {
  const stitcher = method.stitch(raster, [1, 2, 3, 4]);
  const steps = [];
  for (let y = 0; y < raster.height; y += patchHeight) {
    for (let x = 0; x < raster.width; x += patchWidth) {
      const [width, height] = [Math.min(patchWidth, raster.width - x), Math.min(patchHeight, raster.height - y)];
      const cut = (values) =>
        values?.constructor.from(
          { length: width * height },
          (_, at) => values[(y + Math.floor(at / width)) * raster.width + x + (at % width)],
        );
      const [labels, window] = [cut(raster.labels), { x, y, width, height }];
      if (!labels.some(Boolean)) continue;
      const pieces = structuredClone(method.decode(raster, labels, cut, window));
      steps.push({ shapes: [...expandSpans(stitcher.add(pieces, window))], settled: stitcher.settled() });
    }
  }
  return [...steps, { shapes: stitcher.finish(), settled: stitcher.settled() }];
}

export const shapesOf = (raster, patch) => stitchInWindows(raster, patch).flatMap((step) => step.shapes);

export const plain = (shape) => shape.parts.map((part) => part.map((path) => [...path]));

export const inOrder = (shapes) => shapes.map((shape) => JSON.stringify([shape.classValue, plain(shape)])).sort();

/** The pixels whose centres a shape covers, in order. */
export function pixelsOf(shape, { width, height }) {
  const inside = new Uint8Array(width * height);
  for (const ring of shape.parts.flat()) {
    for (let at = 0; at < ring.length; at += 2) {
      const [x0, y0, x1, y1] = [0, 1, 2, 3].map((step) => ring[(at + step) % ring.length]);
      for (let y = Math.max(0, Math.round(Math.min(y0, y1))); y < Math.min(height, Math.round(Math.max(y0, y1))); y++) {
        const crossing = x0 + ((y + 0.5 - y0) / (y1 - y0)) * (x1 - x0);
        for (let x = Math.max(0, Math.round(crossing)); x < width; x++) inside[y * width + x] ^= 1;
      }
    }
  }
  return [...inside.keys()].filter((at) => inside[at]);
}

/** The pixels of each 4-connected region, by flooding. */
export function flood({ width, labels }) {
  const seen = new Set();
  const regions = [];
  for (const [first, label] of labels.entries()) {
    if (!label || seen.has(first)) continue;
    const pixels = new Set([first]);
    for (const at of pixels) {
      seen.add(at);
      const beside = [at - width, at + width, at % width > 0 ? at - 1 : -1, (at + 1) % width > 0 ? at + 1 : -1];
      for (const next of beside) if (labels[next] === label) pixels.add(next);
    }
    regions.push([...pixels].sort((a, b) => a - b));
  }
  return regions;
}

/** Polygonizes, stitches and post-processes, window by window. */
export function postprocessed(raster, options, { patch, metres = [1, 1], kind = "shared" } = {}) {
  const postprocessor = createPostprocessor(options, { width: raster.width, height: raster.height, metres }, kind);
  const early = stitchInWindows(raster, patch).flatMap(({ shapes, settled }) => postprocessor.add(shapes, settled));
  return [...early, ...postprocessor.finish()];
}

/** A raster in which `boxes`, each left, top, right, bottom and a label, are painted in turn. */
export const boxed = (width, height, ...boxes) =>
  painted(width, height, (x, y) => {
    const box = boxes.findLast(([left, top, right, bottom]) => x >= left && x < right && y >= top && y < bottom);
    return box ? (box[4] ?? 1) : 0;
  });

export const areaOf = ({ parts }) =>
  parts
    .flat()
    .reduce((area, ring) => area + Math.abs(signedArea(ring)) * (parts.some(([outer]) => outer === ring) ? 1 : -1), 0);
