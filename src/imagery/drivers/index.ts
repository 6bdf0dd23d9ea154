/** The kinds of storage, by the name that a finder gives as a file's `driver`. */
import type { LayerSource } from "../scene.js";
import { CUBES } from "./cubes.js";
import type { SourceDriver } from "./driver.js";
import { FILES } from "./files.js";
import { MEMORY } from "./memory.js";
import { TILE_ARCHIVES } from "./tile-archives.js";
import { TILES } from "./tiles.js";

const DRIVERS: Record<string, SourceDriver> = {
  cubes: CUBES,
  files: FILES,
  memory: MEMORY,
  tiles: TILES,
  "tile-archives": TILE_ARCHIVES,
};

export const getDriver = ({ driver }: Pick<LayerSource, "driver">): SourceDriver => DRIVERS[driver];
