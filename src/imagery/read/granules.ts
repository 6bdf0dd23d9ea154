/** Granules: the files or map tiles that a read touches, in one form. */

import { InferError } from "../../errors.js";
import { intersect, type Window } from "../../geo/grid.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { formatFileVersion } from "../chips/image-file.js";
import { listCells } from "../footprints.js";
import { openRaster } from "../formats/open.js";
import { findFiles } from "../narrow.js";
import type { Raster, RasterInfo } from "../raster.js";
import type { Layer, LayerFile, ReadRequest } from "../scene.js";
import { withMask } from "./masks.js";
import type { Openable } from "./open-files.js";
import type { TileFetcher } from "./refused-tiles.js";
import { formatTileUrl, matchTileBands } from "./tile.js";

export interface Granule extends Openable {
  /** Where it lies, in the level's pixels. */
  place: Window;
  bands(info: RasterInfo): number[];
  nodata?: number;
  /** A map tile's z/x/y, which unlike its URL holds no secret. */
  tile?: string;
}

const parseNodata = ({ nodata }: Pick<LayerFile, "nodata">) => (nodata === undefined ? undefined : Number(nodata));

/** In path order. */
export function findGranules({ layer, level, window }: ReadRequest, io: Io, fetcher: TileFetcher): Granule[] {
  if (layer.tiles) return findTiles(layer.tiles, window, fetcher);
  const scaleX = layer.levels[level].width / layer.grid.width;
  const scaleY = layer.levels[level].height / layer.grid.height;
  const toLevel = ({ x, y, width, height }: Window) => ({
    x: Math.round(x * scaleX),
    y: Math.round(y * scaleY),
    width: Math.round(width * scaleX),
    height: Math.round(height * scaleY),
  });
  const { x, y, width, height } = window;
  return findFiles(layer, { x: x / scaleX, y: y / scaleY, width: width / scaleX, height: height / scaleY })
    .map((file) => ({
      key: `${file.version} ${file.href}`,
      place: toLevel(file.window),
      open: () => reopenMasked(file, io),
      bands: () => file.bands,
      nodata: parseNodata(file),
    }))
    .filter(({ place }) => intersect(place, window));
}

async function reopenMasked(file: LayerFile, io: Io): Promise<Raster> {
  const raster = await reopen(file, io);
  if (!file.mask) return raster;
  try {
    return withMask(raster, await reopen(file.mask.file, io), file.mask);
  } catch (error) {
    await raster.close();
    throw error;
  }
}

async function reopen({ href, version, sidecars }: LayerFile, io: Io): Promise<Raster> {
  const raster = await openRaster(href, io, { pixelsOnly: true, siblings: sidecars && new Set(sidecars) });
  if (formatFileVersion(raster.info) === version) return raster;
  await raster.close();
  throw new InferError("imagery", `${redact(href)} has changed since the run began.`, {
    hint: "Run again when nothing is writing to it.",
  });
}

function findTiles(tiles: NonNullable<Layer["tiles"]>, window: Window, fetcher: TileFetcher): Granule[] {
  const { template, zoom, size } = tiles;
  return listCells(window, { width: size, height: size }).map(([column, row]) => {
    const url = formatTileUrl(template, zoom, tiles.x + column, tiles.y + row);
    return {
      key: url,
      tile: formatTileUrl("{z}/{x}/{y}", zoom, tiles.x + column, tiles.y + row),
      place: { x: column * size, y: row * size, width: size, height: size },
      open: () => fetcher.open(url, tiles.sample),
      bands: (info) => matchTileBands(info, tiles),
      nodata: parseNodata(tiles),
    };
  });
}
