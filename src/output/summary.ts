import { stringifyExactly } from "../base/big-integers.js";
import { significant } from "../base/numbers.js";
import type { Class } from "../model/model.js";
import { roundSize, type ZoneOverlap } from "../vector/feature.js";
import { ByteBuffer } from "./bytes.js";
import { ClassCounter } from "./class-counter.js";
import { dedupeNames, getProperty, type TableCell } from "./columns.js";
import { formatCsvRow } from "./csv.js";
import type { OutputSink, ResultBatch, ResultSchema, ResultWriter, ZoneCoverage } from "./results.js";

const MEASURES = ["area_m2", "length_m"];

/** Drops the noise that adding many decimals leaves. */
const tidy = (sum: number) => significant(sum, 12);

function toScalar(value: unknown): TableCell {
  return typeof value === "object" && value !== null ? stringifyExactly(value) : (value as TableCell);
}

/** Four digits, so that a zone which is almost wholly covered reads 1, and one that is barely covered never 0. */
const roundShare = (share: number) => significant(Math.min(share, 1), 4);

/** Zonal statistics: each class's count and area or length in each zone, zeros included. By scene, if they overlap. */
export function createSummaryWriter(sink: OutputSink, schema: ResultSchema, format: "csv" | "json"): ResultWriter {
  const { zones, scenes, scenesOverlap } = schema;
  const measure = schema.features?.columns.find(({ name }) => MEASURES.includes(name))?.name;
  const counter = new ClassCounter(schema.classes);
  const totals = new Map<string, { count: number; size: number }>();
  const toKey = (zone: number, scene: number | undefined, entry: Class | undefined) =>
    `${zone} ${scene} ${entry?.value}`;
  let coverages: ZoneCoverage[] | undefined;

  function add({ scene = 0, encoded, overlaps, coverage, ...batch }: ResultBatch): void {
    const features = encoded?.parts.attributes?.flatMap(({ attributes }) => attributes) ?? batch.features;
    function getTotal(part: ZoneOverlap) {
      const key = toKey(part.zone ?? 0, scenesOverlap ? scene : undefined, counter.add(part));
      const total = totals.get(key) ?? { count: 0, size: 0 };
      totals.set(key, total);
      return total;
    }
    for (const feature of features) getTotal(feature).count++;
    for (const part of overlaps ?? features) getTotal(part).size += Number(measure && part.properties[measure]) || 0;
    coverages ??= coverage;
  }

  /** The scenes that a zone has rows for, with the share of it that they covered. */
  function listShares(zone: number): Iterable<[scene: number | undefined, share?: number]> {
    return coverages?.[zone].shares ?? (scenesOverlap ? scenes.map((_, scene) => [scene]) : [[undefined]]);
  }

  /** The header, and then the rows. */
  function* table(): Generator<unknown[]> {
    const classes = counter.counts().map(([entry]) => entry);
    const zoneColumns = [...new Set(zones.flatMap(Object.keys))];
    const results = [
      ...(scenesOverlap ? ["source"] : []),
      ...(classes.length > 0 ? ["class", "class_value"] : []),
      ...(measure ? ["count", measure] : ["count"]),
      ...(coverages ? ["aoi_area_m2", "covered"] : []),
    ];
    // The results keep their names, and a zone's property of the same name gets a suffix.
    const labels = zones.length > 0 ? dedupeNames([...results, "aoi", ...zoneColumns]).slice(results.length) : [];
    yield [...labels, ...results];
    for (let zone = 0; zone < Math.max(zones.length, 1); zone++) {
      const label = zones.length > 0 ? [zone + 1, ...zoneColumns.map((name) => getProperty(zones[zone], name))] : [];
      for (const [scene, share] of listShares(zone)) {
        const source = scenesOverlap ? [scene === undefined ? null : scenes[scene].name] : [];
        const covered = coverages ? [roundSize(coverages[zone].size), roundShare(share ?? 0)] : [];
        for (const entry of classes.length > 0 ? classes : [undefined]) {
          const { count = 0, size = 0 } = totals.get(toKey(zone, scene, entry)) ?? {};
          // Where there was no imagery, a zero would claim that nothing is there.
          const found = (measure ? [count, tidy(size)] : [count]).map((value) => (share === 0 ? null : value));
          yield [...label, ...source, ...(entry ? [entry.name, entry.value] : []), ...found, ...covered];
        }
      }
    }
  }

  function* lines(): Generator<string> {
    const rows = table();
    const names: string[] = rows.next().value;
    let separator = "";
    yield format === "csv" ? formatCsvRow(names) : "[";
    for (const row of rows) {
      if (format === "csv") yield formatCsvRow(row.map(toScalar));
      else yield `${separator}\n${stringifyExactly(Object.fromEntries(names.map((name, i) => [name, row[i]])))}`;
      separator = ",";
    }
    if (format === "json") yield "\n]\n";
  }

  return {
    encoding: "attributes",
    write: async (batch) => add(batch),
    async finish() {
      const out = new ByteBuffer();
      for (const line of lines()) {
        if (out.full) await sink.write(out.take());
        out.text(line);
      }
      await sink.write(out.take());
    },
  };
}
