import type { Grid, Size, Window } from "../geo/grid.js";
import type { Path } from "../geometry/plane.js";
import type { MaskRule } from "./mask-rule.js";
import type { Pixels, RasterLevel, SampleType } from "./raster.js";

/** A band that a model wants. */
export interface WantedBand {
  name?: string;
  commonName?: string;
  /** Set when the model declares its encoding, to which the imagery's values are then converted. */
  scale?: number;
  offset?: number;
}

/** The imagery's bands as --bands counts them, and which of them feed the model. */
export interface BandChoice {
  names: string[];
  /** From 1. Undefined where --bands cannot name them, as for an item's visual asset. */
  numbers?: number[];
}

/** What a run wants of its imagery. */
export interface ImageryRequest {
  /** For one date. */
  bands: WantedBand[];
  dates: number;
  /** The satellites and instruments that the model was made for, which say what its band numbers mean. */
  platform?: string;
  /** Whether a footprint in degrees meets a polygon of --aoi, of which the options have only the bounds. */
  touchesAoi?(rings: Path[]): boolean;
  /** Told each time that the model's bands are found among some files. */
  onBandChoice?(choice: BandChoice): void;
}

/** One member of a mosaic: an image file, or whatever its driver takes for one. */
export interface LayerFile {
  href: string;
  /** What else its driver needs to open it, as plain JSON: a variable and a time index, or a zoom level. */
  params?: unknown;
  /** What features found on it give as their `source`. */
  name: string;
  /** The imagery argument that it came from, redacted, for messages. */
  argument?: string;
  /** Its size, and its time or ETag: what resuming compares. */
  version: string;
  /** When it was acquired, in ISO 8601: a date, or a date and time. */
  time?: string;
  /** Those of its chip. */
  span?: [start: string, end: string];
  cloudCover?: number;
  item?: string;
  /** Where it lies on the layer's grid. */
  window: Window;
  /** The file's bands, from 0, in the layer's order. */
  bands: number[];
  /** Instead of the file's own. Text stands for what JSON has no number for: NaN and the infinities. */
  nodata?: number | string;
  /** What --harmonize takes off each of `bands`. */
  subtract?: number[];
  /** The sidecars that affect its pixels, so that no others are looked for. */
  sidecars?: string[];
  /** The files that a VRT takes its pixels from, or the zip that holds it. Only the plan has them. */
  sources?: string[];
  /** Where files overlap, each has its own mask in place of a mask layer, so that a later file fills its gaps. */
  mask?: { file: LayerFile; values: MaskRule };
  /** Set in a composite, where each "file" is a scene, and `window` only its bounds. */
  member?: CompositeMember;
}

/** What one scene gives to a layer of a composite. Its layers have their own grids, in any CRS. */
export interface CompositeMember {
  layers: Layer[];
  /** For each band of the composite's layer: where it is in `layers`, and how its values are converted. */
  bands: { layer: number; index: number; gain: number; bias: number }[];
  mask?: Layer;
}

export type CompositeMethod = "first" | "median";

export interface Composite {
  method: CompositeMethod;
  /** The type of its scenes' values, once they are converted. */
  storedType: SampleType;
  /** What the run reads of the layer, and so all that is computed. */
  extent?: Window;
  /** What one block reads of it, and so all that its worker keeps. */
  block?: Window;
}

/** Where a layer's pixels are stored. Outside this folder, ask through layers.ts. */
export interface LayerSource {
  /** A name in drivers/index.ts. */
  driver: string;
  /** In path order: the first valid pixel wins. */
  files: LayerFile[];
}

/** A file or URL that pixels depend on. Resuming compares them, and no output may overwrite one. */
export interface SourceInput {
  href: string;
  /** Undefined where planning did not note it, as for a sidecar: it is then the file's current version. */
  version?: string;
  /** Whether it belongs to a file's own `mask`. */
  isFileMask?: boolean;
}

/** A layer of an earlier scene, whose valid pixels take precedence where the two overlap. */
export interface Occluder {
  /** Its bounds, on the grid of the occluded layer. */
  window: Window;
  layer: Layer;
}

/** Bands that lie on one grid and come from the same files. A pixel that one layer misses is missing in all. */
export interface Layer {
  /** Its position in the scene's `layers`. */
  id: number;
  grid: Grid;
  type: SampleType;
  /** Zero for a layer that only masks. */
  bandCount: number;
  /** Which of the model's dates it feeds, from 0. Undefined for a file of --band, which feeds them all. */
  date?: number;
  /** The `time` of its first file, if all were acquired on that day. */
  time?: string;
  /** Finest first. Each covers the grid's whole extent. */
  levels: RasterLevel[];
  source: LayerSource;
  /** For a layer that only masks: the values of its one band that mark missing pixels. */
  maskValues?: MaskRule;
  hiddenBy?: Occluder[];
  composite?: Composite;
}

/** Where one of the model's bands comes from. */
export interface SceneBand {
  layer: number;
  /** Its position in that layer's pixels. */
  index: number;
  /** For messages: "band 3 (red)". */
  label: string;
  /** Its centre in micrometres: as the imagery states it, and as is usual for such a band. */
  wavelength?: number;
  usualWavelength?: number;
  scale?: number;
  offset?: number;
}

/** What is tiled as one image: a file, a mosaic or a band stack. Plain JSON. Its layers share CRS and rotation. */
export interface Scene {
  name: string;
  /** The grid of the finest band. */
  grid: Grid;
  layers: Layer[];
  /** The wanted bands of the first date, then those of the second, and so on. */
  bands: SceneBand[];
  /** For messages: the argument or the --datetime of each date, where they are given apart. */
  dateSources?: string[];
  /** The largest file, in pixels of `grid`. */
  chip: Size;
}

export interface ReadRequest {
  layer: Layer;
  level: number;
  window: Window;
}

/** Reads layers, with a bounded pool of open files and a bounded cache of decoded chunks. */
export interface LayerReader {
  /**
   * `window` lies inside the level. `into` has room for the pixels, and is where they go when it is given.
   * Undefined stands for a window with nothing present.
   */
  read(layer: Layer, level: number, window: Window, into?: Uint8Array): Promise<Pixels | undefined>;
  /** Fetches in parallel what later reads will need, as far as the cache holds it. Errors are left for those reads. */
  prefetch(requests: ReadRequest[]): Promise<void>;
  /** Announces a block's reads, which decides how much of a wide strip is cached. */
  expect(requests: ReadRequest[]): void;
  /** Ends a block's reads. Gives the z/x/y of the map tiles there that their server refused, or sent empty. */
  finish(requests: ReadRequest[]): Promise<string[]>;
  close(): Promise<void>;
}
