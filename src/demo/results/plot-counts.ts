// Counts for each plot, of the features that are accepted, so that they follow the filters and the review.
import { stringifyExactly } from "../../base/big-integers.js";
import { groupByKey } from "../../base/lists.js";
import { dedupeNames } from "../../base/names.js";
import { significant } from "../../base/numbers.js";
import { getProperty, type TableCell } from "../../output/columns.js";
import { formatCsvRow } from "../../output/csv.js";
import { getLook } from "./classes.js";
import { describePartial, type FoundFeature, listAccepted, type PageResults } from "./store.js";

export interface PlotCount {
  zone: number;
  /** Set where scenes overlap, as dates do, and so must not be added up. */
  source?: string;
  /** Undefined where there was no imagery, since a zero would claim that nothing is there. */
  found?: FoundFeature[];
  /** The share of the plot that had imagery. */
  covered?: number;
}

export function countPlots(results: PageResults): PlotCount[] {
  const { zoneCoverage, sceneCoverage, scenesOverlap } = results.description;
  const byZone = groupByKey(listAccepted(results), ({ zone }) => zone);
  const named = scenesOverlap ? [...new Set(results.found.map(({ feature }) => feature.properties.source))] : [];
  const sources = named.length > 0 ? named : [undefined];
  return results.preview.zones.flatMap((_, zone) => {
    const own = byZone.get(zone) ?? [];
    // Until the run is complete, a scene is known only by its features.
    const scenes = sceneCoverage?.[zone] ?? sources.map((source) => ({ source, covered: zoneCoverage?.[zone] }));
    return scenes.map(({ source, covered }) => {
      const found = own.filter(({ feature }) => source === undefined || feature.properties.source === source);
      return { zone, source, found: covered === 0 && found.length === 0 ? undefined : found, covered };
    });
  });
}

const toCell = (value: unknown) =>
  (typeof value === "object" && value !== null ? stringifyExactly(value) : value) as TableCell;

/** A row for each plot, with its own properties and a column for each class. */
export function formatPlotCsv(results: PageResults): string[] {
  const { zones } = results.preview;
  const counts = countPlots(results);
  const looks = [...new Set(results.found.map((found) => getLook(found, results)))]
    .filter(({ key }) => !results.hiddenClasses.has(key))
    .sort((a, b) => a.key - b.key);
  const partial = describePartial(results);
  const all: [name: string, isWanted: boolean, read: (count: PlotCount) => unknown][] = [
    ["source", counts.some(({ source }) => source !== undefined), ({ source }) => source],
    ["count", true, ({ found }) => found?.length],
    ...looks.map((look): (typeof all)[number] => [
      look.name,
      looks.length > 1,
      ({ found }) => found?.filter((each) => getLook(each, results) === look).length,
    ]),
    [
      "covered",
      results.description.zoneCoverage !== undefined,
      ({ covered }) => covered && significant(Math.min(covered, 1), 4),
    ],
    ["partial", partial !== undefined, () => partial],
  ];
  const columns = all.filter(([, isWanted]) => isWanted);
  const own = [...new Set(zones.flatMap(({ properties }) => Object.keys(properties)))];
  // The results keep their names, and a plot's property of the same name gets a suffix.
  const names = dedupeNames([...columns.map(([name]) => name), "aoi", ...own]);
  const rows = counts.map((count) => [
    count.zone + 1,
    ...own.map((name) => toCell(getProperty(zones[count.zone].properties, name))),
    ...columns.map(([, , read]) => toCell(read(count))),
  ]);
  return [[...names.slice(columns.length), ...names.slice(0, columns.length)], ...rows].map(formatCsvRow);
}
