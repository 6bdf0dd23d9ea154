// The kernels that georeference and write regions, as kernel-cases.mjs has the others.
import { CELL, createApproxTransformer, createCellFitter } from "../src/geo/approx-transformer.js";
import { orientRings } from "../src/geometry/plane.js";
import { roundCoordinate } from "../src/vector/feature.js";
import { nodeNearTouches } from "../src/vector/georeference/near-touches.js";
import { transformPoints as transformInKernel } from "../src/vector/georeference/reproject-packed.js";
import { packShapes, unpackParts } from "../src/vector/packed-shapes.js";
import { polygonizeLabels } from "../src/vector/polygonize/polygonize.js";
import { randomFloats } from "./random.mjs";

const WINDOW = { x: CELL - 32, y: CELL - 32, width: 64, height: 64 };
const WORK = "the regions of 64 px of noise";
const PIXELS = { toLonLat: (x, y) => [85 + x * 3e-6 + y * 1e-8, -27 - y * 3e-6 + x * x * 1e-15] };

function makeRegions() {
  const labels = Uint8Array.from(randomFloats(WINDOW.width * WINDOW.height, 0, 2.5));
  const polygons = polygonizeLabels(labels, WINDOW);
  const packed = packShapes(polygons.map((rings) => ({ kind: "polygon", parts: [rings], classValue: 1, score: 1 })));
  const fitCell = createCellFitter(PIXELS, 0.3);
  const transform = createApproxTransformer(undefined, PIXELS, fitCell);
  return { ...packed, polygons, fitCell, transform, degrees: transform(packed.points) };
}

/** In millionths of a degree from the scene's corner, or any two results would seem to agree. */
const magnify = (degrees) => degrees.subarray(0, 400).map((value, i) => 1e6 * (value - (i % 2 ? -27 : 85)));

function transformPoints(kernels) {
  const { points, fitCell, transform } = makeRegions();
  const [from, to] = [kernels.put("pixels", points), kernels.reserve("degrees", points.byteLength)];
  return {
    work: WORK,
    kernel() {
      transformInKernel(kernels, fitCell, from, points.length / 2, to);
      return [magnify(kernels.view(Float64Array, to, points.length))];
    },
    plain: () => [magnify(transform(points))],
  };
}

function orientPolygons({ call, put, reserve, view }) {
  const { layout, points, polygons, degrees } = makeRegions();
  const [layoutAt, pixels, flags] = [put("layout", layout), put("pixels", points), reserve("flags", polygons.length)];
  const target = new Float64Array(degrees.length);
  const parts = unpackParts(layout, target);
  return {
    work: WORK,
    kernel() {
      const to = put("degrees", degrees);
      call.orientPolygons(layoutAt, polygons.length, pixels, to, 1000, 0, flags);
      return [magnify(view(Float64Array, to, degrees.length)), view(Uint8Array, flags, polygons.length)];
    },
    plain() {
      target.set(degrees);
      for (const [rings] of parts) orientRings(rings);
      return [magnify(target), polygons.map((rings) => (nodeNearTouches([rings]) ? 0 : 1))];
    },
  };
}

function putPositions({ call, put, reserve, view }) {
  const { degrees } = makeRegions();
  const [from, to] = [put("degrees", degrees), reserve("text", 28 * degrees.length)];
  return {
    work: WORK,
    kernel: () => [view(Uint8Array, to, call.putPositions(from, degrees.length / 2, 1e8, 1, to) - to)],
    plain() {
      let text = "";
      for (let i = 0; i < degrees.length; i += 2)
        text += `[${roundCoordinate(degrees[i], 8)},${roundCoordinate(degrees[i + 1], 8)}],`;
      return [new TextEncoder().encode(text)];
    },
  };
}

export const SHAPE_CASES = { transformPoints, orientPolygons, putPositions };
