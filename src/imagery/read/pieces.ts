/** Granules: the files or map tiles that a read touches, in one form. */
import { redact } from "../../assets/href.js";
import type { Io } from "../../assets/io.js";
import { InferError } from "../../errors.js";
import { intersect, type Window } from "../../geo/grid.js";
import { versionOf } from "../chips/image-file.js";
import { cellsIn } from "../footprints.js";
import { openRaster } from "../formats/open.js";
import { filesIn } from "../narrow.js";
import type { Raster, RasterInfo } from "../raster.js";
import type { Layer, LayerFile, ReadRequest } from "../scene.js";
import { masked } from "./masks.js";
import type { Openable } from "./open-files.js";
import type { TileFetcher } from "./refused-tiles.js";
import { bandsOfTile, tileUrl } from "./tile.js";

export interface Piece extends Openable {
  /** Where it lies, in the level's pixels. */
  place: Window;
  bands(info: RasterInfo): number[];
  nodata?: number;
  /** A map tile's z/x/y, which unlike its URL holds no secret. */
  tile?: string;
}

const nodataOf = ({ nodata }: Pick<LayerFile, "nodata">) => (nodata === undefined ? undefined : Number(nodata));

/** In path order. */
export function piecesOf({ layer, level, window }: ReadRequest, io: Io, fetcher: TileFetcher): Piece[] {
  if (layer.tiles) return tilesOf(layer.tiles, window, fetcher);
  const scaleX = layer.levels[level].width / layer.grid.width;
  const scaleY = layer.levels[level].height / layer.grid.height;
  const toLevel = ({ x, y, width, height }: Window) => ({
    x: Math.round(x * scaleX),
    y: Math.round(y * scaleY),
    width: Math.round(width * scaleX),
    height: Math.round(height * scaleY),
  });
  const { x, y, width, height } = window;
  return filesIn(layer, { x: x / scaleX, y: y / scaleY, width: width / scaleX, height: height / scaleY })
    .map((file) => ({
      key: `${file.version} ${file.href}`,
      place: toLevel(file.window),
      open: () => reopenMasked(file, io),
      bands: () => file.bands,
      nodata: nodataOf(file),
    }))
    .filter(({ place }) => intersect(place, window));
}

async function reopenMasked(file: LayerFile, io: Io): Promise<Raster> {
  const raster = await reopen(file, io);
  if (!file.mask) return raster;
  try {
    return masked(raster, await reopen(file.mask.file, io), file.mask);
  } catch (error) {
    await raster.close();
    throw error;
  }
}

async function reopen({ href, version, sidecars }: LayerFile, io: Io): Promise<Raster> {
  const raster = await openRaster(href, io, { pixelsOnly: true, siblings: sidecars && new Set(sidecars) });
  if (versionOf(raster.info) === version) return raster;
  await raster.close();
  throw new InferError("imagery", `${redact(href)} has changed since the run began.`, {
    hint: "Run again when nothing is writing to it.",
  });
}

function tilesOf(tiles: NonNullable<Layer["tiles"]>, window: Window, fetcher: TileFetcher): Piece[] {
  const { template, zoom, size } = tiles;
  return cellsIn(window, { width: size, height: size }).map(([column, row]) => {
    const url = tileUrl(template, zoom, tiles.x + column, tiles.y + row);
    return {
      key: url,
      tile: tileUrl("{z}/{x}/{y}", zoom, tiles.x + column, tiles.y + row),
      place: { x: column * size, y: row * size, width: size, height: size },
      open: () => fetcher.open(url, tiles.sample),
      bands: (info) => bandsOfTile(info, tiles),
      nodata: nodataOf(tiles),
    };
  });
}
