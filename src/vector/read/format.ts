// What a format's reader is given and gives back, and the errors that the readers share.
import { firstFew, formatSize, shellQuote } from "../../base/format.js";
import { getMessage, InferError, refuse } from "../../errors.js";
import { crsFromText } from "../../geo/crs.js";
import { tidyName } from "../../geo/errors.js";
import type { Crs } from "../../geo/grid.js";
import type { Path } from "../../geometry/plane.js";
import { baseName } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import type { Column } from "../feature.js";

export interface VectorFile {
  /** For messages. */
  name: string;
  href: string;
  /** The layer that the user asked for. */
  layer?: string;
  bytes: Uint8Array;
  /** Another file of the same folder, server or archive. Undefined when there is none. */
  read(href: string): Promise<Uint8Array | undefined>;
  isArchived?: boolean;
}

/** One point, one line, or a shell and its holes, with x (easting or longitude) first. A ring may be closed or not. */
export interface FilePart {
  kind: "polygon" | "line" | "point";
  paths: Path[];
  /** Where it is not the layer's. */
  crs?: Crs;
}

export interface FileFeature {
  parts: FilePart[];
  properties: Record<string, unknown>;
  /** What the format keeps apart from the attributes: GeoJSON's `id`, or a GeoPackage's `fid`. */
  id?: { name: string; value: unknown };
}

export interface FileLayer {
  /** Undefined where the format says degrees, and so the file names no CRS. */
  crs?: Crs;
  columns?: Column[];
  /** Read once, so that only one feature at a time is held in both forms. */
  features: Iterable<FileFeature> | AsyncIterable<FileFeature>;
}

export type ReadFormat = (file: VectorFile, io: Io, warn: (message: string) => void) => Promise<FileLayer>;

/** Well over a million buildings, and within the longest string that V8 can hold. */
export const MAX_VECTOR_BYTES = 500 * 2 ** 20;
const MAX_LAYERS_SHOWN = 30;

/** The file's name in a command that is printed to be pasted. */
const toArgument = (name: string) => (/^[\w./-]+$/.test(name) ? name : "FILE");

export const convertHint = (name: string): string =>
  `Convert it: ogr2ogr -t_srs EPSG:4326 features.geojson ${toArgument(name)}`;

export const assignCrsHint = (name: string): string =>
  `If you know its CRS, assign it, as in: ogr2ogr -a_srs EPSG:32633 features.gpkg ${toArgument(name)}`;

export const getStem = (href: string): string => baseName(href).replace(/\.[^.]*$/, "");

export function damagedFile({ name }: Pick<VectorFile, "name">, reason: string): InferError {
  const message = `${name} is damaged or cut short: ${reason.slice(0, 200).replace(/\.$/, "")}.`;
  return new InferError("option", message, { hint: "Download, copy or export it again." });
}

export function oversizedFile(name: string, verb: "is larger" | "unpacks to more" = "is larger"): InferError {
  const message = `${name} ${verb} than ${formatSize(MAX_VECTOR_BYTES)}, the limit for a vector file.`;
  const hint = "Cut out the part that you need: ogr2ogr -spat XMIN YMIN XMAX YMAX part.gpkg FILE";
  return new InferError("limit", message, { hint });
}

/** For a call of a library, which meets a damaged file with an error of any kind. */
export async function blameFile<T>(file: Pick<VectorFile, "name">, call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw error instanceof InferError ? error : damagedFile(file, getMessage(error));
  }
}

/** By their codes in WKB and in FlatGeobuf, from 8. */
const UNREAD_TYPES =
  "CircularString CompoundCurve CurvePolygon MultiCurve MultiSurface Curve Surface PolyhedralSurface TIN Triangle".split(
    " ",
  );

export function unreadGeometry(file: Pick<VectorFile, "name">, type: number | string): InferError {
  const name = typeof type === "string" ? type : UNREAD_TYPES[type - 8];
  if (!name) return damagedFile(file, `${type} is no type of geometry`);
  const target = /Circ|Curve|^(Multi)?Surface/.test(name) ? "CONVERT_TO_LINEAR" : "MULTIPOLYGON";
  return new InferError("option", `${file.name} has a ${name}; only points, straight lines and polygons are read.`, {
    hint: `Convert it: ogr2ogr -nlt ${target} features.gpkg ${toArgument(file.name)}`,
  });
}

/** The first of these definitions that can be used: a code may be unknown where its WKT is not. */
export async function readCrs(file: VectorFile, definitions: (string | false | null | undefined)[]): Promise<Crs> {
  let failure: unknown;
  for (const definition of definitions) {
    try {
      if (definition) return await crsFromText(definition);
    } catch (error) {
      failure = error;
    }
  }
  if (!failure) refuse(`${file.name} does not define its CRS.`, assignCrsHint(file.name));
  throw new InferError("option", `The CRS of ${file.name} cannot be used. ${getMessage(failure)}`, {
    hint: convertHint(file.name),
    cause: failure,
  });
}

/** The index of the layer that was asked for, or of the only one. As in GDAL, case matters only to tell two apart. */
export function chooseLayer({ name, href, layer }: Omit<VectorFile, "bytes">, names: string[]): number {
  if (layer === undefined && names.length === 1) return 0;
  const fold = (text: string) => text.normalize().toLowerCase();
  const exact = layer === undefined ? -1 : names.indexOf(layer);
  const index = exact >= 0 || layer === undefined ? exact : names.map(fold).indexOf(fold(layer));
  if (index >= 0) return index;
  const list = firstFew(names.map(tidyName), MAX_LAYERS_SHOWN);
  const hint = `Name one, as in ${shellQuote(`${baseName(href)}#${tidyName(names[0])}`)}`;
  if (layer === undefined) refuse(`${name} has ${names.length} layers, and none is named: ${list}.`, hint);
  refuse(`${name} has no layer "${tidyName(layer)}". It has: ${list}.`, hint);
}

/** The layer of a format that has only one goes by the name that the file gives it, or by the file's own. */
export function checkOnlyLayer(file: VectorFile, stated?: unknown): void {
  const stem = getStem(file.href);
  if (file.layer !== stem) chooseLayer(file, [typeof stated === "string" && stated ? stated : stem]);
}
