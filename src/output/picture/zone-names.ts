// Which of the zones' properties names them on a picture.
import { minBy } from "../../base/lists.js";
import { getProperty } from "../columns.js";

/** What such a property is called, the likeliest first. Any other must hold text. */
const LIKELY = [
  /^(name|nom|nombre|nome|naam|navn|namn|nazwa|label|title)$/i,
  /name|label/i,
  /plot|parcel|zone|field|block|stand|ward|lot\b/i,
  /^(id|code|ref|no|nr|number)$|_(id|code|ref|no|nr)$/i,
];

function toName(value: unknown): string {
  const isName = typeof value === "string" || typeof value === "bigint" || Number.isInteger(value);
  return isName ? `${value}`.replace(/\s+/g, " ").trim() : "";
}

/** A property that tells most zones apart. A zone without one has its number, as in a summary's `aoi`. */
export function nameZones(zones: Record<string, unknown>[]): string[] {
  const candidates = [...new Set(zones.flatMap(Object.keys))].flatMap((column) => {
    const values = zones.map((zone) => getProperty(zone, column));
    const names = values.map(toName);
    const rank = LIKELY.findIndex((likely) => likely.test(column));
    const isDistinct = 2 * new Set(names.filter(Boolean)).size > zones.length;
    const isText = values.some((value) => typeof value === "string");
    return isDistinct && (rank >= 0 || isText) ? { names, rank: rank < 0 ? LIKELY.length : rank } : [];
  });
  const names = candidates.length > 0 ? minBy(candidates, ({ rank }) => rank).names : [];
  return zones.map((_, zone) => names[zone] || `#${zone + 1}`);
}
