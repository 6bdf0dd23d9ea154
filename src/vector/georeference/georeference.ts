import { geodesicArea, geodesicLength } from "../../geo/ellipsoid.js";
import type { Grid, Size } from "../../geo/grid.js";
import type { Projection } from "../../geo/project.js";
import { measureBox, type Path, type Point } from "../../geometry/plane.js";
import { pointOnSurface } from "../../geometry/point-on-surface.js";
import { TOUCH } from "../../geometry/prepared.js";
import type { Class } from "../../model/model.js";
import type { Aoi } from "../aoi/aoi.js";
import type { Exclusion } from "../aoi/exclusion.js";
import { createClassNamer, type Feature, roundScore, roundSize, type ZoneOverlap } from "../feature.js";
import type { Shape } from "../shape.js";
import { createReprojector, type Geometry, type Reprojector, reprojectParts, reprojectPoint } from "./reproject.js";

interface GeoreferenceSettings {
  /** The grid whose pixels the shapes are in. */
  grid: Grid;
  projection: Projection;
  source: string;
  classes: Class[];
  /** In square metres. */
  minArea?: number;
  /** Replace each polygon by its point on surface. */
  asPoints: boolean;
  aoi?: Aoi;
  exclusion?: Exclusion;
  /** Polygons larger than this are clipped to the zones. Undefined for never. */
  clipAbove?: Size;
  /** Called with each polygon's part in each zone, whichever zone the feature is assigned to. */
  onOverlap?(overlap: ZoneOverlap): void;
}

/** A millimetre. A coarse grid's own decimals would move the edges of a small zone by a good part of it. */
const MEASURING_DECIMALS = 8;

interface Georeferencer {
  settings: GeoreferenceSettings;
  reprojector: Reprojector;
  getClassName(value: number): string;
}

/** The last stage before writing: shapes in pixels become features in degrees, with their properties. */
export function createGeoreferencer(settings: GeoreferenceSettings): (shapes: Shape[]) => Feature[] {
  const getClassName = createClassNamer(settings.classes);
  const georeferencer = { settings, getClassName, reprojector: createReprojector(settings.grid, settings.projection) };
  return (shapes) => georeference(georeferencer, shapes);
}

function georeference(georeferencer: Georeferencer, shapes: Shape[]): Feature[] {
  const { aoi } = georeferencer.settings;
  if (aoi)
    return shapes
      .flatMap((shape) => georeferenceInAoi(georeferencer, aoi, shape))
      .filter((found) => found !== undefined);
  const features: Feature[] = [];
  for (const shape of shapes) {
    const feature = toFeature(georeferencer, shape, reprojectParts(georeferencer.reprojector, shape));
    if (feature) features.push(feature);
  }
  return features;
}

function georeferenceInAoi(georeferencer: Georeferencer, aoi: Aoi, shape: Shape): (Feature | undefined)[] {
  const { reprojector, settings } = georeferencer;
  if (isClipped(shape, settings.clipAbove)) return clipToZones(georeferencer, aoi, shape);
  const inside = findAnchor(reprojector, shape);
  const zone = aoi.findZone(inside);
  if (zone === undefined && !settings.onOverlap) return [];
  const parts = reprojectParts(reprojector, shape);
  const feature = toFeature(georeferencer, shape, parts, inside);
  if (feature && settings.onOverlap) {
    const decimals = Math.max(reprojector.decimals, MEASURING_DECIMALS);
    for (const piece of aoi.clip({ kind: shape.kind, parts }, decimals)) reportOverlap(georeferencer, shape, piece);
  }
  return zone === undefined ? [] : [assignZone(feature, aoi, zone)];
}

function clipToZones(georeferencer: Georeferencer, aoi: Aoi, shape: Shape): (Feature | undefined)[] {
  const { reprojector, settings } = georeferencer;
  const { kind } = shape;
  const whole = { kind, parts: reprojectParts(reprojector, shape) };
  const pieces = aoi.clip(whole, reprojector.decimals).filter(({ parts }) => parts.length > 0);
  const features = pieces.map(({ parts, zone }) => {
    const inside = settings.asPoints && kind === "polygon" ? pointOnSurface(parts) : undefined;
    return assignZone(toFeature(georeferencer, shape, parts, inside), aoi, zone);
  });
  if (settings.onOverlap && measureSize(kind, whole.parts) >= (settings.minArea ?? 0)) {
    // A piece that is too small to be a feature still counts towards its zone's summary.
    const excluded = pieces.filter(({ parts }, i) => !features[i] && isExcluded(georeferencer, { kind, parts }));
    const without = new Set(excluded.map(({ zone }) => zone));
    const exact = reprojector.decimals < MEASURING_DECIMALS ? aoi.clip(whole, MEASURING_DECIMALS) : pieces;
    for (const piece of exact) if (!without.has(piece.zone)) reportOverlap(georeferencer, shape, piece);
  }
  return features;
}

function reportOverlap(
  georeferencer: Georeferencer,
  shape: Shape,
  { parts, zone }: { parts: Path[][]; zone: number },
): void {
  const size = measureSize(shape.kind, parts);
  if (size > 0) georeferencer.settings.onOverlap?.({ zone, properties: buildProperties(georeferencer, shape, size) });
}

function isExcluded({ settings, reprojector }: Georeferencer, geometry: Geometry): boolean {
  return settings.exclusion?.overlaps(geometry, TOUCH * reprojector.pixelDegrees) ?? false;
}

/** Copies a zone's properties to a feature. Its own come first, and win. */
function assignZone(feature: Feature | undefined, aoi: Aoi, zone: number): Feature | undefined {
  const copied = aoi.properties[zone];
  if (!feature || !copied) return feature;
  return { ...feature, properties: { ...feature.properties, ...copied, ...feature.properties }, zone };
}

/** `inside` is given when it is known already, or when `parts` are only a piece of the shape. */
function toFeature(georeferencer: Georeferencer, shape: Shape, parts: Path[][], inside?: Point): Feature | undefined {
  const { reprojector, settings } = georeferencer;
  const { kind } = shape;
  const size = measureSize(kind, parts);
  if (parts.length === 0 || (kind === "polygon" && (size <= 0 || size < (settings.minArea ?? 0)))) return undefined;
  if (isExcluded(georeferencer, { kind, parts })) return undefined;
  const feature: Feature = {
    kind,
    parts,
    decimals: reprojector.decimals,
    properties: buildProperties(georeferencer, shape, size),
  };
  if (settings.asPoints && kind === "polygon") {
    feature.kind = "point";
    feature.parts = [[Float64Array.from(inside ?? findAnchor(reprojector, shape))]];
  }
  return feature;
}

function buildProperties(georeferencer: Georeferencer, shape: Shape, size: number): Record<string, unknown> {
  const properties: Record<string, unknown> = {};
  if (shape.classValue !== undefined) {
    properties.class = georeferencer.getClassName(shape.classValue);
    properties.class_value = shape.classValue;
  }
  if (shape.score !== undefined) properties.score = roundScore(shape.score);
  if (shape.kind === "polygon") properties.area_m2 = roundSize(size);
  if (shape.kind === "line") properties.length_m = roundSize(size);
  if (shape.properties) Object.assign(properties, shape.properties);
  properties.source = georeferencer.settings.source;
  return properties;
}

function findAnchor(reprojector: Reprojector, { kind, parts }: Shape): Point {
  return reprojectPoint(reprojector, kind === "polygon" ? pointOnSurface(parts) : [parts[0][0][0], parts[0][0][1]]);
}

function isClipped({ kind, parts }: Shape, clipAbove: Size | undefined): boolean {
  if (kind !== "polygon" || !clipAbove) return kind === "line";
  const [minX, minY, maxX, maxY] = measureBox(parts.map(([shell]) => shell));
  return maxX - minX > clipAbove.width || maxY - minY > clipAbove.height;
}

function measureSize(kind: Shape["kind"], parts: Path[][]): number {
  let size = 0;
  for (let part = 0; part < parts.length; part++) {
    const paths = parts[part];
    for (let at = 0; at < paths.length; at++)
      size += kind === "polygon" ? geodesicArea(paths[at]) : geodesicLength(paths[at]);
  }
  return size;
}
