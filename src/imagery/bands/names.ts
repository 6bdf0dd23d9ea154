/** What the names of bands mean. */
import type { WantedBand } from "../scene.js";
import { findSensorInText, SENSORS, type Sensor } from "./sensors.js";

/** A band's names, reduced to what can be compared. */
export interface BandIdentity {
  /** Its own name: "b4" for B04, SR_B4 and "B04 - red". */
  key?: string;
  /** Its STAC common name, such as "nir". */
  meaning?: string;
  /** The common name that its item gives it, which its own name may have overruled. */
  listed?: string;
  /** Whether the meaning was stated, or follows from a known sensor, rather than assumed. */
  certain: boolean;
  /** Whether the meaning rests on a number alone, whose sensor is not known for sure. */
  guessed?: boolean;
  sensor?: Sensor;
}

type BandNames = Pick<WantedBand, "name" | "commonName">;

const SYNONYMS = new Map(
  Object.entries({
    coastal: ["coastalaerosol"],
    green05: ["greeni"],
    nir: ["nearinfrared", "nir1", "nirbroad"],
    nir08: ["nirnarrow", "narrownir"],
    nir09: ["watervapor", "watervapour"],
    pan: ["panchromatic"],
    rededge1: ["rededge071"],
    rededge2: ["rededge075"],
    rededge3: ["rededge078"],
    swir16: ["swir1"],
    swir22: ["swir2"],
  }).flatMap(([meaning, names]) => names.map((name) => [toNameKey(name), meaning] as const)),
);
const COMMON_NAMES = new Map([
  ...Object.values(SENSORS).flatMap(({ bands }) => [...bands.values()].map((name) => [toNameKey(name), name] as const)),
  ...["vv", "vh", "hh", "hv"].map((name) => [name, name] as const),
  ...SYNONYMS,
]);
/** Too short to be trusted in a file's name. */
const INITIALS = new Map(Object.entries({ r: "red", g: "green", b: "blue" }));
/** The other layers that come with a satellite's bands. */
const PRODUCTS = new Set(["scl", "aot", "wvp", "tci", "rgb", "qapixel", "fmask"]);

const BAND_NUMBER = /^b(\d\d?|8a|3[nb])$/;
const VIIRS_NUMBER = /^[im]\d\d?$/;
/** As in Nadir_Reflectance_Band1. "Band 1" alone is what programs call any first band. */
const SPELLED_NUMBER = /(?<=(?:reflectance|sr|toa|vnir|swir|tir)_b)and(?=\d)/i;
const MAX_WORDS_IN_NAME = 3;

export function splitWords(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** A name without its case, punctuation and leading zeros. */
export function toNameKey(name: string): string {
  return splitWords(name)
    .join("")
    .replace(/(?<!\d)0+(?=\d)/g, "");
}

const isBandNumber = (key: string, sensor?: Sensor) =>
  BAND_NUMBER.test(key) || (sensor === "viirs" && VIIRS_NUMBER.test(key));

const splitName = (name = "") => splitWords(name.replace(SPELLED_NUMBER, ""));

/** Whether the names are just b1 to bN in order, the default that programs give to unnamed bands. */
export const hasDefaultNames = (bands: BandNames[]): boolean =>
  bands.every(({ name = "" }, i) => toNameKey(name) === `b${i + 1}`);

/** The sensor of bands that belong together. `shown` is what their file or item says, which their names may refine. */
export function inferSensor(bands: BandNames[], shown?: Sensor): Sensor | undefined {
  const words = bands.flatMap(({ name }) => splitName(name));
  const keys = new Set(words.map(toNameKey));
  if (keys.has("b8a")) return "sentinel-2";
  if (keys.has("b3n")) return "aster";
  const names = bands.map(({ name }) => name).join(" ");
  const highest = [...keys].reduce((most, key) => Math.max(most, Number(/^b(\d\d?)$/.exec(key)?.[1] ?? 0)), 0);
  const sensor = shown ?? findSensorInText(names);
  // A folder's name can mislead, as shown by band numbers that its sensor does not have.
  if (sensor?.startsWith("landsat") && highest > 11) return undefined;
  if (sensor === "planetscope" && highest > 0) {
    if (!keys.has("b1") || highest === 5 || highest > 8) return undefined;
    if (highest > 4) return "superdove";
  }
  if (sensor === "landsat") {
    if (highest > 8 || /sr_b(and)?6/i.test(names)) return "landsat-oli";
    // Their sixth band is thermal, and left out of stacks of reflectance.
    const skipsSixth = [1, 2, 3, 4, 5, 6, 7].every((number) => keys.has(`b${number}`) === (number !== 6));
    if (skipsSixth || /st_b6|vcid/i.test(names)) return "landsat-tm";
  }
  return sensor ?? (highest <= 12 && bands.some(isSpelledAsSentinel2) ? "sentinel-2" : undefined);
}

/** Landsat has no B12, and writes its B8 without a zero. */
function isSpelledAsSentinel2({ name, commonName }: BandNames): boolean {
  const number = splitName(name).find((word) => word === "b08" || word === "b12");
  return number !== undefined && (!commonName || commonName === SENSORS["sentinel-2"].bands.get(toNameKey(number)));
}

/**
 * A band means what its own name says, in words or by its sensor's numbers, and failing that what its common name
 * says. Numbered bands of an unknown sensor are assumed to be Sentinel-2's.
 */
export function identifyBand(name: string | undefined, commonName: string | undefined, sensor?: Sensor): BandIdentity {
  if (!name && !commonName) return { certain: false };
  const words = splitName(name);
  const number = words.map(toNameKey).find((word) => isBandNumber(word, sensor));
  const key = number ?? (toNameKey(name ?? "") || undefined);
  const beside = toNameKey(words.filter((word) => toNameKey(word) !== number).join(""));
  const common = toNameKey(commonName ?? "");
  const listed = COMMON_NAMES.get(common) ?? INITIALS.get(common);
  const implied = SENSORS[sensor ?? "sentinel-2"].bands.get(number ?? "");
  const certain = sensor && sensor !== "landsat" ? implied : undefined;
  const stated = COMMON_NAMES.get(beside) ?? certain ?? listed ?? INITIALS.get(beside) ?? (common || undefined);
  // Three of Sentinel-2's bands share the common name "rededge".
  const finer = [listed, implied].find((meaning) => /^rededge\d/.test(meaning ?? ""));
  return {
    key,
    meaning: stated === "rededge" ? (finer ?? stated) : (stated ?? implied),
    listed,
    certain: stated !== undefined || (sensor !== undefined && number !== undefined),
    guessed: stated === undefined && implied !== undefined,
    sensor,
  };
}

export const isNumbered = ({ key = "", sensor }: BandIdentity): boolean => isBandNumber(key, sensor);

/** Whether it names a part of the spectrum or a polarisation, and so cannot stand for another. */
export function isSpecific(band: BandIdentity): boolean {
  return isNumbered(band) || COMMON_NAMES.has(toNameKey(band.meaning ?? ""));
}

/** The last band that a file's name mentions, and the words that remain. `sought` holds more names to look for. */
export function findBandInName({ stem, sensor }: { stem: string; sensor?: Sensor }, sought: Set<string>) {
  const words = splitWords(stem);
  for (let end = words.length; end > 0; end--) {
    for (let start = Math.max(0, end - MAX_WORDS_IN_NAME); start < end; start++) {
      const key = toNameKey(words.slice(start, end).join(""));
      const number = key.replace(/^band/, "b");
      const isNumber = end - start === 1 && isBandNumber(number, sensor);
      const isWord = !isBandNumber(key, sensor) && (sought.has(key) || COMMON_NAMES.has(key) || PRODUCTS.has(key));
      if (isWord || isNumber) return { name: isWord ? key : number, rest: words.toSpliced(start, end - start) };
    }
  }
  return undefined;
}
