import { ignore } from "../../base/ignore.js";
import { createMemorySource } from "../../io/bytes.js";
import type { ByteSource, Io } from "../../io/io.js";
import { adviseOnAbsence } from "../../io/status.js";
import type { Raster, RasterBand, RasterInfo, RasterRequest } from "../raster.js";
import { createPeek, latin1, toDataView } from "./bytes.js";
import { applyPalette, releaseUnused, toChunk } from "./chunk.js";
import { fileError, unknownFormat } from "./errors.js";
import type { Dataset, DatasetBand, DatasetInfo, FormatInput, ImageFormat, OpenDataset } from "./format.js";
import { parseNodata, readAuxXml } from "./gdal-xml.js";
import { findGeoreferencing, isGeotransform } from "./georeferencing.js";
import { withImplicitOverview } from "./implicit-overview.js";
import { jpeg } from "./jpeg.js";
import { png } from "./png.js";
import { createSidecars } from "./sidecars.js";
import { withMaskFile } from "./tiff/mask.js";
import { tiff } from "./tiff/tiff.js";
import { vrt } from "./vrt/vrt.js";
import { webp } from "./webp.js";

const jpeg2000: ImageFormat = {
  signature: /^(\0\0\0\fjP {2}|\xffO\xffQ)/,
  worldFiles: [".j2w"],
  open: async (input) => (await import("./jpeg2000/jpeg2000.js")).openJpeg2000(input),
};

const FORMATS: ImageFormat[] = [tiff, jpeg, png, webp, jpeg2000];

const SIGNATURE_BYTES = 16;
/** Enough to find the root element of a page or a VRT. */
const DIAGNOSIS_BYTES = 1024;

const PALETTE_BANDS: RasterBand[] = [{ colour: "red" }, { colour: "green" }, { colour: "blue" }];

export interface OpenOptions {
  /** The hrefs of the files beside it. Sidecars are then looked for only among these. */
  siblings?: Set<string>;
  /** Skips the georeferencing, and the sidecars that hold nothing else. */
  pixelsOnly?: boolean;
  /** Skips the check for truncation, for a file that may never be read. */
  headerOnly?: boolean;
  /** Gives a JPEG that has no overview one at half its size. */
  halveJpeg?: boolean;
  /** Gives a paletted band's own values, such as classes, and not their colours. */
  ignorePalette?: boolean;
}

function matchSignature(start: DataView): ImageFormat | undefined {
  const matches = ({ signature }: ImageFormat, bytes = SIGNATURE_BYTES) => signature.test(latin1(start, 0, bytes));
  // A declaration or a comment may come before a VRT's root element.
  return FORMATS.find((format) => matches(format)) ?? (matches(vrt, DIAGNOSIS_BYTES) ? vrt : undefined);
}

/** Whether a file starts as one of the formats that we read. */
export async function isImage(source: ByteSource): Promise<boolean> {
  return matchSignature(toDataView(await source.read(0, SIGNATURE_BYTES))) !== undefined;
}

/** Opens an image of any format that we read, whatever its name says. */
export async function openRaster(href: string, io: Io, options: OpenOptions = {}): Promise<Raster> {
  const source = await io.open(href);
  if (!source) throw fileError(href, "does not exist", adviseOnAbsence(href, "Check the path or address."));
  return openSource(source, io, options);
}

/** Opens an image that is already in memory, such as a map tile, without georeferencing. `href` is for errors. */
export function openRasterBytes(href: string, bytes: Uint8Array, io: Io): Promise<Raster> {
  return openSource(createMemorySource(href, bytes), io, { siblings: new Set(), pixelsOnly: true });
}

/** Applies a dataset's palette, alpha and nodata to what is read of it. */
export function toRaster(source: ByteSource, dataset: Dataset, close: Raster["close"]): Raster {
  const info = toRasterInfo(source, dataset);
  return { info, close, readChunks: (indices, request) => readChunks(dataset, indices, request) };
}

async function openSource(source: ByteSource, io: Io, options: OpenOptions): Promise<Raster> {
  const { dataset: stored, input, format, sidecars, close } = await openDataset(source, io, options);
  try {
    if (options.ignorePalette) stored.palette = undefined;
    const dataset = options.halveJpeg ? withImplicitOverview(stored) : stored;
    const raster = toRaster(source, dataset, close);
    const { info } = raster;
    info.sidecars = sidecars;
    if (!options.pixelsOnly) {
      Object.assign(info, await findGeoreferencing(input, format, dataset));
      if (dataset.listSources) info.sources = await dataset.listSources();
    }
    return raster;
  } catch (error) {
    await close();
    throw error;
  }
}

/** The file's stored values, with its mask and its .aux.xml. `sidecars` are those that affect its pixels. */
async function openDataset(source: ByteSource, io: Io, { siblings, headerOnly }: OpenOptions, depth = 0) {
  const sidecars = createSidecars(source, io, siblings);
  async function openLinked(href: string, siblings: Set<string>): Promise<OpenDataset | undefined> {
    const linked = await io.open(href);
    return linked && openDataset(linked, io, { siblings, headerOnly: true }, depth + 1);
  }
  const input: FormatInput = { source, peek: createPeek(source), sidecars, io, headerOnly, depth, openLinked };
  let own: Dataset | undefined;
  const close = async () => {
    await own?.close?.();
    await Promise.all([source, ...sidecars.opened].map((file) => file.close()));
  };
  try {
    const start = await input.peek(0, Math.min(source.size, DIAGNOSIS_BYTES));
    const format = matchSignature(start);
    if (!format) throw unknownFormat(source.href, latin1(start, 0, DIAGNOSIS_BYTES));
    // Requested early, to save a round trip to a server, and awaited below.
    const auxText = sidecars.text("+.aux.xml");
    auxText.catch(ignore);
    own = await format.open(input);
    const dataset = await withMaskFile(own, input);
    const auxFile = await auxText;
    const aux = auxFile && readAuxXml(auxFile.href, auxFile.text);
    if (aux) applyAuxXml(dataset, aux);
    const hrefs = sidecars.opened.map((file) => file.href);
    if (aux && changesPixels(aux)) hrefs.push(auxFile.href);
    return { dataset, input, format, sidecars: hrefs, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** An .aux.xml overrides the file's own metadata, as in GDAL. */
function applyAuxXml(dataset: Dataset, aux: DatasetInfo): void {
  for (const [index, band] of dataset.bands.entries()) Object.assign(band, aux.bands[index]);
  if (aux.metadata) dataset.metadata = { ...dataset.metadata, ...aux.metadata };
  if (isGeotransform(aux.transform)) dataset.transform = aux.transform;
  // Control points were added because the file's own geotransform was wrong.
  else if (aux.needsWarp === "control points") dataset.transform = undefined;
  if (aux.crs) dataset.crs = aux.crs;
  if (aux.needsWarp) dataset.needsWarp = aux.needsWarp;
  if (aux.palette && dataset.bands.length === 1) dataset.palette = aux.palette;
}

function changesPixels({ bands, palette, metadata }: DatasetInfo): boolean {
  const setsBands = bands.some(({ classNames: _, ...band }) => Object.keys(band).length > 0);
  return setsBands || palette !== undefined || metadata?.NODATA_VALUES !== undefined;
}

/** Each band's nodata value. GDAL's NODATA_VALUES item gives them all at once. */
function getNodata({ bands, metadata }: Dataset): DatasetBand["nodata"][] {
  const colour = metadata?.NODATA_VALUES?.split(/\s+/);
  return colour?.length === bands.length ? colour.map(parseNodata) : bands.map((band) => band.nodata);
}

const withoutNodata = ({ nodata: _, ...band }: DatasetBand): RasterBand => band;

function toRasterInfo({ href, size, version }: ByteSource, dataset: Dataset): RasterInfo {
  const { type, isFloat, levels, metadata, palette } = dataset;
  if (palette) return { href, size, version, levels, metadata, type: "uint8", bands: PALETTE_BANDS };
  const bands = dataset.bands.map((band) => ("nodata" in band ? withoutNodata(band) : band));
  const [nodata, ...others] = new Set(getNodata(dataset));
  const shared = others.length === 0 ? nodata : undefined;
  return { href, size, version, levels, metadata, type, isFloat, bands, nodata: shared };
}

async function readChunks(dataset: Dataset, indices: number[], request: RasterRequest) {
  const { palette } = dataset;
  const bands = palette ? [0] : request.bands;
  const own = getNodata(dataset);
  const nodata = bands.map((band) => request.nodata ?? own[band]);
  const alpha = dataset.bands.findLastIndex((band) => band.colour === "alpha");
  const masking = alpha >= 0 && !bands.includes(alpha);

  const decoded = await dataset.decode(request.level, indices, masking ? [...bands, alpha] : bands);
  return decoded.map((raw) => {
    if (masking && raw.planes) raw.masks.push(...raw.planes.splice(bands.length));
    const chunk = palette
      ? toChunk(applyPalette(raw, palette, request.bands, nodata[0]))
      : toChunk(raw, nodata.every((value) => value !== undefined) ? nodata : undefined);
    releaseUnused(raw, chunk);
    return chunk;
  });
}
