/** What band matching is asked, and what it answers. */
import type { Options } from "../../options.js";
import type { MaskRule } from "../mask-rule.js";
import type { RasterBand } from "../raster.js";
import type { ImageryRequest, WantedBand } from "../scene.js";
import { listMaskBands, type MaskBand } from "./mask-bands.js";
import { type BandIdentity, hasDefaultNames, identifyBand, inferSensor, toNameKey } from "./names.js";
import { findSensorInText, type Sensor } from "./sensors.js";

export type FileBand = RasterBand & { commonName?: string; wavelength?: number };

/** What band matching needs to know of a file, which a STAC item can tell without it being opened. */
export interface BandFile {
  href: string;
  /** Its name without the extension, or its asset's key. */
  stem: string;
  bands: FileBand[];
  sensor?: Sensor;
}

export interface SelectedBand<T = BandFile> {
  file: T;
  /** From 0. */
  index: number;
}

/** The bands to find among the files of one footprint. */
export interface BandQuery extends Pick<ImageryRequest, "onBandChoice"> {
  bands: (WantedBand & BandIdentity)[];
  dates: number;
  /** The sensor that the model was made for, as far as its item shows. */
  sensor?: Sensor;
  /** Whether the model's bands are merely b1 to bN, which means the file's bands in file order. */
  wantsFileOrder: boolean;
  /** The value of --bands, from 1. */
  numbers?: number[];
  masks: MaskBand[];
  /** The names that mark a file as one of these bands. */
  sought: Set<string>;
}

export interface BandSelection<T> {
  /** Date by date. */
  bands: SelectedBand<T>[];
  mask?: SelectedBand<T> & { rule: MaskRule };
  /** A warning, when the choice rests on a guess. */
  warning?: string;
}

export function createBandQuery(request: ImageryRequest, options: Pick<Options, "bands" | "mask">): BandQuery {
  const { bands, dates, platform = "", onBandChoice } = request;
  const sensor = inferSensor(bands, findSensorInText(platform));
  const identified = bands.map((band) => ({ ...band, ...identifyBand(band.name, band.commonName, sensor) }));
  const masks = listMaskBands(options.mask);
  const wantsFileOrder = hasDefaultNames(bands) && !identified.some(({ certain }) => certain);
  const sought = listSought(identified, masks);
  return { bands: identified, dates, sensor, wantsFileOrder, numbers: options.bands, masks, sought, onBandChoice };
}

export function listSought(bands: BandQuery["bands"], masks: MaskBand[]): Set<string> {
  return new Set([...bands.map(({ key }) => key ?? ""), ...masks.map(({ name }) => toNameKey(name))].filter(isWordy));
}

/** A number or a lone letter in a file's name is more likely to count chips than to name a band. */
const isWordy = (key: string) => key.length > 1 && /\D/.test(key);
