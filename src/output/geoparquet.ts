import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { dedupeNames } from "../base/names.js";
import type { Column } from "../vector/feature.js";
import { getProperty, toCell } from "./columns.js";
import { splitDate, toMicroseconds } from "./dates.js";
import { getRecord, WKB, writeEncoded } from "./encode.js";
import { FeatureStats } from "./geometry.js";
import type { LayerSchema, OutputSink, ResultWriter } from "./results.js";

/** A row group is held in memory until it is about this large. */
const GROUP_BYTES = 16 << 20;
/** About what a value takes in memory besides its content. */
const VALUE_BYTES = 32;
const DAY_MICROSECONDS = 86_400_000_000n;

const SCALARS: Record<Exclude<Column["type"], "numbers">, Partial<SchemaElement>> = {
  string: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  integer: { type: "INT64" },
  number: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
  date: { type: "INT32", converted_type: "DATE" },
  datetime: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MICROS" } },
  json: { type: "BYTE_ARRAY", converted_type: "JSON" },
};

function toSchema(name: string, { type }: Column): SchemaElement[] {
  if (type !== "numbers") return [{ name, repetition_type: "OPTIONAL", ...SCALARS[type] }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    { name: "element", repetition_type: "OPTIONAL", type: "DOUBLE" },
  ];
}

function toStoredValue(properties: Record<string, unknown>, column: Column): unknown {
  if (column.type === "numbers" || column.type === "json") return getProperty(properties, column.name);
  const cell = toCell(properties, column);
  if (cell === null) return null;
  if (column.type === "datetime") return toMicroseconds(`${cell}`, column.name);
  if (column.type === "date") return Number(toMicroseconds(`${cell}`.slice(0, 10), column.name) / DAY_MICROSECONDS);
  return column.type === "integer" ? BigInt(cell) : cell;
}

/** A column holds local times until one of them has a zone. The schema is written last, and so can still change. */
function noteTimeZone(element: SchemaElement, value: unknown): void {
  if (splitDate(`${value}`)?.zone) element.logical_type = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" };
}

function estimateBytes(value: unknown): number {
  if (typeof value === "string") return VALUE_BYTES + value.length;
  return VALUE_BYTES * (typeof value === "object" && value ? 1 + Object.keys(value).length : 1);
}

/** GeoParquet 1.1, with the geometry as WKB. With no CRS, the format means longitude and latitude on WGS 84. */
export function createGeoParquetWriter(sink: OutputSink, { columns, crs }: LayerSchema): ResultWriter {
  const names = dedupeNames([...columns.map(({ name }) => name), "geometry"]);
  const geometry = names[columns.length];
  const elements = columns.map((column, index) => toSchema(names[index], column));
  const encoded = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: encoded,
    schema: [
      { name: "root", num_children: names.length },
      ...elements.flat(),
      { name: geometry, type: "BYTE_ARRAY", repetition_type: "OPTIONAL" },
    ],
  });
  const stats = new FeatureStats();
  let group = names.map((): unknown[] => []);
  let groupBytes = 0;

  async function drain(): Promise<void> {
    await sink.write(encoded.getBytes());
    encoded.index = 0;
  }

  async function writeGroup(): Promise<void> {
    const columnData = names.map((name, index) =>
      name === geometry
        ? { name, data: group[index], encoding: "PLAIN" as const, statistics: false }
        : { name, data: group[index], statistics: columns[index].type !== "json" },
    );
    await parquet.write({ columnData, rowGroupSize: group[0].length });
    group = names.map(() => []);
    groupBytes = 0;
    await drain();
  }

  return {
    ...writeEncoded(WKB, async (part) => {
      stats.add(part);
      for (const [row, { properties }] of part.attributes.entries()) {
        for (const [index, column] of columns.entries()) {
          const value = toStoredValue(properties, column);
          if (column.type === "datetime") noteTimeZone(elements[index][0], properties[column.name]);
          group[index].push(value);
          groupBytes += estimateBytes(value);
        }
        const wkb = getRecord(part, row).slice();
        groupBytes += VALUE_BYTES + wkb.length;
        group[columns.length].push(wkb.length > 0 ? wkb : null);
        if (groupBytes >= GROUP_BYTES) await writeGroup();
      }
    }),
    async finish() {
      if (groupBytes > 0) await writeGroup();
      const column = { encoding: "WKB", geometry_types: stats.types, crs: crs?.projjson, bbox: stats.bounds };
      const geo = { version: "1.1.0", primary_column: geometry, columns: { [geometry]: column } };
      parquet.kvMetadata = [{ key: "geo", value: JSON.stringify(geo) }];
      await parquet.finish();
      await drain();
    },
  };
}
