// GDAL's two XML dialects: the .aux.xml (PAM) sidecar, and the GDAL_METADATA tag of a TIFF.
import type { Affine } from "../../geo/grid.js";
import type { RasterBand } from "../raster.js";
import { type Band, type Description, fromPixelCentres, MAX_BANDS } from "./format.js";
import { damaged } from "./refuse.js";
import { attribute, type Element, elements, plain, stripComments, textOf } from "./xml.js";

/** A nodata value as C libraries print it. */
export function parseNodata(text: string): number | undefined {
  if (/nan|#ind/i.test(text)) return Number.NaN;
  if (/inf/i.test(text)) return text.includes("-") ? -Infinity : Infinity;
  const value = Number.parseFloat(text.replace(",", "."));
  return Number.isNaN(value) ? undefined : value;
}

const COLOURS = new Map<string, RasterBand["colour"]>([
  ["red", "red"],
  ["green", "green"],
  ["blue", "blue"],
  ["gray", "grey"],
  ["alpha", "alpha"],
]);

/** GDAL's colour interpretations that are also common band names. */
const SPECTRAL = /^(pan|coastal|yellow|rededge|nir)$/;

/** Sets one property of a band. A colour interpretation such as "Undefined" clears the band's colour. */
function describeBand(band: Band, role: string, text: string): void {
  const number = Number.parseFloat(text);
  if (role === "description") band.name = text;
  else if ((role === "scale" || role === "offset") && Number.isFinite(number)) band[role] = number;
  else if (role === "nodatavalue") band.nodata = parseNodata(text);
  else if (role === "colorinterp") {
    const interpretation = text.toLowerCase();
    band.colour = COLOURS.get(interpretation);
    if (SPECTRAL.test(interpretation)) band.name ??= interpretation;
  }
}

/** Reads a TIFF's GDAL_METADATA tag into its bands, and returns the dataset-level items. */
export function readMetadataTag(xml: string, bands: Band[]): Record<string, string> | undefined {
  const items: [string, string][] = [];
  for (const item of elements(stripComments(xml), "Item")) {
    const sample = attribute(item, "sample");
    // GDAL escapes these values twice.
    const text = plain(plain(item.content));
    const band = bands[Number(sample)];
    if (band && text) describeBand(band, attribute(item, "role")?.toLowerCase() ?? "", text);
    else if (sample === undefined && !attribute(item, "domain")) items.push([attribute(item, "name") ?? "", text]);
  }
  return items.length > 0 ? Object.fromEntries(items) : undefined;
}

function readTransform(href: string, text: string): Affine {
  const numbers = text.split(",").map(Number);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite))
    throw damaged(href, "its GeoTransform is not six numbers");
  const [c, a, b, f, d, e] = numbers;
  return [a, b, c, d, e, f];
}

/** ArcGIS's first-order polynomial. It counts from the first pixel's centre, and its rows go up. */
function readCoefficients(xml: string): Affine | undefined {
  const [x, y] = ["CoeffX", "CoeffY"].map((name) =>
    elements(elements(xml, name)[0]?.content ?? "", "Double").map(({ content }) => Number.parseFloat(content)),
  );
  if (textOf(xml, "PolynomialOrder") !== "1" || x.length !== 3 || y.length !== 3) return undefined;
  return fromPixelCentres([x[1], 0 - x[2], x[0], y[1], 0 - y[2], y[0]]);
}

function readPalette(xml: string): Uint8Array | undefined {
  const entries = elements(elements(xml, "ColorTable")[0]?.content ?? "", "Entry");
  const channels = (entry: Element) => ["c1", "c2", "c3", "c4"].map((name) => Number(attribute(entry, name) ?? 255));
  return entries.length > 0 ? Uint8Array.from(entries.flatMap(channels)) : undefined;
}

const BAND_ELEMENTS = ["Description", "Scale", "Offset", "NoDataValue", "ColorInterp"];
/** Most sidecars have only statistics and structure in their bands. */
const SAYS_OF_BANDS = new RegExp(`<(${BAND_ELEMENTS.join("|")}|ColorTable)`);

/** Reads an .aux.xml. Its list of bands is sparse. */
export function readAuxXml(href: string, text: string): Description {
  const document = stripComments(text);
  // ArcGIS 9 writes only the georeferencing.
  const [root] = elements(document, document.includes("<PAMDataset") ? "PAMDataset" : "GeodataXform");
  if (!root) throw damaged(href, "it has no complete PAMDataset element");
  const xml = root.content;
  const description: Description = { bands: [] };

  for (const element of SAYS_OF_BANDS.test(xml) ? elements(xml, "PAMRasterBand") : []) {
    const band: Band = {};
    for (const name of BAND_ELEMENTS) {
      const value = textOf(element.content, name);
      if (value) describeBand(band, name.toLowerCase(), value);
    }
    const index = Number(attribute(element, "band")) - 1;
    if (index < MAX_BANDS && Object.keys(band).length > 0) description.bands[index] = band;
    if (index === 0) description.palette = readPalette(element.content);
  }

  // Bands have metadata too.
  const bandsStart = xml.indexOf("<PAMRasterBand");
  const own = bandsStart < 0 ? xml : xml.slice(0, bandsStart);
  for (const metadata of elements(own, "Metadata")) {
    const domain = attribute(metadata, "domain");
    if (domain === "RPC") description.warp = "RPCs";
    if (domain) continue;
    const items = elements(metadata.content, "MDI");
    description.metadata = Object.fromEntries(items.map((item) => [attribute(item, "key"), plain(item.content)]));
  }

  // ArcGIS writes the CRS, control points and coefficients in elements of its own.
  const esri = elements(document, "GeodataXform")[0]?.content ?? own;
  description.crs = textOf(xml, "SRS") ?? textOf(esri, "WKT");
  const hasControlPoints = elements(xml, "GCP").length > 0 || textOf(esri, "SourceGCPs") !== undefined;
  if (hasControlPoints) description.warp = "control points";
  const transform = textOf(xml, "GeoTransform");
  if (transform) description.transform = readTransform(href, transform);
  // With control points, the coefficients are relative to the earlier georeferencing. GDAL ignores them too.
  else if (!hasControlPoints) description.transform = readCoefficients(esri);
  return description;
}
