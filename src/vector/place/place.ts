import { lineLength, ringArea } from "../../geo/ellipsoid.js";
import type { Grid, Point, Size } from "../../geo/grid.js";
import { boxOf } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import type { Class } from "../../model/model.js";
import type { Feature } from "../feature.js";
import type { Area } from "../reference/area.js";
import type { Exclusion } from "../reference/exclude.js";
import type { Path, Shape } from "../shape.js";
import { insidePoint } from "./inside-point.js";
import { createLocator } from "./locate.js";

export interface Placing {
  /** The grid whose pixels the shapes are in. */
  grid: Grid;
  projection: Projection;
  source: string;
  classes: Class[];
  /** In square metres. */
  minArea?: number;
  /** Give one point inside each polygon instead of its outline. */
  asPoints: boolean;
  area?: Area;
  exclusion?: Exclusion;
  /** Polygons larger than this are cut at the area's edge. Undefined for never. */
  cutAbove?: Size;
}

/** An overlap thinner than this part of a pixel comes from rounding: the two merely touch. */
const TOUCH = 0.05;

/** Makes the last step of a run: shapes in pixels become features on the ground, with their properties. */
export function createPlacer(placing: Placing): (shapes: Shape[]) => Feature[] {
  const { source, minArea = 0, asPoints, area, exclusion, cutAbove } = placing;
  const locator = createLocator(placing.grid, placing.projection);
  const { decimals } = locator;
  const names = new Map(placing.classes.map(({ value, name }) => [value, name]));
  const nameOf = (value: number) => names.get(value) ?? `class_${value}`;

  function propertiesOf(shape: Shape, size: number): Record<string, unknown> {
    const properties: Record<string, unknown> = {};
    if (shape.classValue !== undefined) {
      properties.class = nameOf(shape.classValue);
      properties.class_value = shape.classValue;
    }
    if (shape.score !== undefined) properties.score = roundScore(shape.score);
    if (shape.kind === "polygon") properties.area_m2 = roundSize(size);
    if (shape.kind === "line") properties.length_m = roundSize(size);
    if (shape.scores) {
      // fromEntries makes an own property even of "__proto__". Of two classes with one name, the better stays.
      const named = shape.scores.map(([value, score]) => [nameOf(value), roundScore(score)] as const);
      properties.scores = Object.fromEntries(named.filter(([name], i) => named.findIndex(([n]) => n === name) === i));
    }
    if (shape.embedding) properties.embedding = shape.embedding;
    properties.source = source;
    return properties;
  }

  /** `inside` is given when it is known already, or when `parts` are only a piece of the shape. */
  function toFeature(shape: Shape, parts: Path[][], inside?: Point, plot?: number): Feature | undefined {
    const size = sizeOf(shape.kind, parts);
    if (parts.length === 0 || (shape.kind === "polygon" && (size <= 0 || size < minArea))) return undefined;
    if (exclusion?.overlaps({ kind: shape.kind, parts }, TOUCH * locator.pixelDegrees)) return undefined;
    const feature: Feature = { kind: shape.kind, parts, decimals, properties: propertiesOf(shape, size) };
    if (asPoints && shape.kind === "polygon") {
      feature.kind = "point";
      feature.parts = [[Float64Array.from(inside ?? anchorOf(shape))]];
    }
    const lent = plot === undefined ? undefined : area?.properties[plot];
    if (lent) {
      // Ours come first, and win a clash.
      feature.properties = { ...feature.properties, ...lent, ...feature.properties };
      feature.area = plot;
    }
    return feature;
  }

  function anchorOf({ kind, parts }: Shape): Point {
    return locator.point(kind === "polygon" ? insidePoint(parts) : [parts[0][0][0], parts[0][0][1]]);
  }

  function isCut({ kind, parts }: Shape): boolean {
    if (kind !== "polygon" || !cutAbove) return kind === "line";
    const [minX, minY, maxX, maxY] = boxOf(parts.map(([shell]) => shell));
    return maxX - minX > cutAbove.width || maxY - minY > cutAbove.height;
  }

  function placeWithin(area: Area, shape: Shape): (Feature | undefined)[] {
    if (isCut(shape)) {
      const pieces = area.cut({ kind: shape.kind, parts: locator.parts(shape) }, decimals);
      const pointed = asPoints && shape.kind === "polygon";
      return pieces.map(({ parts, plot }) => toFeature(shape, parts, pointed ? insidePoint(parts) : undefined, plot));
    }
    const inside = anchorOf(shape);
    const plot = area.plotAt(inside);
    return plot === undefined ? [] : [toFeature(shape, locator.parts(shape), inside, plot)];
  }

  return (shapes) => {
    const features = area
      ? shapes.flatMap((shape) => placeWithin(area, shape))
      : shapes.map((shape) => toFeature(shape, locator.parts(shape)));
    return features.filter((feature) => feature !== undefined);
  };
}

function sizeOf(kind: Shape["kind"], parts: Path[][]): number {
  const measure = kind === "polygon" ? ringArea : lineLength;
  let size = 0;
  for (const paths of parts) for (const path of paths) size += measure(path);
  return size;
}

function roundScore(score: number): number {
  return Math.round(score * 1e4) / 1e4;
}

/** Two decimals, or more where a size would otherwise have fewer than five digits. */
function roundSize(size: number): number {
  let scale = 100;
  while (size * scale < 1e4 && scale < 1e9) scale *= 10;
  return Math.round(size * scale) / scale;
}
