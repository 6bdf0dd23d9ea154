/** What the names of bands mean. */

export type Sensor = "sentinel-2" | "landsat-oli" | "landsat-tm";

/** A band's names, reduced to what can be compared. */
export interface Identity {
  /** Its own name: "b4" for B04, SR_B4 and "B04 - red". */
  key?: string;
  /** Its common name. */
  meaning?: string;
  /** Whether the meaning was stated, or follows from a known sensor, rather than assumed. */
  firm: boolean;
  sensor?: Sensor;
}

const numbered = (meanings: string) => meanings.split(" ").map((meaning, i) => [`b${i + 1}`, meaning] as const);

const MEANINGS: Record<Sensor, Map<string, string>> = {
  "sentinel-2": new Map([
    ...numbered("coastal blue green red rededge1 rededge2 rededge3 nir nir09 cirrus swir16 swir22"),
    ["b8a", "nir08"],
  ]),
  "landsat-oli": new Map(numbered("coastal blue green red nir08 swir16 swir22 pan cirrus lwir11 lwir12")),
  "landsat-tm": new Map(numbered("blue green red nir08 swir16 lwir swir22 pan")),
};

const SYNONYMS = new Map(
  Object.entries({
    coastal: ["coastalaerosol"],
    nir: ["nearinfrared", "nir1", "nirbroad"],
    nir08: ["nirnarrow", "narrownir"],
    nir09: ["watervapor", "watervapour"],
    pan: ["panchromatic"],
    rededge1: ["rededge071"],
    rededge2: ["rededge075"],
    rededge3: ["rededge078"],
    swir16: ["swir1"],
    swir22: ["swir2"],
  }).flatMap(([meaning, names]) => names.map((name) => [keyOf(name), meaning] as const)),
);
const COMMON_NAMES = new Map([
  ...Object.values(MEANINGS).flatMap((bands) => [...bands.values()].map((name) => [keyOf(name), name] as const)),
  ...["rededge", "yellow", "vv", "vh", "hh", "hv"].map((name) => [name, name] as const),
  ...SYNONYMS,
]);
/** Too short to be trusted in a file's name. */
const INITIALS = new Map(Object.entries({ r: "red", g: "green", b: "blue" }));
/** The other layers that come with a satellite's bands. */
const PRODUCTS = new Set(["scl", "aot", "wvp", "tci", "rgb", "qapixel", "fmask"]);

const BAND_NUMBER = /^b(\d\d?|8a)$/;
const MAX_WORDS_IN_NAME = 3;

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** A name without its case, punctuation and leading zeros. */
export function keyOf(name: string): string {
  return wordsOf(name)
    .join("")
    .replace(/(?<!\d)0+(?=\d)/g, "");
}

const SENSOR_MARKS: [Sensor, RegExp][] = [
  ["landsat-tm", /(^|[^a-z])(l[et]0[457][_\d]|landsat[-_ ]?[457](?!\d))/i],
  ["landsat-oli", /(^|[^a-z])(l[co]0[89][_\d]|landsat[-_ ]?[89](?!\d)|hls\.l30|(sr|st|oli|tirs)_b(and)?\d)/i],
  ["sentinel-2", /(^|[^a-z])(s2[a-d]_|sentinel[-_ ]?2|hls\.s30|t\d\d[a-z]{3}_\d{8})/i],
];

/** The sensor that a product's, platform's or band's name gives away. */
export function sensorOf(text: string): Sensor | undefined {
  return SENSOR_MARKS.find(([, mark]) => mark.test(text))?.[0];
}

/** Only Sentinel-2 has these, or writes them so. */
export function sensorOfBands(names: (string | undefined)[]): Sensor | undefined {
  return names.some((name) => /\bb(08|8a|12)\b/i.test(name ?? "")) ? "sentinel-2" : undefined;
}

/** Numbered bands of an unknown sensor are taken to be Sentinel-2's. */
export function identify(name: string | undefined, commonName: string | undefined, sensor?: Sensor): Identity {
  if (!name && !commonName) return { firm: false };
  const words = wordsOf(name ?? "");
  const number = words.map(keyOf).find((word) => BAND_NUMBER.test(word));
  const key = number ?? (keyOf(name ?? "") || undefined);
  const beside = words.filter((word) => keyOf(word) !== number).join("");
  const stated = [commonName ?? "", beside].map(keyOf).map((word) => COMMON_NAMES.get(word) ?? INITIALS.get(word));
  const known = sensor ?? sensorOf(name ?? "");
  const implied = MEANINGS[known ?? "sentinel-2"].get(number ?? "");
  // Three of Sentinel-2's bands share the common name "rededge".
  const finer = [stated[1], implied].find((meaning) => /^rededge\d/.test(meaning ?? ""));
  const said = stated[0] ?? stated[1] ?? (keyOf(commonName ?? "") || undefined);
  const meaning = said === "rededge" ? (finer ?? said) : (said ?? implied);
  return { key, meaning, sensor: known, firm: said !== undefined || (known !== undefined && implied !== undefined) };
}

/** Whether it names a part of the spectrum or a polarisation, and so cannot stand for another. */
export function isSpecific({ key, meaning }: Identity): boolean {
  return BAND_NUMBER.test(key ?? "") || COMMON_NAMES.has(keyOf(meaning ?? ""));
}

/** The last band that a file's name mentions, and the words that remain. `sought` holds more names to look for. */
export function bandInName(stem: string, sought: Set<string>): { name: string; rest: string[] } | undefined {
  const words = wordsOf(stem);
  for (let end = words.length; end > 0; end--) {
    for (let start = Math.max(0, end - MAX_WORDS_IN_NAME); start < end; start++) {
      const key = keyOf(words.slice(start, end).join(""));
      const number = key.replace(/^band/, "b");
      const isNumber = end - start === 1 && BAND_NUMBER.test(number);
      const isWord = !BAND_NUMBER.test(key) && (sought.has(key) || COMMON_NAMES.has(key) || PRODUCTS.has(key));
      if (isWord || isNumber) return { name: isWord ? key : number, rest: words.toSpliced(start, end - start) };
    }
  }
  return undefined;
}
