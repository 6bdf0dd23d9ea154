import { stringifyExactly } from "../base/big-integers.js";
import { significant } from "../base/numbers.js";
import type { Class } from "../model/model.js";
import { type Overlap, roundSize } from "../vector/feature.js";
import { Bytes } from "./bytes.js";
import { type Cell, distinctNames, propertyOf } from "./columns.js";
import { csvRow } from "./csv.js";
import type { Batch, Outline, PlotCoverage } from "./results.js";
import { Tally } from "./tally.js";
import type { Sink, Writer } from "./writer.js";

const MEASURES = ["area_m2", "length_m"];

/** Drops the noise that adding many decimals leaves. */
const tidy = (sum: number) => significant(sum, 12);

function toCell(value: unknown): Cell {
  return typeof value === "object" && value !== null ? stringifyExactly(value) : (value as Cell);
}

/** Four digits, so that a zone which is almost wholly covered reads 1, and one that is barely covered never 0. */
const roundShare = (share: number) => significant(Math.min(share, 1), 4);

/** Zonal statistics: each class's count and area or length in each zone, zeros included. By scene, if they overlap. */
export function summaryWriter(sink: Sink, outline: Outline, format: "csv" | "json"): Writer {
  const { areas, scenes, sharesGround } = outline;
  const measure = outline.features?.columns.find(({ name }) => MEASURES.includes(name))?.name;
  const tally = new Tally(outline.classes);
  const totals = new Map<string, { count: number; size: number }>();
  const keyOf = (area: number, scene: number | undefined, entry: Class | undefined) =>
    `${area} ${scene} ${entry?.value}`;
  let plots: PlotCoverage[] | undefined;

  function add({ scene = 0, features, overlaps, coverage }: Batch): void {
    function totalFor(part: Overlap) {
      const key = keyOf(part.area ?? 0, sharesGround ? scene : undefined, tally.add(part));
      const total = totals.get(key) ?? { count: 0, size: 0 };
      totals.set(key, total);
      return total;
    }
    for (const feature of features) totalFor(feature).count++;
    for (const part of overlaps ?? features) totalFor(part).size += Number(measure && part.properties[measure]) || 0;
    plots ??= coverage;
  }

  /** The scenes that a zone has rows for, with the share of it that they covered. */
  function listShares(area: number): Iterable<[scene: number | undefined, share?: number]> {
    return plots?.[area].shares ?? (sharesGround ? scenes.map((_, scene) => [scene]) : [[undefined]]);
  }

  /** The header, and then the rows. */
  function* table(): Generator<unknown[]> {
    const classes = tally.counts().map(([entry]) => entry);
    const theirs = [...new Set(areas.flatMap(Object.keys))];
    const results = [
      ...(sharesGround ? ["source"] : []),
      ...(classes.length > 0 ? ["class", "class_value"] : []),
      ...(measure ? ["count", measure] : ["count"]),
      ...(plots ? ["aoi_area_m2", "covered"] : []),
    ];
    // The results keep their names, and a zone's property of the same name gets a suffix.
    const labels = distinctNames([...results, ...(areas.length > 0 ? ["aoi", ...theirs] : [])]).slice(results.length);
    yield [...labels, ...results];
    for (let area = 0; area < Math.max(areas.length, 1); area++) {
      const label = areas.length > 0 ? [area + 1, ...theirs.map((name) => propertyOf(areas[area], name))] : [];
      for (const [scene, share] of listShares(area)) {
        const source = sharesGround ? [scene === undefined ? null : scenes[scene].name] : [];
        const ground = plots ? [roundSize(plots[area].size), roundShare(share ?? 0)] : [];
        for (const entry of classes.length > 0 ? classes : [undefined]) {
          const { count = 0, size = 0 } = totals.get(keyOf(area, scene, entry)) ?? {};
          // Where there was no imagery, a zero would claim that nothing is there.
          const found = (measure ? [count, tidy(size)] : [count]).map((value) => (share === 0 ? null : value));
          yield [...label, ...source, ...(entry ? [entry.name, entry.value] : []), ...found, ...ground];
        }
      }
    }
  }

  function* lines(): Generator<string> {
    const rows = table();
    const names: string[] = rows.next().value;
    let separator = "";
    yield format === "csv" ? csvRow(names) : "[";
    for (const row of rows) {
      if (format === "csv") yield csvRow(row.map(toCell));
      else yield `${separator}\n${stringifyExactly(Object.fromEntries(names.map((name, i) => [name, row[i]])))}`;
      separator = ",";
    }
    if (format === "json") yield "\n]\n";
  }

  return {
    write: async (batch) => add(batch),
    async finish() {
      const out = new Bytes();
      for (const line of lines()) {
        if (out.full) await sink.write(out.take());
        out.text(line);
      }
      await sink.write(out.take());
    },
  };
}
