import { lineLength, ringArea } from "../../geo/ellipsoid.js";
import type { Grid, Point, Size } from "../../geo/grid.js";
import { boxOf } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import type { Class } from "../../model/model.js";
import { type Feature, type Overlap, roundSize } from "../feature.js";
import type { Area } from "../reference/area.js";
import type { Exclusion } from "../reference/exclude.js";
import { TOUCH } from "../reference/figure.js";
import type { Path, Shape } from "../shape.js";
import { insidePoint } from "./inside-point.js";
import { createLocator, type Geometry, type Locator, locateParts, locatePoint } from "./locate.js";

interface Placing {
  /** The grid whose pixels the shapes are in. */
  grid: Grid;
  projection: Projection;
  source: string;
  classes: Class[];
  /** In square metres. */
  minArea?: number;
  /** Replace each polygon by its point on surface. */
  asPoints: boolean;
  area?: Area;
  exclusion?: Exclusion;
  /** Polygons larger than this are clipped to the zones. Undefined for never. */
  cutAbove?: Size;
  /** Called with each polygon's part in each zone, whichever zone the feature is assigned to. */
  onOverlap?(overlap: Overlap): void;
}

/** A millimetre. A coarse grid's own decimals would move the edges of a small zone by a good part of it. */
const MEASURING_DECIMALS = 8;

interface Placer {
  placing: Placing;
  locator: Locator;
  names: Map<number, string>;
}

/** The last stage before writing: shapes in pixels become features in degrees, with their properties. */
export function createPlacer(placing: Placing): (shapes: Shape[]) => Feature[] {
  const names = new Map<number, string>();
  for (const { value, name } of placing.classes) names.set(value, name);
  const placer = { placing, names, locator: createLocator(placing.grid, placing.projection) };
  return (shapes) => place(placer, shapes);
}

function place(placer: Placer, shapes: Shape[]): Feature[] {
  const { area } = placer.placing;
  if (area) return shapes.flatMap((shape) => placeWithin(placer, area, shape)).filter((found) => found !== undefined);
  const features: Feature[] = [];
  for (const shape of shapes) {
    const feature = toFeature(placer, shape, locateParts(placer.locator, shape));
    if (feature) features.push(feature);
  }
  return features;
}

function placeWithin(placer: Placer, area: Area, shape: Shape): (Feature | undefined)[] {
  const { locator, placing } = placer;
  if (isCut(shape, placing.cutAbove)) return placePieces(placer, area, shape);
  const inside = anchorOf(locator, shape);
  const plot = area.plotAt(inside);
  if (plot === undefined && !placing.onOverlap) return [];
  const parts = locateParts(locator, shape);
  const feature = toFeature(placer, shape, parts, inside);
  if (feature && placing.onOverlap) {
    const decimals = Math.max(locator.decimals, MEASURING_DECIMALS);
    for (const piece of area.cut({ kind: shape.kind, parts }, decimals)) reportOverlap(placer, shape, piece);
  }
  return plot === undefined ? [] : [onPlot(feature, area, plot)];
}

function placePieces(placer: Placer, area: Area, shape: Shape): (Feature | undefined)[] {
  const { locator, placing } = placer;
  const { kind } = shape;
  const whole = { kind, parts: locateParts(locator, shape) };
  const pieces = area.cut(whole, locator.decimals).filter(({ parts }) => parts.length > 0);
  const features = pieces.map(({ parts, plot }) => {
    const inside = placing.asPoints && kind === "polygon" ? insidePoint(parts) : undefined;
    return onPlot(toFeature(placer, shape, parts, inside), area, plot);
  });
  if (placing.onOverlap && sizeOf(kind, whole.parts) >= (placing.minArea ?? 0)) {
    // A piece that is too small to be a feature still counts towards its zone's summary.
    const excluded = pieces.filter(({ parts }, i) => !features[i] && isExcluded(placer, { kind, parts }));
    const without = new Set(excluded.map(({ plot }) => plot));
    const exact = locator.decimals < MEASURING_DECIMALS ? area.cut(whole, MEASURING_DECIMALS) : pieces;
    for (const piece of exact) if (!without.has(piece.plot)) reportOverlap(placer, shape, piece);
  }
  return features;
}

function reportOverlap(placer: Placer, shape: Shape, { parts, plot }: { parts: Path[][]; plot: number }): void {
  const size = sizeOf(shape.kind, parts);
  if (size > 0) placer.placing.onOverlap?.({ area: plot, properties: propertiesOf(placer, shape, size) });
}

function isExcluded({ placing, locator }: Placer, geometry: Geometry): boolean {
  return placing.exclusion?.overlaps(geometry, TOUCH * locator.pixelDegrees) ?? false;
}

/** Copies a zone's properties to a feature. Its own come first, and win. */
function onPlot(feature: Feature | undefined, area: Area, plot: number): Feature | undefined {
  const lent = area.properties[plot];
  if (!feature || !lent) return feature;
  return { ...feature, properties: { ...feature.properties, ...lent, ...feature.properties }, area: plot };
}

/** `inside` is given when it is known already, or when `parts` are only a piece of the shape. */
function toFeature(placer: Placer, shape: Shape, parts: Path[][], inside?: Point): Feature | undefined {
  const { locator, placing } = placer;
  const { kind } = shape;
  const size = sizeOf(kind, parts);
  if (parts.length === 0 || (kind === "polygon" && (size <= 0 || size < (placing.minArea ?? 0)))) return undefined;
  if (isExcluded(placer, { kind, parts })) return undefined;
  const feature: Feature = { kind, parts, decimals: locator.decimals, properties: propertiesOf(placer, shape, size) };
  if (placing.asPoints && kind === "polygon") {
    feature.kind = "point";
    feature.parts = [[Float64Array.from(inside ?? anchorOf(locator, shape))]];
  }
  return feature;
}

function propertiesOf(placer: Placer, shape: Shape, size: number): Record<string, unknown> {
  const properties: Record<string, unknown> = {};
  if (shape.classValue !== undefined) {
    properties.class = nameOf(placer, shape.classValue);
    properties.class_value = shape.classValue;
  }
  if (shape.score !== undefined) properties.score = roundScore(shape.score);
  if (shape.kind === "polygon") properties.area_m2 = roundSize(size);
  if (shape.kind === "line") properties.length_m = roundSize(size);
  if (shape.scores) properties.scores = scoresByName(placer, shape.scores);
  if (shape.embedding) properties.embedding = shape.embedding;
  properties.source = placer.placing.source;
  return properties;
}

const nameOf = ({ names }: Placer, value: number) => names.get(value) ?? `class_${value}`;

/** fromEntries makes an own property even of "__proto__". Of two classes with one name, the better stays. */
function scoresByName(placer: Placer, scores: NonNullable<Shape["scores"]>): Record<string, number> {
  const named = scores.map(([value, score]) => [nameOf(placer, value), roundScore(score)] as const);
  return Object.fromEntries(named.filter(([name], i) => named.findIndex(([n]) => n === name) === i));
}

function anchorOf(locator: Locator, { kind, parts }: Shape): Point {
  return locatePoint(locator, kind === "polygon" ? insidePoint(parts) : [parts[0][0][0], parts[0][0][1]]);
}

function isCut({ kind, parts }: Shape, cutAbove: Size | undefined): boolean {
  if (kind !== "polygon" || !cutAbove) return kind === "line";
  const [minX, minY, maxX, maxY] = boxOf(parts.map(([shell]) => shell));
  return maxX - minX > cutAbove.width || maxY - minY > cutAbove.height;
}

function sizeOf(kind: Shape["kind"], parts: Path[][]): number {
  let size = 0;
  for (let part = 0; part < parts.length; part++) {
    const paths = parts[part];
    for (let at = 0; at < paths.length; at++) size += kind === "polygon" ? ringArea(paths[at]) : lineLength(paths[at]);
  }
  return size;
}

function roundScore(score: number): number {
  return Math.round(score * 1e4) / 1e4;
}
