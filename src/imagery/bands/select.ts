/** Which of the imagery's bands feed the model. */
import { firstFew, shellQuote } from "../../base/format.js";
import { InferError } from "../../errors.js";
import { redact } from "../../io/href.js";
import type { BandChoice, WantedBand } from "../scene.js";
import type { MaskBand } from "./mask-bands.js";
import { type Candidate, describeCandidate, isPrimary, isSameBand, listCandidates, matchBand } from "./match.js";
import { identifyBand, isSpecific } from "./names.js";
import { checkNumberedBands, matchNumbers } from "./numbered.js";
import type { BandFile, BandQuery, BandSelection, SelectedBand } from "./query.js";

/** These files lack a band, which others may have. */
export class BandMismatch extends InferError {}

/** Longer lists of bands are cut short in messages. */
export const MAX_LISTED = 16;
const HEIGHTS = /(^|[^a-z])(n?dsm|dtm|dem|chm|elevation|height)($|[^a-z])/i;

/** The bands that a file has, by its band names or its own name. Empty when neither says. */
export function listBandKeys(file: BandFile, query: BandQuery): string[] {
  return listCandidates([file], query).flatMap(({ own, inFileName, colour }) => {
    const isInformative = isSpecific(own) || query.sought.has(own.key ?? "");
    // Two stacks of the same bands repeat each other, even if one says B04 where the other says red.
    const name = file.bands.length > 1 ? (own.meaning ?? own.key) : (own.key ?? own.meaning);
    return (isInformative ? name : inFileName.key) ?? (isPrimary(colour) ? colour : undefined) ?? [];
  });
}

/** Gives each band without a match the band at its own position, if the counts agree and no name contradicts it. */
function fillByPosition<T>(matched: (Candidate<T> | undefined)[], candidates: Candidate<T>[], query: BandQuery) {
  const opaque = candidates.filter(({ colour }) => colour !== "alpha");
  const row = [opaque, candidates].find(({ length }) => length === matched.length);
  if (!row) return matched;
  return matched.map((found, position) => {
    if (found || matched.includes(row[position])) return found;
    const wanted = query.bands[position % query.bands.length];
    const stated = describeCandidate(row[position]);
    return isSpecific(wanted) && isSpecific(stated) && !isSameBand(wanted, stated) ? undefined : row[position];
  });
}

/**
 * Selects from the files of one footprint, the preferred file first. `ordered` says that their order is the user's,
 * so that positions mean something across files. `numbered` are the files that --bands would count through.
 */
export function selectBands<T extends BandFile>(
  files: T[],
  query: BandQuery,
  ordered = false,
  numbered: BandFile[] = files,
): BandSelection<T> {
  const selection = matchFiles(files, query, ordered);
  query.onBandChoice?.(describeChoice(selection.bands, listCandidates(numbered, query)));
  return selection;
}

function describeChoice(picks: SelectedBand[], all: Candidate[]): BandChoice {
  const numbers = picks.map(
    (pick) => 1 + all.findIndex(({ file, index }) => file === pick.file && index === pick.index),
  );
  const names = listBandNames(all).map((name, i) => name ?? `band ${i + 1}`);
  return { names, numbers: numbers.includes(0) ? undefined : numbers };
}

function matchFiles<T extends BandFile>(files: T[], query: BandQuery, ordered: boolean): BandSelection<T> {
  const all = listCandidates(files, query);
  const mask = selectMask(query.masks, all);
  if (query.numbers) return { bands: query.numbers.map((number) => byNumber(number, all, "--bands")), mask };

  let { bands, warning } = matchNumbers(query, all);
  const data = all.filter(({ file, index }) => file !== mask?.file || index !== mask.index);
  if (bands.includes(undefined) && (ordered || data.every(({ file }) => file === data[0].file))) {
    bands = fillByPosition(bands, data, query);
  }
  const lacking = query.bands.filter((_, i) => bands.some((band, at) => !band && at % query.bands.length === i));
  if (!bands.every((band) => band !== undefined)) throw mismatchError(lacking, all, query);
  return { bands, mask, warning: warning ?? checkAlpha(bands, query) ?? checkNumberedBands(bands, all, query) };
}

/** Near infrared is often tagged as alpha. But where heights are wanted, it is more likely an orthophoto's own. */
function checkAlpha(picked: Candidate[], { bands }: BandQuery): string | undefined {
  const at = bands.findIndex(
    ({ name = "" }, i) => HEIGHTS.test(name) && picked[i].colour === "alpha" && !picked[i].own.key,
  );
  if (at < 0) return undefined;
  const { name } = bands[at];
  return (
    `The alpha band of ${redact(picked[at].file.href)} is fed as ${name}. If it is only transparency, add ` +
    `--band ${shellQuote(`${name}=FILE`)}. If it is meant, say so with --bands.`
  );
}

function selectMask<T extends BandFile>(masks: MaskBand[], all: Candidate<T>[]): BandSelection<T>["mask"] {
  for (const { name, rule } of masks) {
    const isNumber = /^\d+$/.test(name);
    const [found] = isNumber
      ? [byNumber(Number(name), all, "--mask")]
      : matchBand(identifyBand(name, undefined), all, 1);
    if (found) return { file: found.file, index: found.index, rule };
  }
  if (masks.length === 0) return undefined;
  const names = masks.map(({ name }) => name).join(", ");
  const wants = masks.length > 1 ? `--mask clouds needs one of the bands ${names}` : `--mask names the band ${names}`;
  const hint =
    masks.length > 1
      ? "Add that band's file; Sentinel-2 has it at level 2A only. For another mask, give its band and values, as in udm:1."
      : "Give the name or the number of one of those bands, or add that band's file.";
  throw new BandMismatch("imagery", `${wants}, but ${describeBands(all)}.`, { hint });
}

function byNumber<T extends BandFile>(number: number, all: Candidate<T>[], flag: string): Candidate<T> {
  if (number >= 1 && number <= all.length) return all[number - 1];
  throw new BandMismatch("option", `${flag} asks for band ${number}, but ${describeBands(all)}.`, {
    hint: `Give ${flag} numbers from 1 to ${all.length}.`,
  });
}

/** A band's name, for messages. */
export function getBandName({ file, index }: SelectedBand): string | undefined {
  const { name, commonName, colour } = file.bands[index];
  return name ?? commonName ?? (colour === "grey" ? undefined : colour);
}

const formatList = (names: string[]) => firstFew(names, MAX_LISTED);

function listBandNames(all: Candidate[]): (string | undefined)[] {
  const several = all.some(({ file }) => file !== all[0].file);
  return all.map((band) => getBandName(band) ?? (several || band.inFileName.key ? band.file.stem : undefined));
}

function describeBands(all: Candidate[]): string {
  const { file } = all[0];
  const names = listBandNames(all);
  const isSpread = all.some((candidate) => candidate.file.href !== file.href);
  const subject = isSpread ? `${redact(file.href)} and the files beside it have` : `${redact(file.href)} has`;
  const noun = all.length === 1 ? "band" : "bands";
  if (names.every((name) => !name)) return `${subject} ${all.length} unnamed ${noun}`;
  return `${subject} ${all.length} ${noun} (${formatList(names.map((name, i) => `${i + 1}: ${name ?? "unnamed"}`))})`;
}

function mismatchError(lacking: WantedBand[], all: Candidate[], { bands, dates }: BandQuery): InferError {
  const names = (list: WantedBand[]) => formatList(list.flatMap(({ name, commonName }) => name ?? commonName ?? []));
  const wants = names(bands) || `${bands.length} unnamed ${bands.length === 1 ? "band" : "bands"}`;
  const each = dates > 1 ? ` for each of ${dates} dates` : "";
  const which = names(lacking) && lacking.length < bands.length ? ` Nothing matches ${names(lacking)}.` : "";
  const example = Array.from({ length: bands.length * dates }, (_, i) => i + 1);
  const choose =
    example.length > all.length
      ? "give imagery that has those bands. --bands can put one band in the place of another."
      : `say which is which with --bands, in the model's order, such as --bands ${example.join(",")}.`;
  const lead = `Give ${dates} imagery arguments or ${dates} of --datetime, one for each date, or `;
  const hint = dates > 1 ? lead + choose : choose[0].toUpperCase() + choose.slice(1);
  const last = lacking[lacking.length - 1];
  const supply = `To take a band from another file, add --band ${shellQuote(`${last.name ?? last.commonName ?? bands.length}=FILE`)}.`;
  const message = `${describeBands(all)}, and the model wants ${wants}${each}.${which}`;
  return new BandMismatch("imagery", message, { hint: `${hint} ${supply}` });
}
