// Turns what a reader gives into features in degrees, with valid polygons.
import { counted, firstFew } from "../../base/format.js";
import { InferError } from "../../errors.js";
import { closeAtPole, cutLineAt180, cutRingsAt180, unwrapLongitudes } from "../../geo/antimeridian.js";
import { WGS84 } from "../../geo/crs.js";
import { chooseDatumShift } from "../../geo/datum-shift.js";
import type { Crs } from "../../geo/grid.js";
import { isGeographic, loadProjection, type Projection } from "../../geo/project.js";
import { wrapLongitude } from "../../geo/well-known.js";
import { measureBox, orientRings, type Path } from "../../geometry/plane.js";
import { isExactlyValid } from "../../geometry/sweep.js";
import type { Column } from "../feature.js";
import type { FileFeature, FileLayer, FilePart } from "./format.js";
import type { InputFeature, VectorLayer } from "./layer.js";
import { isIsoDate } from "./values.js";

interface LayerSettings {
  name: string;
  idPrefix: string;
  warn(message: string): void;
}

/** How to get degrees from one CRS. Without `crs`, the file names none. */
interface FileProjection {
  crs?: Crs;
  projection: Projection;
  isProjected: boolean;
}

const MAX_NUMBERS_SHOWN = 5;

export async function buildLayer(layer: FileLayer, { name, idPrefix, warn }: LayerSettings): Promise<VectorLayer> {
  const features: InputFeature[] = [];
  const projections = new Map<Crs | undefined, FileProjection>();
  const repaired: number[] = [];
  const collapsed: number[] = [];

  for await (const given of layer.features) {
    const feature: InputFeature = { rings: [], lines: [], points: [], properties: withId(given, idPrefix) };
    const number = features.push(feature);
    const own: Path[][] = [];
    let polygons: Path[][] = [];
    let isCollapsed = false;
    for (const part of given.parts) {
      const crs = part.crs ?? layer.crs;
      let fileProjection = projections.get(crs);
      if (!fileProjection) {
        fileProjection = await chooseProjection(crs, part);
        projections.set(crs, fileProjection);
        if (crs?.warning) warn(`${name}: ${crs.warning}`);
      }
      const paths = part.kind === "polygon" ? orientRings(part.paths.map(openRing)) : part.paths;
      const placed = paths.map((path) => toDegrees(path, fileProjection, number, name));
      const [first] = placed;
      if (part.kind === "point") feature.points.push(Float64Array.of(wrapLongitude(first[0]), first[1]));
      else if (part.kind === "line") {
        isCollapsed ||= first.length < 4;
        feature.lines.push(...cutLineAt180(first).filter((line) => line.length >= 4));
      } else {
        own.push(paths);
        const closed = placed.map((ring) =>
          fileProjection.isProjected && ring.length >= 6 ? closeAtPole(ring) : ring,
        );
        polygons.push(orientRings(closed));
      }
    }
    // Validity is judged in the file's own coordinates, as its owner's GIS does.
    if (own.length > 0 && !isExactlyValid(own)) {
      polygons = (await import("./repair.js")).repairPolygons(polygons);
      if (polygons.length > 0) repaired.push(number);
      else isCollapsed = true;
    }
    if (isCollapsed) collapsed.push(number);
    // A copy has no spare room, which would be a fifth of all the memory.
    feature.rings = polygons.flatMap(foldAt180).slice();
  }

  if (repaired.length + collapsed.length > 0) warn(describeRepairs(name, repaired, collapsed));
  return { name, features, columns: layer.columns?.map((column) => settleDates(column, features)) };
}

/** SQLite, dBASE and FlatGeobuf all let a column of dates hold any other text. */
function settleDates({ name, type }: Column, features: InputFeature[]): Column {
  if (type !== "date" && type !== "datetime") return { name, type };
  const holdsAll = (tried: typeof type) =>
    features.every(({ properties }) => (properties[name] ?? null) === null || isIsoDate(properties[name], tried));
  return { name, type: ([type, "date", "datetime"] as const).find(holdsAll) ?? "string" };
}

/** An attribute of the same name keeps it. */
function withId({ id, properties }: FileFeature, prefix: string): InputFeature["properties"] {
  if (!id || properties[id.name] === id.value) return properties;
  const name = [prefix + id.name, `${prefix}feature_${id.name}`].find((free) => !Object.hasOwn(properties, free));
  return name ? Object.fromEntries([...Object.entries(properties), [name, id.value]]) : properties;
}

/** The datum shift is that of the region where the first position lies, as it is for imagery there. */
async function chooseProjection(crs: Crs | undefined, { paths }: FilePart): Promise<FileProjection> {
  const [x = 0, y = 0] = paths[0];
  const shifted = crs && (await chooseDatumShift(crs, [{ width: 0, height: 0, transform: [1, 0, x, 0, 1, y], crs }]));
  return { crs, projection: await loadProjection(shifted ?? WGS84), isProjected: !isGeographic(crs ?? WGS84) };
}

function openRing(ring: Path): Path {
  const isClosed = ring.length > 2 && ring[0] === ring.at(-2) && ring[1] === ring.at(-1);
  return isClosed ? ring.subarray(0, -2) : ring;
}

function toDegrees(path: Path, { crs, projection, isProjected }: FileProjection, number: number, name: string): Path {
  const degrees = new Float64Array(path.length);
  for (let i = 0; i < path.length; i += 2) {
    const [lon, lat] = projection.toLonLat(path[i], path[i + 1]);
    if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90))
      throw outOfRange(`Feature ${number} of ${name}`, path[i], path[i + 1], crs);
    degrees[i] = lon;
    degrees[i + 1] = lat;
  }
  return isProjected ? unwrapLongitudes(degrees) : degrees;
}

function foldAt180(rings: Path[]): Path[] {
  const [west, , east] = measureBox(rings);
  return west < -180 || east > 180 ? cutRingsAt180(rings) : rings;
}

function outOfRange(where: string, x: number, y: number, crs: Crs | undefined): InferError {
  const fault = (what: string, hint: string) =>
    new InferError("option", `${where} has the position ${x}, ${y}, ${what}.`, { hint });
  if (Math.abs(x) <= 90 && Math.abs(y) <= 180)
    return fault("which seems to have its latitude first", "Swap them: a file must have the longitude first.");
  const hint = "Convert it, naming its real CRS: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 degrees.geojson FILE";
  if (crs) return fault(`which is outside the valid range of ${crs.name}`, hint);
  return fault("not degrees: it seems to be projected, but names no CRS", hint);
}

function describeRepairs(name: string, repaired: number[], collapsed: number[]): string {
  const outcomes = Object.entries({ repaired, "removed, as it has no area or length,": collapsed })
    .filter(([, numbers]) => numbers.length > 0)
    .map(([outcome, numbers]) => {
      const shown = firstFew(numbers.map(String), MAX_NUMBERS_SHOWN);
      return `${outcome} in ${counted(numbers.length, "feature")} (number ${shown})`;
    });
  return `${name} has invalid geometry: ${outcomes.join("; ")}. QGIS's Check Validity shows the faults.`;
}
