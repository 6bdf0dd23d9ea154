/** Builds the plain-JSON scene of a mosaic. */

import type { Grid } from "../../geo/grid.js";
import { redact } from "../../io/href.js";
import type { ChipLayer } from "../chips/chip.js";
import type { ImageFile, ImageryContext } from "../chips/image-file.js";
import { nameCommonFolder } from "../chips/names.js";
import { unionWindows } from "../footprints.js";
import type { RasterLevel, SampleType } from "../raster.js";
import { maskEachFile } from "../read/masks.js";
import type { Layer, LayerFile, Scene } from "../scene.js";
import type { Mosaic } from "./mosaic.js";

export function buildScene(mosaic: Mosaic, context: ImageryContext): Scene {
  const chips = mosaic.members.map(({ chip }) => chip);
  const [first] = chips;
  const finest = first.parts.findIndex(({ file }) => file.grid === first.grid);
  const largest = (side: "width" | "height") => chips.reduce((most, { grid }) => Math.max(most, grid[side]), 0);
  return {
    name: chips.length === 1 ? first.name : (first.collection ?? nameCommonFolder(chips.map(({ href }) => href))),
    grid: mosaic.grids[finest],
    layers: maskEachFile(first.parts.map((_, id) => buildLayer(mosaic, id, context))),
    bands: first.bands,
    chip: { width: largest("width"), height: largest("height") },
  };
}

/** The layer whose grid is the scene's. */
export function findFinestLayer({ grid, layers }: Scene): Layer {
  return layers.find((layer) => layer.grid.transform.every((term, i) => term === grid.transform[i])) ?? layers[0];
}

const encodeNodata = ({ nodata }: ChipLayer) =>
  nodata === undefined || Number.isFinite(nodata) ? nodata : String(nodata);

function buildLayer({ members, grids }: Mosaic, id: number, context: ImageryContext): Layer {
  const chipLayers = members.map(({ chip }) => chip.parts[id]);
  const sources = chipLayers.map(({ file }) => file);
  const [{ file: first, bands, date, maskValues }] = chipLayers;
  const corner = unionWindows(members.map(({ windows }) => windows[id]));
  const files = members.map(({ chip, windows }, i): LayerFile => {
    const { href, argument, version, sidecars } = sources[i];
    const window = { ...windows[id], x: windows[id].x - corner.x, y: windows[id].y - corner.y };
    const nodata = encodeNodata(chipLayers[i]);
    return { href, name: chip.name, argument, version, window, bands: chipLayers[i].bands, nodata, sidecars };
  });
  return {
    id,
    grid: grids[id],
    type: widestType(sources, context),
    bandCount: maskValues ? 0 : bands.length,
    date,
    levels: files.length === 1 ? first.levels : sharedLevels(grids[id], sources, files),
    files: first.tiles ? [] : files,
    tiles: first.tiles && { ...first.tiles, bands, nodata: encodeNodata(chipLayers[0]) },
    maskValues,
  };
}

function widestType(files: ImageFile[], { warn }: ImageryContext): SampleType {
  const [first] = files;
  const other = files.find(({ type }) => type !== first.type);
  if (!other) return first.type;
  const wide = [...new Set(files.map(({ type }) => type))].filter((type) => type !== "uint8");
  warn(
    `${redact(first.href)} holds ${first.type} and ${redact(other.href)} holds ${other.type}. ` +
      "They are read as one mosaic, with their values as they are.",
    "types",
  );
  return wide.length === 1 ? wide[0] : "float32";
}

/** A mosaic has those overviews that all its files have, and in which each still lies on whole pixels. */
function sharedLevels(grid: Grid, sources: ImageFile[], files: LayerFile[]): RasterLevel[] {
  const levels: RasterLevel[] = [];
  for (const [level, { width, chunk }] of sources[0].levels.entries()) {
    const factor = sources[0].grid.width / width;
    const fits = ({ window }: LayerFile, i: number) => {
      const own = sources[i].levels.at(level);
      const isWhole = window.x % factor === 0 && window.y % factor === 0;
      return own && isWhole && own.width * factor === window.width && own.height * factor === window.height;
    };
    if (!Number.isInteger(factor) || !files.every(fits)) break;
    levels.push({ width: grid.width / factor, height: grid.height / factor, chunk });
  }
  return levels;
}
