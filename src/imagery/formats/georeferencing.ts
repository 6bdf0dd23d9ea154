import { InferError } from "../../errors.js";
import { crsFromGeoKeys, crsFromText, WEB_MERCATOR } from "../../geo/crs.js";
import type { Affine, Size } from "../../geo/grid.js";
import { redact } from "../../io/href.js";
import type { RasterInfo } from "../raster.js";
import { damaged, needsWarping } from "./errors.js";
import { getWorldFileExtensions } from "./extensions.js";
import type { Dataset, FormatInput, ImageFormat } from "./format.js";
import { getFileExtension, stripUrlQuery } from "./sidecars.js";
import { findTileMatrixSet, getTileBounds, XYZ } from "./tile-matrix.js";

type Georeferencing = Pick<RasterInfo, "transform" | "crs" | "crsProblem">;

const MAX_ZOOM = 30;
const IDENTITY: Affine = [1, 0, 0, 0, 1, 0];

/** Software writes the identity for an image that is not georeferenced. */
export function isGeotransform(transform: Affine | undefined): transform is Affine {
  return transform?.some((value, at) => value !== IDENTITY[at]) ?? false;
}

async function readWorldFile({ source, sidecars }: FormatInput, format: ImageFormat): Promise<Affine | undefined> {
  const derived = getWorldFileExtensions(getFileExtension(source.href).toLowerCase());
  const file = await sidecars.text(...new Set([...derived, ...format.worldFiles, ".wld"]));
  if (!file) return undefined;
  // Some locales write decimal commas.
  const numbers = file.text.split(/\s+/, 6).map((word) => Number(word.replace(",", ".")));
  if (numbers.length < 6 || !numbers.every(Number.isFinite))
    throw damaged(file.href, "a world file has six numbers, one to a line, and this one does not");
  // A world file gives the centre of the first pixel.
  const [a, d, b, e, x, y] = numbers;
  return [a, b, x - a / 2 - b / 2, d, e, y - d / 2 - e / 2];
}

/** Georeferences a map tile by a name like OAM-x-y-z.png or a path that ends in z/x/y.png. */
async function fromTileName(input: FormatInput, { width, height }: Size): Promise<Georeferencing | undefined> {
  const path = stripUrlQuery(input.source.href);
  const named = /(?:^|[/\\])OAM-(?<x>\d+)-(?<y>\d+)-(?<z>\d+)\.[^/\\]+$/i.exec(path);
  // Leading zeros or a non-square image suggest folders of dates or photographs instead.
  const nested = /(?<=^|[/\\])(?<z>0|[1-9]\d?)[/\\](?<x>0|[1-9]\d*)[/\\](?<y>0|[1-9]\d*)(@\dx)?(\.\w+)?$/.exec(path);
  const groups = named?.groups ?? (width === height ? nested?.groups : undefined);
  if (!groups) return undefined;
  const [x, y, zoom] = [Number(groups.x), Number(groups.y), Number(groups.z)];
  if (zoom > MAX_ZOOM) return undefined;
  const grid = nested ? await findTileMatrixSet(path.slice(0, nested.index), input.io) : XYZ;
  const tiles = 2 ** zoom;
  // A geodetic grid may have two tiles side by side at zoom 0.
  if (x >= (grid.crs === WEB_MERCATOR ? tiles : 2 * tiles) || y >= tiles) return undefined;
  const [west, , , north] = getTileBounds(grid, [zoom, x, y]);
  const side = grid.span / tiles;
  return { transform: [side / width, 0, west, 0, -side / height, north], crs: grid.crs };
}

async function findCrs({ source, sidecars }: FormatInput, { crs: stated }: Dataset): Promise<Georeferencing> {
  const convert = async (href: string, definition: NonNullable<Dataset["crs"]>): Promise<Georeferencing> => {
    try {
      return { crs: await (typeof definition === "string" ? crsFromText(definition) : crsFromGeoKeys(definition)) };
    } catch (error) {
      // Not yet a failure: the user may have given a CRS to use instead.
      if (!(error instanceof InferError)) throw error;
      return { crsProblem: new InferError("imagery", `${redact(href)}: ${error.message}`, { hint: error.hint }) };
    }
  };
  const own = stated === undefined ? {} : await convert(source.href, stated);
  const prj = own.crs ? undefined : await sidecars.text(".prj");
  return prj ? convert(prj.href, prj.text) : own;
}

/** In GDAL's order: the .aux.xml and the file's own tags, then a world file and .prj. Last, a map tile's name. */
export async function findGeoreferencing(input: FormatInput, format: ImageFormat, dataset: Dataset) {
  const { href } = input.source;
  const transform = isGeotransform(dataset.transform) ? dataset.transform : await readWorldFile(input, format);
  if (transform) {
    const [a, b, , d, e] = transform;
    const area = a * e - b * d;
    if (!transform.every(Number.isFinite) || !Number.isFinite(area) || !Number.isFinite(1 / area))
      throw damaged(href, `its geotransform (${transform.join(", ")}) is degenerate: its pixels have no area`);
    return { transform, ...(await findCrs(input, dataset)) };
  }
  if (dataset.needsWarp) throw needsWarping(href, dataset.needsWarp);
  return (await fromTileName(input, dataset.levels[0])) ?? findCrs(input, dataset);
}
