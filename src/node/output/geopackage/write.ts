import { createReadStream } from "node:fs";
import sqlite from "node-sqlite3-wasm";
import { attempt } from "../../../base/attempt.js";
import { doubleQuote } from "../../../base/format.js";
import { dedupeNames } from "../../../base/names.js";
import { ByteBuffer } from "../../../output/bytes.js";
import { toCell } from "../../../output/columns.js";
import { getRecord, WKB, writeEncoded } from "../../../output/encode.js";
import { FeatureStats, getBounds } from "../../../output/geometry.js";
import type { EncodedFeatures, FeatureSchema, ResultWriter } from "../../../output/results.js";
import type { Column } from "../../../vector/feature.js";
import { isStream } from "../paths.js";
import { type OutputTarget, toFile } from "../target.js";
import { checkExisting, DEFAULT_LAYER, hasContent, mergeLayer, watchFile } from "./existing.js";
import { addCrs, type LayerEntry, listLayer, SET_UP } from "./tables.js";

const SQL_TYPES: Record<Column["type"], string> = {
  string: "TEXT",
  integer: "INTEGER",
  number: "REAL",
  boolean: "BOOLEAN",
  date: "DATE",
  datetime: "DATETIME",
  numbers: "TEXT",
  json: "TEXT",
};

/** "GP", version 1, little-endian, with an envelope in x and y. */
const BLOB_MAGIC = Uint8Array.of(0x47, 0x50, 0, 0b11);

function encodeGeometry(out: ByteBuffer, part: EncodedFeatures, row: number, srsId: number): Uint8Array | null {
  const wkb = getRecord(part, row);
  if (wkb.length === 0) return null;
  const [west, south, east, north] = getBounds(part, row);
  out.append(BLOB_MAGIC);
  out.uint32(srsId);
  for (const edge of [west, east, south, north]) out.float64(edge);
  out.append(wkb);
  return out.take();
}

/** SQLite needs a file of its own to work in, which is copied to the output at the end. */
export async function geoPackageWriter(target: OutputTarget): Promise<ResultWriter> {
  const { destination, schema, crs, layer: name = DEFAULT_LAYER } = target;
  const { kind, columns } = schema.features as FeatureSchema;
  await checkExisting(target);
  const path = await destination.scratch("database");
  // The properties keep their names, and our own two columns are renamed on a clash.
  const names = dedupeNames([...columns.map(({ name }) => name), "fid", "geom"]);
  const [key, geometry] = names.slice(-2);
  const fields = columns.map(({ type }, index) => `, ${doubleQuote(names[index])} ${SQL_TYPES[type]}`).join("");
  const table = (type: string) =>
    `CREATE TABLE ${doubleQuote(name)} (${key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${geometry} ${type}${fields})`;

  return toFile(destination, (sink) => {
    const database = new sqlite.Database(path);
    database.exec(SET_UP);
    database.run(table("GEOMETRY"));
    const srsId = addCrs(database, crs);
    const insert = database.prepare(`INSERT INTO ${doubleQuote(name)} VALUES (NULL, ?${", ?".repeat(columns.length)})`);
    const stats = new FeatureStats();
    const blob = new ByteBuffer();

    function close(): void {
      if (!database.isOpen) return;
      // It repeats the error of the last insert, which has been reported.
      attempt(() => insert.finalize());
      database.close();
    }

    return {
      abort: close,
      ...writeEncoded(WKB, (part) => {
        stats.add(part);
        for (const [row, { properties }] of part.attributes.entries())
          insert.run([encodeGeometry(blob, part, row, srsId), ...columns.map((column) => toCell(properties, column))]);
      }),
      async finish() {
        // Only now is it known whether the geometries share a type. SQLite stores them alike under any declared one.
        const type = stats.commonType(kind)?.toUpperCase() ?? "GEOMETRY";
        const layer: LayerEntry = { name, sql: table(type), geometry: [geometry, type], bounds: stats.bounds, crs };
        database.exec("PRAGMA writable_schema = ON");
        database.run("UPDATE sqlite_master SET sql = ? WHERE name = ?", [layer.sql, name]);
        listLayer(database, layer, srsId);
        database.exec("COMMIT");
        close();
        // The other layers are copied as late as can be, so that those added during a long run are kept too.
        const isAdded = target.layer !== undefined && !isStream(target.path);
        if (isAdded) destination.verify = watchFile(target.path);
        const whole = isAdded && hasContent(target.path) ? await mergeLayer(target, path, layer) : path;
        for await (const chunk of createReadStream(whole, { highWaterMark: 1 << 20 })) await sink.write(chunk);
      },
    };
  });
}
