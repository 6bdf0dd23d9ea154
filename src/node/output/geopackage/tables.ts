// The tables of a GeoPackage, and a layer's entries in them.
import type { Database } from "node-sqlite3-wasm";
import type { Box } from "../../../geometry/plane.js";
import { WGS84_WKT } from "../../../output/geometry.js";
import type { CrsRecord } from "../../../output/results.js";

/** A layer, as the GeoPackage's own tables list it. */
export interface LayerEntry {
  name: string;
  /** The statement that creates its table. */
  sql: string;
  /** The name and the type of its geometry column. */
  geometry: [column: string, type: string];
  bounds?: Box;
  crs?: CrsRecord;
}

/** A file of rasters alone may lack it. */
export const GEOMETRY_COLUMNS = `gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name))`;

/** The file is private until it is complete, so it needs no journal. */
export const UNJOURNALED = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;";

export const SET_UP = `
  ${UNJOURNALED}
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10300;
  BEGIN;
  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84 geodetic', 4326, 'EPSG', 4326, '${WGS84_WKT}', NULL);
  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
  CREATE TABLE ${GEOMETRY_COLUMNS};`;

/** Where GDAL starts to number the systems that have no code. */
const FIRST_CUSTOM_ID = 100_000;

export const hasColumn = (database: Database, table: string, column: string): boolean =>
  database.get("SELECT 1 FROM pragma_table_info(?) WHERE name = ?", [table, column]) !== null;

/** Adds a CRS to the file, unless it is there. Gives its `srs_id`. */
export function addCrs(database: Database, crs: CrsRecord | undefined): number {
  const { name, epsg, wkt } = crs ?? { name: "WGS 84 geodetic", epsg: 4326, wkt: WGS84_WKT };
  const rows = database.all("SELECT * FROM gpkg_spatial_ref_sys");
  const listed = rows.find((row) =>
    epsg ? /^epsg$/i.test(`${row.organization}`) && row.organization_coordsys_id === epsg : row.definition === wkt,
  );
  if (listed) return Number(listed.srs_id);
  const ids = rows.map(({ srs_id }) => Number(srs_id));
  const id = epsg && !ids.includes(epsg) ? epsg : Math.max(FIRST_CUSTOM_ID - 1, ...ids) + 1;
  const row = {
    srs_name: name,
    srs_id: id,
    organization: epsg ? "EPSG" : "NONE",
    organization_coordsys_id: epsg ?? id,
    definition: wkt,
  };
  // The extension for WKT 2 adds a column that may not be null.
  const hasWkt2 = hasColumn(database, "gpkg_spatial_ref_sys", "definition_12_063");
  const values = hasWkt2 ? { ...row, definition_12_063: "undefined" } : row;
  const marks = Object.keys(values).map(() => "?");
  database.run(`INSERT INTO gpkg_spatial_ref_sys (${Object.keys(values)}) VALUES (${marks})`, Object.values(values));
  return id;
}

/** Its date is fixed, for reproducible bytes. Its title is its name, unless another layer has that title. */
export function listLayer(database: Database, { name, geometry, bounds }: LayerEntry, srsId: number): void {
  const title = database.get("SELECT 1 FROM gpkg_contents WHERE identifier = ?", name) ? null : name;
  database.run(
    `INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id, min_x, min_y, max_x, max_y)
     VALUES (?, 'features', ?, '1970-01-01T00:00:00.000Z', ?, ?, ?, ?, ?)`,
    [name, title, srsId, ...(bounds ?? [null, null, null, null])],
  );
  database.run("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", [name, ...geometry, srsId]);
}
