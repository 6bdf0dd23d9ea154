// Shapes in a few flat arrays, which cross to another thread without being copied.
import type { Path } from "../geometry/plane.js";
import { isSpan, type RegionSpan, type ShapeOrSpan } from "./polygonize/spans.js";
import type { Shape } from "./shape.js";

export interface PackedShapes {
  /** For each shape its number of parts, for each of those its number of paths, and for each of those its length. */
  layout: Int32Array<ArrayBuffer>;
  points: Float64Array<ArrayBuffer>;
  /** A class value and a score for each shape. */
  values: Float64Array<ArrayBuffer>;
  /** By its index, all but the parts of any shape that is more or less than a polygon with those two values. */
  others: Map<number, Omit<Shape, "parts">>;
}

function getPoints({ regions: { points, ringStarts, firstRings }, from, to }: RegionSpan): Int32Array {
  return points.subarray(ringStarts[firstRings[from]], ringStarts[firstRings[to]]);
}

export function countShapeVertices(item: ShapeOrSpan): number {
  if (isSpan(item)) return getPoints(item).length / 2;
  let length = 0;
  for (const paths of item.parts) for (const path of paths) length += path.length;
  return length / 2;
}

/** Cuts shapes into batches, each of which ends once it has `most` vertices. */
export function* cutBatches(items: ShapeOrSpan[], most: number): Generator<ShapeOrSpan[]> {
  let batch: ShapeOrSpan[] = [];
  let vertices = 0;
  for (const item of items) {
    batch.push(item);
    vertices += countShapeVertices(item);
    if (vertices < most) continue;
    yield batch;
    [batch, vertices] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

export function packShapes(items: ShapeOrSpan[]): PackedShapes {
  const points = new Float64Array(2 * items.reduce((sum, item) => sum + countShapeVertices(item), 0));
  const layout: number[] = [];
  const values: number[] = [];
  const others: PackedShapes["others"] = new Map();
  let at = 0;

  function addPoints(more: Path | Int32Array): void {
    points.set(more, at);
    at += more.length;
  }

  function addSpan(span: RegionSpan): void {
    const { labels, scoreSums, pixelCounts, firstRings, ringStarts } = span.regions;
    for (let index = span.from; index < span.to; index++) {
      values.push(span.classValues[labels[index] - 1], scoreSums[index] / pixelCounts[index]);
      layout.push(1, firstRings[index + 1] - firstRings[index]);
      for (let ring = firstRings[index]; ring < firstRings[index + 1]; ring++)
        layout.push(ringStarts[ring + 1] - ringStarts[ring]);
    }
    addPoints(getPoints(span));
  }

  function addShape(shape: Shape): void {
    const { kind, parts, classValue, score, keypoints, properties } = shape;
    if (kind !== "polygon" || classValue === undefined || score === undefined || keypoints || properties)
      others.set(values.length / 2, { kind, classValue, score, keypoints, properties });
    values.push(classValue ?? 0, score ?? 0);
    layout.push(parts.length);
    for (const paths of parts) {
      layout.push(paths.length);
      for (const path of paths) {
        layout.push(path.length);
        addPoints(path);
      }
    }
  }

  for (const item of items) {
    if (isSpan(item)) addSpan(item);
    else addShape(item);
  }
  return { layout: new Int32Array(layout), points, values: new Float64Array(values), others };
}

/** Each shape's parts, as views of `points`. */
export function unpackParts(layout: Int32Array, { buffer, byteOffset }: Float64Array): Path[][][] {
  const all: Path[][][] = [];
  let offset = byteOffset;
  for (let next = 0; next < layout.length; ) {
    const parts = new Array<Path[]>(layout[next++]);
    for (let part = 0; part < parts.length; part++) {
      const paths = new Array<Path>(layout[next++]);
      for (let path = 0; path < paths.length; path++) {
        paths[path] = new Float64Array(buffer, offset, layout[next]);
        offset += layout[next++] * Float64Array.BYTES_PER_ELEMENT;
      }
      parts[part] = paths;
    }
    all.push(parts);
  }
  return all;
}

export function unpackShapes({ layout, points, values, others }: PackedShapes): Shape[] {
  return unpackParts(layout, points).map((parts, index) => {
    const other = others.get(index);
    if (other) return { ...other, parts };
    return { kind: "polygon", parts, classValue: values[2 * index], score: values[2 * index + 1] };
  });
}
