// Every vector format, told by its first bytes. A reader is loaded when a file needs it.
import { refuse } from "../../../errors.js";
import type { Io } from "../../../io/io.js";
import { decodeText, isHtml } from "../../../io/text.js";
import { convertHint, type FileLayer, type ReadFormat, type VectorFile } from "../format.js";

const FORMATS: [start: RegExp, load: () => Promise<ReadFormat>][] = [
  [/^SQLite format 3/, async () => (await import("./geopackage.js")).readGeoPackage],
  [/^\0\0'\n/, async () => (await import("./shapefile.js")).readShapefile],
  [/^fgb/, async () => (await import("./flatgeobuf.js")).readFlatGeobuf],
  [/^PAR[1E]/, async () => (await import("./geoparquet.js")).readGeoParquet],
  [/^\s*(<[?!].*?)?<(\w+:)?(kml|Document|Folder|Placemark)[\s>]/s, async () => (await import("./kml.js")).readKml],
];

/** Formats that GDAL converts. */
const OTHER_FORMATS: [start: RegExp, name: string][] = [
  [/^\s*<.*\bgpx\b/is, "GPX"],
  [/^\s*<.*\bosm\b|^.{6}OSMHeader/s, "OpenStreetMap data"],
  [/^\s*</, "GML or other XML"],
  [/^AC10|^\s*0\s+SECTION/, "a CAD drawing"],
  [/^ARROW1/, "Arrow"],
];

const ZIP = /^PK/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: The signatures of gzip, 7z, RAR and bzip2.
const OTHER_ARCHIVE = /^(\x1f\x8b|7z\xbc|Rar!|BZh)/;
const RASTER = /^(II[*+]\0|MM\0[*+]|\x89PNG|\xff\xd8\xff)/;
const SIGNATURE_BYTES = 16;
/** An XML file may start with a long comment. */
const HEAD_BYTES = 16384;

export async function readVectorFile(
  file: VectorFile,
  role: string,
  io: Io,
  warn: (message: string) => void,
): Promise<FileLayer> {
  const { name, href, bytes } = file;
  const signature = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const startsWith = (start: RegExp) => start.test(signature) || start.test(head);

  if (ZIP.test(signature) && !file.isArchived)
    return readVectorFile(await (await import("./zip.js")).openZip(file), role, io, warn);
  if (/\.(shx|dbf|prj|cpg)$/i.test(href)) refuse(`${name} is one part of a Shapefile.`, "Name its .shp file.");
  if (isHtml(head)) refuse(`${name} is a web page, not a vector file.`, "Use the link that downloads the file itself.");
  const load = FORMATS.find(([start]) => startsWith(start))?.[1];
  if (load) return (await load())(file, io, warn);

  if (!head.trim() && bytes.length <= HEAD_BYTES) refuse(`${name} is empty.`, `${role} takes a vector file.`);
  if (RASTER.test(signature)) refuse(`${name} is an image, not a vector file.`, `${role} takes a vector file.`);
  if (OTHER_ARCHIVE.test(signature) || ZIP.test(signature))
    refuse(`${name} is an archive that is not read.`, "Unpack it, and name the vector file in it.");
  const other = OTHER_FORMATS.find(([start]) => startsWith(start))?.[1];
  if (other) refuse(`${name} is ${other}, which is not read.`, convertHint(name));
  // biome-ignore lint/suspicious/noControlCharactersInRegex: RFC 8142 starts with a record separator.
  if (!/^\s*([{[\x1e]|$)/.test(head))
    refuse(`${name} is not GeoJSON, GeoPackage, Shapefile, FlatGeobuf, GeoParquet or KML.`, convertHint(name));
  return (await import("./geojson.js")).readGeoJson(file, io, warn);
}
