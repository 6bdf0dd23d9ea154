/** Band numbers whose sensor is not known, in the imagery or in the model: how they are matched, and the warnings. */
import { firstFew } from "../../base/format.js";
import { redact } from "../../io/href.js";
import { type Candidate, describeCandidate, isPlanetProduct, isPrimary, matchBands } from "./match.js";
import { type BandIdentity, identifyBand, isNumbered, isSpecific } from "./names.js";
import type { BandFile, BandQuery } from "./query.js";
import { SENSORS, type Sensor } from "./sensors.js";

/** Red, green and blue on both Sentinel-2 and Landsat 8. */
const TRUE_COLOUR = ["b2", "b3", "b4"];
/** The sensors that most models with numbered bands were trained on. */
const LIKELY_SENSORS: Sensor[] = ["sentinel-2", "landsat-oli"];
const MAX_SHOWN = 6;
const REMEDY = "If that is wrong, give the bands with --bands, in the model's order.";

/**
 * A model's numbers are the imagery's own, unless they include Sentinel-2's true colour. It warns when a likely
 * sensor's numbering would also match every band, but to different ones.
 */
export function matchNumbers<T extends BandFile>(query: BandQuery, all: Candidate<T>[]) {
  const byName = matchBands(query.bands, all, query.dates);
  const guessed = query.bands.filter(({ guessed }) => guessed);
  if (guessed.length === 0 || byName.includes(undefined) || query.wantsFileOrder) return { bands: byName };
  for (const sensor of LIKELY_SENSORS) {
    const wanted = query.bands.map((band) => (band.guessed ? identifyBand(band.name, undefined, sensor) : band));
    const alternative = matchBands(wanted, all, query.dates);
    if (alternative.includes(undefined) || alternative.every((band, i) => band === byName[i])) continue;
    const wins = sensor === "sentinel-2" && TRUE_COLOUR.every((number) => guessed.some(({ key }) => key === number));
    const { title } = SENSORS[sensor];
    const outcome = wins ? `those of ${title}` : `the imagery's own, and not those of ${title}`;
    return { bands: wins ? alternative : byName, warning: warnOfModel(guessed, outcome) };
  }
  return { bands: byName };
}

function warnOfModel(bands: BandQuery["bands"], outcome: string): string {
  const names = bands.flatMap(({ name }) => name ?? []);
  return `The model does not say which sensor's bands ${firstFew(names, MAX_SHOWN)} are. They are assumed to be ${outcome}. ${REMEDY}`;
}

/** A warning if the choice of `picked`, one for each of the model's bands, rests on a guess at what a number means. */
export function checkNumberedBands(picked: Candidate[], all: Candidate[], query: BandQuery): string | undefined {
  const pairs = query.bands
    .map((wanted, i) => ({ wanted, pick: picked[i], found: describeCandidate(picked[i]) }))
    .filter(({ wanted, found }) => isSpecific(wanted) && isSpecific(found));

  // That B4 is called B4 on both sides is evidence enough, unless the imagery's numbers only count its bands.
  const isCounting = !query.wantsFileOrder && countsFromOne(all.map(describeCandidate));
  const unsure = pairs.filter(({ wanted, found }) => found.guessed && (wanted.key !== found.key || isCounting));
  if (unsure.length > 0) {
    const [{ pick, found }] = unsure;
    const readings = unsure.map(({ found }) => `${found.key?.toUpperCase()} for ${found.meaning}`);
    return (
      `The sensor of ${redact(pick.file.href)} is not known for sure. Its band numbers are assumed to be those of ` +
      `${SENSORS[found.sensor ?? "sentinel-2"].title}: ${firstFew(readings, MAX_SHOWN)}. ${REMEDY}`
    );
  }

  const tagged = pairs.find(
    ({ pick }) => isPlanetProduct(pick.file) && isPrimary(pick.colour) && !isSpecific(pick.own),
  );
  if (tagged?.pick.file.bands[0].colour === "red") {
    return (
      `${redact(tagged.pick.file.href)} marks its first band as red, and is read so, but Planet's analytic ` +
      `products start with blue. ${REMEDY}`
    );
  }

  const translated = pairs.flatMap(({ wanted, found }) =>
    wanted.guessed && !sharesNumber(wanted, found) ? wanted : [],
  );
  if (translated.every(({ key = "" }) => TRUE_COLOUR.includes(key))) return undefined;
  return warnOfModel(translated, `those of ${SENSORS[translated[0].sensor ?? "sentinel-2"].title}`);
}

/** Whether the imagery has that number for the band too, in its name or by its sensor. */
function sharesNumber({ key = "", meaning }: BandIdentity, found: BandIdentity): boolean {
  return key === found.key || (found.sensor !== undefined && SENSORS[found.sensor].bands.get(key) === meaning);
}

/** Whether the numbered ones are B1 to BN, with none left out. */
function countsFromOne(bands: BandIdentity[]): boolean {
  const numbers = new Set(bands.filter(isNumbered).map(({ key }) => key));
  return numbers.size > 1 && [...numbers].every((_, i) => numbers.has(`b${i + 1}`));
}
