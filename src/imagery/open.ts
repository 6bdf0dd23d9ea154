/** From imagery arguments to scenes: files, then chips, then mosaics, then dates. */
import { redact } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import { InferError } from "../errors.js";
import { crsFromText } from "../geo/crs.js";
import type { Options } from "../options.js";
import { wishFor } from "./chips/bands.js";
import type { Chip } from "./chips/chip.js";
import type { Context, ImageFile } from "./chips/image-file.js";
import { makeNamesUnique, nameOfFolder } from "./chips/names.js";
import { stackFiles } from "./chips/stack.js";
import { unifyCrs } from "./chips/unify-crs.js";
import { describeUnused, keepImagery } from "./delivery.js";
import type { ImageryRequest, Scene } from "./scene.js";
import { combineDates } from "./scenes/dates.js";
import { sceneOf } from "./scenes/layers.js";
import { alone, findMosaics } from "./scenes/mosaic.js";
import { yieldToEarlier } from "./scenes/overlaps.js";
import { doubtSameGround } from "./scenes/same-ground.js";
import { splitVisits } from "./scenes/visits.js";
import { openSources } from "./sources/index.js";
import { type Found, isChip, isFile, isSkipped, listFiles } from "./sources/source.js";

export async function openScenes(
  hrefs: string[],
  request: ImageryRequest,
  options: Options,
  io: Io,
  warn: (message: string) => void,
): Promise<Scene[]> {
  if (hrefs.length === 0) {
    throw new InferError("option", "No imagery was given.", { hint: "Name a file, a folder, a URL or a STAC item." });
  }
  const { bands, dates } = request;
  const isOnePerDate = dates > 1 && hrefs.length === dates;
  checkBandCount(options.bands, request, isOnePerDate);
  const givenCrs = options.srcCrs === undefined ? undefined : await crsFromText(options.srcCrs);
  const shared = { io, options, warn: onceEach(warn), givenCrs, knownCrs: [] };

  let scenes: Scene[];
  if (isOnePerDate) {
    const ofDates: Scene[][] = [];
    for (const [date, href] of hrefs.entries()) {
      const start = (date * bands.length) % (options.bands?.length ?? 1);
      const wish = wishFor(
        { ...request, dates: 1 },
        { mask: options.mask, bands: options.bands?.slice(start, start + bands.length) },
      );
      ofDates.push(await scenesOf([href], { ...shared, wish }));
    }
    scenes = await combineDates(ofDates, hrefs, shared.warn);
  } else {
    scenes = await scenesOf(hrefs, { ...shared, wish: wishFor(request, options) });
  }
  makeNamesUnique(scenes);
  return scenes;
}

function checkBandCount(numbers: number[] | undefined, { bands, dates }: ImageryRequest, isOnePerDate: boolean): void {
  if (!numbers || numbers.length === bands.length * dates || (isOnePerDate && numbers.length === bands.length)) return;
  const takes = dates > 1 ? `${bands.length} for each of ${dates} dates` : bands.length;
  throw new InferError("option", `--bands names ${numbers.length} bands, and the model takes ${takes}.`, {
    hint: `Give ${bands.length * dates} numbers${dates > 1 ? ", or one imagery argument for each date" : ""}.`,
  });
}

function onceEach(warn: (message: string) => void): Context["warn"] {
  const said = new Set<string>();
  return (message, topic = message) => {
    if (!said.has(topic)) warn(message);
    said.add(topic);
  };
}

async function chipsOf(hrefs: string[], context: Context): Promise<Chip[]> {
  const found = await openSources(hrefs, context);
  const grids = found.flatMap(listFiles).map(({ grid }) => grid);
  await unifyCrs(grids, context.warn);
  // A file that two arguments reach is still one file.
  const files = new Map<string, ImageFile>();
  for (const entry of found) if (isFile(entry) && !files.has(entry.href)) files.set(entry.href, entry);
  const stacks = stackFiles([...files.values()], context);
  const entries = found.flatMap((entry) => (isFile(entry) ? (stacks.get(entry) ?? []) : entry));
  const skipped = new Map(entries.filter(isSkipped).map((file) => [file.href, file]));
  const chips = await keepImagery(entries.filter(isChip), [...skipped.values()], context);
  warnOfUnreadBands([...files.values()], entries, context);
  makeNamesUnique(chips, ({ href }) => nameOfFolder([href]));
  return chips;
}

/** Band files that were given as arguments, and are in no chip. */
function warnOfUnreadBands(files: ImageFile[], entries: Found[], { warn }: Context): void {
  const read = new Set(entries.flatMap(listFiles));
  const unread = files.flatMap((file) => (file.listed || read.has(file) ? [] : redact(file.href)));
  if (unread.length > 0) warn(describeUnused(unread, "No band is taken from there; --bands chooses others."));
}

async function scenesOf(hrefs: string[], context: Context): Promise<Scene[]> {
  const chips = await chipsOf(hrefs, context);
  const doubt = doubtSameGround(chips, context.options.perChip);
  if (doubt) context.warn(doubt, "same ground");
  if (context.options.perChip) return chips.map((chip) => sceneOf(alone(chip), context));

  const byFirstChip = new Map<Chip, Scene>();
  for (const visit of splitVisits(chips)) {
    for (const mosaic of await findMosaics(visit, context.wish)) {
      byFirstChip.set(mosaic.members[0].chip, sceneOf(mosaic, context));
    }
    await yieldToEarlier(visit.flatMap((chip) => byFirstChip.get(chip) ?? []));
  }
  return chips.flatMap((chip) => byFirstChip.get(chip) ?? []);
}
