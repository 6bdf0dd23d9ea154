/** The rules that match a band of the imagery to a band of the model. */
import { groupBy } from "../../base/lists.js";
import { countWithoutAlpha, type RasterBand } from "../raster.js";
import {
  type BandIdentity,
  findBandInName,
  hasDefaultNames,
  identifyBand,
  inferSensor,
  isNumbered,
  isSpecific,
} from "./names.js";
import type { BandFile, BandQuery, FileBand, SelectedBand } from "./query.js";

export interface Candidate<T = BandFile> extends SelectedBand<T> {
  own: BandIdentity;
  /** What the name of a one-band file says. */
  inFileName: BandIdentity;
  colour: RasterBand["colour"];
}

export const isPrimary = (colour?: string) => colour === "red" || colour === "green" || colour === "blue";

/** Planet's analytic products hold all of a sensor's bands, in its order, whether or not they name them. */
export function isPlanetProduct({ stem, sensor, bands }: BandFile): boolean {
  const counts = sensor === "rapideye" ? [5] : sensor === "planetscope" || sensor === "superdove" ? [4, 8] : [];
  return /analytic/i.test(stem) && counts.includes(countWithoutAlpha(bands));
}

/** Earth Engine and rio-tiler write b1 to bN in lower case. Providers write B1. */
const hasLowerCaseDefaults = (bands: FileBand[]) => bands.every(({ name }, i) => name === `b${i + 1}`);

/** The names of a file's bands, without default names (b1 to bN) where something else identifies the bands. */
function listInformativeNames(file: BandFile, query: BandQuery): FileBand[] {
  const { bands } = file;
  const isColoured = bands.some(({ colour }) => isPrimary(colour));
  if (!isColoured && isPlanetProduct(file) && bands.every(({ name }) => !name)) {
    return bands.map(({ commonName }, i) => ({ name: `B${i + 1}`, commonName }));
  }
  const opaque = bands.filter(({ colour }) => colour !== "alpha");
  const isOutranked = isColoured
    ? hasDefaultNames(opaque) && !query.wantsFileOrder
    : hasLowerCaseDefaults(opaque) &&
      (opaque.length === 1 || (opaque.some(({ commonName }) => commonName) && !query.wantsFileOrder));
  return isOutranked ? bands.map(({ commonName }) => ({ commonName })) : bands;
}

/** Every band of the files of one footprint, in order. The sensor is inferred from all their names. */
export function listCandidates<T extends BandFile>(files: T[], query: BandQuery): Candidate<T>[] {
  const described = files.map((file) => {
    const names = listInformativeNames(file, query);
    const inName = countWithoutAlpha(file.bands) === 1 ? findBandInName(file, query.sought) : undefined;
    // Default names b1 to b12 say nothing of the sensor, and equal its numbers only if no band was left out.
    const isCounted = hasLowerCaseDefaults(names) && !file.sensor?.match(/planetscope|superdove/);
    const evidence = [...(isCounted ? [] : names), ...(inName ? [{ name: file.stem }] : [])];
    return { file, names, inName, isCounted, evidence };
  });
  const sensors = new Map(
    groupBy(described, ({ file }) => file.sensor).map((group) => {
      const shown = group[0].file.sensor;
      const evidence = group.flatMap(({ evidence }) => evidence);
      return [shown, inferSensor(evidence, shown)];
    }),
  );
  return described.flatMap(({ file, names, inName, isCounted }) => {
    const sensor = sensors.get(file.sensor);
    return file.bands.map(({ colour }, index) => {
      const own = identifyBand(names[index].name, names[index].commonName, sensor);
      const inFileName = identifyBand(colour === "alpha" ? undefined : inName?.name, undefined, sensor);
      return { file, index, colour, own: isCounted ? { ...own, guessed: true } : own, inFileName };
    });
  });
}

/** What is known of a band: by its own name, its file's, or its colour. */
export function describeCandidate({ own, inFileName, colour }: Candidate<unknown>): BandIdentity {
  return [own, inFileName].find(isSpecific) ?? identifyBand(isPrimary(colour) ? colour : undefined, undefined);
}

const isNearInfrared = (meaning?: string) => meaning === "nir" || meaning === "nir08";

/** Sentinel-2's B08 is not Landsat's B8. */
function sameName(wanted: BandIdentity, found: BandIdentity): boolean {
  if (wanted.key === undefined || wanted.key !== found.key) return false;
  if (!isNumbered(wanted) || !wanted.certain || !found.certain) return true;
  const sensors = [wanted.sensor, found.sensor];
  if (wanted.sensor && wanted.sensor === found.sensor) return true;
  if ((wanted.guessed || found.guessed) && sensors.every((sensor) => sensor?.startsWith("landsat"))) return true;
  if (!wanted.meaning || !found.meaning) return sensors.includes(undefined);
  return wanted.meaning === found.meaning || (isNearInfrared(wanted.meaning) && isNearInfrared(found.meaning));
}

const sameMeaning = (wanted: BandIdentity, found: BandIdentity) =>
  wanted.meaning !== undefined && wanted.meaning === found.meaning;

/** Only Sentinel-2 has both a broad and a narrow near-infrared band, and catalogs call others' by either name. */
function sameNearInfrared(wanted: BandIdentity, found: BandIdentity): boolean {
  if (!isNearInfrared(wanted.meaning) || !isNearInfrared(found.meaning)) return false;
  const isOnlyOne = found.sensor !== undefined && found.sensor !== "sentinel-2";
  return isOnlyOne || (wanted.listed ?? wanted.meaning) === (found.listed ?? found.meaning);
}

export const isSameBand = (wanted: BandIdentity, found: BandIdentity): boolean =>
  sameName(wanted, found) || sameMeaning(wanted, found) || sameNearInfrared(wanted, found);

/** The ways to match, best first. */
const RULES: ((wanted: BandIdentity, candidate: Candidate) => boolean)[] = [
  (wanted, { own }) => sameName(wanted, own),
  (wanted, { own }) => sameMeaning(wanted, own),
  (wanted, { own, inFileName }) => !isSpecific(own) && sameName(wanted, inFileName),
  (wanted, { own, inFileName }) => !isSpecific(own) && sameMeaning(wanted, inFileName),
  (wanted, { own, inFileName }) => sameNearInfrared(wanted, isSpecific(own) ? own : inFileName),
  (wanted, { own, colour }) => isPrimary(colour) && wanted.meaning === colour && !isSpecific(own),
];

/** The band of each date. Among files the first wins; within a file, a name must come once for each date. */
export function matchBand<T extends BandFile>(wanted: BandIdentity, candidates: Candidate<T>[], dates: number) {
  for (const rule of RULES) {
    const found = candidates.filter((candidate) => rule(wanted, candidate));
    const inOneFile = found.filter(({ file }) => file === found[0].file);
    if (found.length > 0) return inOneFile.length === dates ? inOneFile : [];
  }
  return [];
}

/** The match of each wanted band, date by date. */
export function matchBands<T extends BandFile>(wanted: BandIdentity[], candidates: Candidate<T>[], dates: number) {
  const found = wanted.map((band) => matchBand(band, candidates, dates));
  return Array.from({ length: dates }, (_, date) => found.map((ofDates) => ofDates.at(date))).flat();
}
