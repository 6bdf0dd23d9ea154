import { stringifyExactly } from "../base/big-integers.js";
import { dedupeNames } from "../base/names.js";
import { significant } from "../base/numbers.js";
import type { Class } from "../model/model.js";
import { roundSize, type ZoneOverlap } from "../vector/feature.js";
import { ByteBuffer } from "./bytes.js";
import { ClassCounter } from "./class-counter.js";
import { getProperty, type TableCell } from "./columns.js";
import { formatCsvRow } from "./csv.js";
import type { OutputSink, ResultBatch, ResultSchema, ResultWriter, ZoneCoverage } from "./results.js";

const MEASURES = ["area_m2", "length_m"];

/** Drops the noise that adding many decimals leaves. */
const tidy = (sum: number) => significant(sum, 12);

function toScalar(value: unknown): TableCell {
  return typeof value === "object" && value !== null ? stringifyExactly(value) : (value as TableCell);
}

/** Four digits, so that a zone which is almost wholly covered reads 1, and one that is barely covered never 0. */
export const roundShare = (share: number) => significant(Math.min(share, 1), 4);

/** `isOptional` is set for one that has a row only where it has features. */
type SummaryGroup = { key: unknown; labels: Record<string, unknown>; isOptional?: boolean };

/** What a summary has rows for in each zone. */
interface Grouping {
  /** Gives the key of a feature's group. */
  add(part: ZoneOverlap): unknown;
  /** There is one at least. */
  list(): SummaryGroup[];
}

function groupByClass(classes: Class[]): Grouping {
  const counter = new ClassCounter(classes);
  return {
    add: (part) => counter.add(part)?.value,
    list() {
      const groups = counter
        .counts()
        .map(([{ name, value }]) => ({ key: value, labels: { class: name, class_value: value } }));
      if (groups.length === 0) return [{ key: undefined, labels: {} }];
      // A given feature has no class where there was no imagery, and the counts must still add up.
      return [...groups, { key: undefined, labels: { class: null, class_value: null }, isOptional: true }];
    },
  };
}

function groupByProperties(groups: Record<string, unknown>[]): Grouping {
  const names = Object.keys(groups[0]);
  const toKey = (properties: Record<string, unknown>) =>
    JSON.stringify(names.map((name) => String(getProperty(properties, name) ?? "")));
  return {
    add: ({ properties }) => toKey(properties),
    list: () => groups.map((labels) => ({ key: toKey(labels), labels })),
  };
}

/** Zonal statistics: each group's count and area or length in each zone, zeros included. By scene, if they overlap. */
export function createSummaryWriter(sink: OutputSink, schema: ResultSchema, format: "csv" | "json"): ResultWriter {
  const { zones, scenes, scenesOverlap } = schema;
  const measure = schema.features?.columns.find(({ name }) => MEASURES.includes(name))?.name;
  const grouping = schema.groups ? groupByProperties(schema.groups) : groupByClass(schema.classes);
  const totals = new Map<string, { count: number; size: number }>();
  const toKey = (zone: number, scene: number | undefined, group: unknown) => `${zone} ${scene} ${group}`;
  let coverages: ZoneCoverage[] | undefined;

  function add({ scene = 0, encoded, overlaps, coverage, ...batch }: ResultBatch): void {
    const features = encoded?.parts.attributes?.flatMap(({ attributes }) => attributes) ?? batch.features;
    function getTotal(part: ZoneOverlap) {
      const key = toKey(part.zone ?? 0, scenesOverlap ? scene : undefined, grouping.add(part));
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
    const groups = grouping.list();
    const zoneColumns = [...new Set(zones.flatMap(Object.keys))];
    const results = [
      ...(scenesOverlap ? ["source"] : []),
      ...Object.keys(groups[0].labels),
      ...(measure ? ["count", measure] : ["count"]),
      ...(coverages ? ["aoi_area_m2", "covered"] : []),
    ];
    // The results keep their names, and a zone's property of the same name gets a suffix.
    const zoneNames = zones.length > 0 ? dedupeNames([...results, "aoi", ...zoneColumns]).slice(results.length) : [];
    yield [...zoneNames, ...results];
    for (let zone = 0; zone < Math.max(zones.length, 1); zone++) {
      const label = zones.length > 0 ? [zone + 1, ...zoneColumns.map((name) => getProperty(zones[zone], name))] : [];
      for (const [scene, share] of listShares(zone)) {
        const source = scenesOverlap ? [scene === undefined ? null : scenes[scene].name] : [];
        const covered = coverages ? [roundSize(coverages[zone].size), roundShare(share ?? 0)] : [];
        for (const { key, labels, isOptional } of groups) {
          const total = totals.get(toKey(zone, scene, key));
          if (isOptional && !total) continue;
          const { count = 0, size = 0 } = total ?? {};
          // Where there was no imagery, a zero would claim that nothing is there.
          const found = (measure ? [count, tidy(size)] : [count]).map((value) =>
            share === 0 && !isOptional ? null : value,
          );
          yield [...label, ...source, ...Object.values(labels), ...found, ...covered];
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
