import { significant } from "../base/numbers.js";
import type { Class } from "../model/model.js";
import type { Feature } from "../vector/feature.js";
import { Bytes } from "./bytes.js";
import { type Cell, distinctNames, propertyOf } from "./columns.js";
import { csvRow } from "./csv.js";
import type { Outline } from "./results.js";
import { Tally } from "./tally.js";
import type { Sink, Writer } from "./writer.js";

const MEASURES = ["area_m2", "length_m"];

/** Drops the noise that adding many decimals leaves. */
const tidy = (sum: number) => significant(sum, 12);

function toCell(value: unknown): Cell {
  return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as Cell);
}

/** The count and the area or length of each class in each polygon of the area of interest, zeros included. */
export function summaryWriter(sink: Sink, outline: Outline, format: "csv" | "json"): Writer {
  const { areas } = outline;
  const measure = outline.features?.columns.find(({ name }) => MEASURES.includes(name))?.name;
  const tally = new Tally(outline.classes);
  const totals = new Map<string, { count: number; size: number }>();
  const keyOf = (area: number, entry: Class | undefined) => `${area} ${entry?.value}`;

  function add(feature: Feature): void {
    const key = keyOf(feature.area ?? 0, tally.add(feature));
    const total = totals.get(key) ?? { count: 0, size: 0 };
    total.count++;
    total.size += Number(measure && feature.properties[measure]) || 0;
    totals.set(key, total);
  }

  /** The header, and then the rows. */
  function* table(): Generator<unknown[]> {
    const classes = tally.counts().map(([entry]) => entry);
    const theirs = [...new Set(areas.flatMap(Object.keys))];
    const results = [...(classes.length > 0 ? ["class", "class_value"] : []), "count", ...(measure ? [measure] : [])];
    // The results keep their names, and a polygon's property of the same name gives way.
    const labels = distinctNames([...results, ...(areas.length > 0 ? ["aoi", ...theirs] : [])]).slice(results.length);
    yield [...labels, ...results];
    for (let area = 0; area < Math.max(areas.length, 1); area++) {
      const label = areas.length > 0 ? [area + 1, ...theirs.map((name) => propertyOf(areas[area], name))] : [];
      for (const entry of classes.length > 0 ? classes : [undefined]) {
        const { count = 0, size = 0 } = totals.get(keyOf(area, entry)) ?? {};
        yield [...label, ...(entry ? [entry.name, entry.value] : []), count, ...(measure ? [tidy(size)] : [])];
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
      else yield `${separator}\n${JSON.stringify(Object.fromEntries(names.map((name, i) => [name, row[i]])))}`;
      separator = ",";
    }
    if (format === "json") yield "\n]\n";
  }

  return {
    write: async ({ features }) => features.forEach(add),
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
