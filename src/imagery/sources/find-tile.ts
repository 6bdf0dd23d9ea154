/** Finds any one map tile of an area. It gives the size and bands of all, and proves the template right. */
import { mapConcurrently } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { intersect, listCells, type Window } from "../../geo/grid.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { isDenied } from "../../io/status.js";
import { decodeMapTile, fetchMapTile, formatTileUrl } from "../drivers/tiles.js";
import type { RasterInfo } from "../raster.js";

/** At most this many tiles along each side are tried at one zoom. */
const PROBES_ACROSS = 16;
const PROBES_AT_ONCE = 8;
/** For the search down from a lower zoom. */
const MAX_DESCENT_PROBES = 1024;

type TileXY = [x: number, y: number];
type TileProbe = (zoom: number, tile: TileXY) => Promise<RasterInfo | undefined>;

export async function findSampleTile(template: string, zoom: number, range: Window, io: Io): Promise<RasterInfo> {
  let refusal: unknown;
  const probe: TileProbe = async (level, tile) => {
    const url = formatTileUrl(template, level, ...tile);
    const bytes = await fetchMapTile(url, io).catch((error) => {
      if (!isDenied(error)) throw error;
      refusal ??= error;
      return undefined;
    });
    const raster = await decodeMapTile(url, bytes, io);
    await raster?.close();
    return raster?.info;
  };

  const tiles = spreadOver(range);
  for (let start = 0, end = 1; start < tiles.length; start = end, end += PROBES_AT_ONCE) {
    const found = (await mapConcurrently(tiles.slice(start, end), (tile) => probe(zoom, tile))).find(Boolean);
    if (found) return found;
  }
  const isAll = tiles.length === range.width * range.height;
  const found = isAll ? undefined : await descend(probe, zoom, range);
  if (found) return found;
  if (refusal) throw refusal;
  const example = redact(formatTileUrl(template, zoom, ...tiles[0]));
  const tried = `${tiles.length} tiles ${isAll ? "of" : "that were tried across"} the area`;
  throw new InferError("imagery", `None of the ${tried} exists, such as ${example}.`, {
    hint: "Check --bbox and --zoom. A TMS server needs {-y} in place of {y}.",
  });
}

/** From the middle outwards. */
function spreadOver(range: Window): TileXY[] {
  const [across, down] = [Math.min(range.width, PROBES_ACROSS), Math.min(range.height, PROBES_ACROSS)];
  const distance = ([column, row]: TileXY) => Math.hypot(column + 0.5 - across / 2, row + 0.5 - down / 2);
  return listCells({ x: 0, y: 0, width: across, height: down }, { width: 1, height: 1 })
    .sort((a, b) => distance(a) - distance(b))
    .map(([column, row]) => [
      range.x + Math.floor(((column + 0.5) * range.width) / across),
      range.y + Math.floor(((row + 0.5) * range.height) / down),
    ]);
}

/** A small survey in a large area slips between the probes, but the tiles of lower zooms lead to it. */
function descend(probe: TileProbe, zoom: number, range: Window): Promise<RasterInfo | undefined> {
  let probesLeft = MAX_DESCENT_PROBES;
  async function search(part: Window, above: number): Promise<RasterInfo | undefined> {
    const side = 2 ** above;
    const tiles = listCells(part, { width: side, height: side }).slice(0, probesLeft);
    probesLeft -= tiles.length;
    const answers = await mapConcurrently(tiles, (tile) => probe(zoom - above, tile));
    if (above === 0) return answers.find(Boolean);
    for (const [x, y] of tiles.filter((_, i) => answers[i])) {
      const under = intersect({ x: x * side, y: y * side, width: side, height: side }, range);
      const found = under && (await search(under, above - 1));
      if (found) return found;
    }
    return undefined;
  }
  return search(range, Math.ceil(Math.log2(Math.max(range.width, range.height) / PROBES_ACROSS)));
}
