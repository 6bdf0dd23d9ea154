// A GeoPackage that is there already. SQLite only ever opens a copy, which replaces the file as any output does.
import { constants } from "node:fs";
import { chmod, copyFile, rm } from "node:fs/promises";
import sqlite, { type Database } from "node-sqlite3-wasm";
import { doubleQuote, firstFew } from "../../../base/format.js";
import { InferError, refuse } from "../../../errors.js";
import { realPath, tryStat } from "../paths.js";
import type { OutputTarget } from "../target.js";
import { addCrs, GEOMETRY_COLUMNS, hasColumn, type LayerEntry, listLayer, UNJOURNALED } from "./tables.js";

export const DEFAULT_LAYER = "features";
/** Where QGIS keeps the styles of the other layers. */
const STYLES = "layer_styles";

export const hasContent = (path: string): boolean => Boolean(tryStat(path)?.isFile() && tryStat(path)?.size);

async function withCopy<T>(path: string, copy: string, use: (database: Database) => T): Promise<T> {
  await copyFile(path, copy, constants.COPYFILE_FICLONE);
  await chmod(copy, 0o600);
  const database = new sqlite.Database(copy);
  try {
    // This build of SQLite opens a file in WAL mode only with an exclusive lock.
    database.exec(`PRAGMA locking_mode = EXCLUSIVE; ${UNJOURNALED} PRAGMA foreign_keys = OFF;`);
    return use(database);
  } finally {
    database.close();
  }
}

/** A copy would lack the edits that are still in the file's log. */
function checkClosed(path: string): void {
  const log = ["-wal", "-journal"].map((suffix) => realPath(path) + suffix).find((log) => tryStat(log));
  if (log === undefined) return;
  throw new InferError("output", `Could not add a layer to ${path}: ${log} shows that another program has it open.`, {
    hint: "Close it there. If that program has crashed, open the file in QGIS and close it again.",
  });
}

function checkName(database: Database, path: string, layer: string): void {
  const taken = database.get("SELECT type, name FROM sqlite_master WHERE name = ? COLLATE NOCASE", layer);
  const listed = database.get("SELECT data_type FROM gpkg_contents WHERE table_name = ? COLLATE NOCASE", layer);
  if (taken && !(taken.type === "table" && listed?.data_type === "features"))
    refuse(`${path} has a ${taken.type} ${taken.name} that is no layer of features.`, "Choose another layer name.");
}

/** Refuses, before the run, an output that would cost the user other layers. */
export async function checkExisting({ path, layer, destination, warn }: OutputTarget): Promise<void> {
  if (!hasContent(path)) return;
  if (layer !== undefined) checkClosed(path);
  const copy = await destination.scratch("existing");
  const names = await withCopy(path, copy, (database) => {
    if (layer !== undefined) checkName(database, path, layer);
    return database.all("SELECT table_name FROM gpkg_contents").map(({ table_name }) => `${table_name}`);
  }).catch((error) => {
    if (!(error instanceof sqlite.SQLite3Error)) throw error;
    if (layer === undefined) return [];
    refuse(
      `${path} is no GeoPackage that a layer can be added to: ${error.message}.`,
      "Delete it, or choose another name.",
    );
  });
  await rm(copy);
  if (layer !== undefined) return;
  const layers = names.filter((name) => name !== STYLES);
  const hint = `To keep what is there, name a layer: -o "${path}#${DEFAULT_LAYER}"`;
  if (layers.length > 1)
    refuse(
      `The output ${path} would replace a file of several layers: ${firstFew(layers, 5)}.`,
      `${hint}. Or delete the file.`,
    );
  if (layers.length === 1 && layers[0] !== DEFAULT_LAYER)
    warn?.(`${path} is replaced, and its layer ${layers[0]} with it. ${hint}`);
}

/** Removes a layer with its spatial index, and with its rows in the tables of the standard and its extensions. */
function dropLayer(database: Database, name: string): void {
  const listed = database.get("SELECT * FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE", name);
  const index = `rtree_${listed?.table_name}_${listed?.column_name}`;
  // This build of SQLite has no R-tree module, without which it will not drop one.
  database.exec("PRAGMA writable_schema = ON");
  database.run("DELETE FROM sqlite_master WHERE name = ?", index);
  database.exec("PRAGMA writable_schema = RESET");
  for (const table of [name, `${index}_node`, `${index}_parent`, `${index}_rowid`])
    database.exec(`DROP TABLE IF EXISTS ${doubleQuote(table)}`);
  for (const { name: table } of database.all(
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB 'gpkg_*'",
  )) {
    if (hasColumn(database, `${table}`, "table_name"))
      database.run(`DELETE FROM ${doubleQuote(`${table}`)} WHERE table_name = ? COLLATE NOCASE`, name);
  }
}

/** Puts the one layer of the GeoPackage at `source` in a copy of the target's file. Gives the copy's path. */
export async function mergeLayer(
  { path, destination }: OutputTarget,
  source: string,
  layer: LayerEntry,
): Promise<string> {
  const [copy, table, geometry] = [
    await destination.scratch("merged"),
    doubleQuote(layer.name),
    doubleQuote(layer.geometry[0]),
  ];
  await withCopy(path, copy, (database) => {
    checkName(database, path, layer.name);
    database.exec(`CREATE TABLE IF NOT EXISTS ${GEOMETRY_COLUMNS}`);
    dropLayer(database, layer.name);
    database.exec(layer.sql);
    const srsId = addCrs(database, layer.crs);
    listLayer(database, layer, srsId);
    database.run("ATTACH ? AS source", source);
    database.exec(`INSERT INTO main.${table} SELECT * FROM source.${table}`);
    if (database.get("SELECT srs_id FROM source.gpkg_contents")?.srs_id === srsId) return;
    // The file has its own number for the CRS, which each geometry repeats.
    database.function("renumber", (blob) => {
      const bytes = Buffer.from(blob as Uint8Array);
      bytes.writeInt32LE(srsId, 4);
      return bytes;
    });
    database.exec(`UPDATE main.${table} SET ${geometry} = renumber(${geometry}) WHERE ${geometry} NOT NULL`);
  });
  return copy;
}

/** Gives a function that throws unless the file is closed, and still as it is now. */
export function watchFile(path: string): () => void {
  const stamp = () => (["ino", "size", "mtimeMs"] as const).map((field) => tryStat(path)?.[field]).join();
  const before = stamp();
  return () => {
    checkClosed(path);
    if (stamp() !== before) throw new Error("another program changed it while the layer was being added");
  };
}
