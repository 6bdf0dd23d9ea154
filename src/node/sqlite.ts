import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { attempt } from "../base/attempt.js";
import { getMessage, InferError } from "../errors.js";
import type { HostDatabase, SqlRow } from "../io/io.js";
import { trackTemporary } from "./temporaries.js";

/** It opens a private copy: this SQLite reads only files, and locks one by making a folder beside it. */
export function openSqlite(bytes: Uint8Array, log?: Uint8Array): HostDatabase {
  let folder: string | undefined;
  let untrack: (() => void) | undefined;
  let database: sqlite.Database | undefined;
  function close(): void {
    attempt(() => database?.close());
    if (folder) rmSync(folder, { recursive: true, force: true });
    untrack?.();
  }

  try {
    folder = mkdtempSync(join(tmpdir(), "mlm-infer-"));
    untrack = trackTemporary(folder);
    const path = join(folder, "database");
    writeFileSync(path, bytes);
    if (log) writeFileSync(`${path}-wal`, log);
    database = new sqlite.Database(path);
    // Without shared memory, a write-ahead log can be read only under an exclusive lock.
    database.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA query_only = ON; PRAGMA trusted_schema = OFF");
  } catch (cause) {
    close();
    throw new InferError("output", `A GeoPackage cannot be copied to ${tmpdir()} to be read: ${getMessage(cause)}`, {
      hint: "Free some space there, or set TMPDIR to another folder.",
      cause,
    });
  }

  const prepare = database.prepare.bind(database);
  function* select(sql: string): Generator<SqlRow> {
    const statement = prepare(sql);
    try {
      yield* statement.iterate() as Iterable<SqlRow>;
    } finally {
      // It repeats the error of the last step.
      attempt(() => statement.finalize());
    }
  }
  return { select, close };
}
