import type { Grid, Size, Window } from "../geo/grid.js";
import type { Level, Pixels, SampleType } from "./raster.js";

/** A band that a model wants. */
export interface WantedBand {
  name?: string;
  commonName?: string;
}

/** What a run wants of its imagery. */
export interface ImageryRequest {
  /** For one date. */
  bands: WantedBand[];
  dates: number;
}

/** One file of a mosaic. */
export interface LayerFile {
  href: string;
  /** Its size, and its time or ETag: what resuming compares. */
  version: string;
  /** Where it lies on the layer's grid. */
  window: Window;
  /** The file's bands, from 0, in the layer's order. */
  bands: number[];
}

/** Bands that lie on one grid and come from the same files. */
export interface Layer {
  grid: Grid;
  type: SampleType;
  /** Zero for a layer that only masks. */
  bandCount: number;
  date: number;
  /** Finest first. Each covers the grid's whole ground. */
  levels: Level[];
  /** In path order: the first valid pixel wins. */
  files: LayerFile[];
}

/** Where one of the model's bands comes from. */
export interface SceneBand {
  layer: number;
  /** Its position in that layer's pixels. */
  index: number;
  /** For people: "band 3 (red)". */
  label: string;
  scale?: number;
  offset?: number;
}

/** Ground that tiles see as one image. Plain JSON. All its layers share a CRS and a rotation. */
export interface Scene {
  name: string;
  /** The grid of the finest band. */
  grid: Grid;
  layers: Layer[];
  /** The wanted bands of the first date, then those of the second, and so on. */
  bands: SceneBand[];
  /** The largest file, in pixels of `grid`. */
  chip: Size;
}

/** Reads layers, keeping a bounded number of files open and of decoded chunks at hand. */
export interface Reader {
  /** `window` lies inside the level. `into` has room for the pixels, and is where they go when it is given. */
  read(layer: Layer, level: number, window: Window, into?: Uint8Array): Promise<Pixels>;
  close(): Promise<void>;
}
