// Look-ups in the EPSG table, which loads lazily. It is searched as text, so there is nothing to parse.
import { type Datum, type ParsedCrs, type ProjParams, parseParams } from "./parsed-crs.js";

type EpsgTable = keyof typeof import("./epsg-table.generated.js");

/** The fields that follow a key. */
export function findRow(text: string, key: number | string): string[] | undefined {
  const start = text.indexOf(`\n${key}|`) + 1;
  return start > 0 ? text.slice(start, text.indexOf("\n", start)).split("|").slice(1) : undefined;
}

async function lookUp(table: EpsgTable, key: number | string): Promise<string[] | undefined> {
  return findRow((await import("./epsg-table.generated.js"))[table], key);
}

export async function lookUpParams(table: EpsgTable, key: number | string): Promise<ProjParams | undefined> {
  const row = await lookUp(table, key);
  return row && parseParams(row[0]);
}

export async function lookUpCrs(code: number): Promise<ParsedCrs | undefined> {
  const row = await lookUp("SYSTEMS", code);
  if (!row) return undefined;
  const [base, conversion, datum, unit, accuracy] = row;
  return {
    name: `EPSG:${code}`,
    projection: (conversion && (await lookUpParams("CONVERSIONS", conversion))) || { proj: "longlat" },
    datum: {
      code: Number(base),
      parameters: (await lookUpParams("DATUMS", datum)) ?? {},
      error: accuracy === "?" ? Infinity : Number(accuracy ?? 0),
    },
    unit: Number(unit || 1),
  };
}

/** In metres. */
export async function lookUpUnit(code: number): Promise<number | undefined> {
  const row = code === 9001 ? ["1"] : await lookUp("UNITS", code);
  return row && Number(row[0]);
}

export const WGS84_DATUM: Datum = { code: 4326, parameters: { a: 6378137, rf: 298.257223563 }, error: 0 };

/** The datum of a geographic system. */
export async function lookUpDatum(code: number): Promise<Datum | undefined> {
  return code === 4326 ? WGS84_DATUM : (await lookUpCrs(code))?.datum;
}

/** A datum by its own code, or by its name as EPSG, GDAL or Esri spell it. */
export async function findDatum(nameOrCode: string): Promise<Datum | undefined> {
  const key = nameOrCode.toLowerCase().replace(/^d_|ensemble$|[^a-z0-9]/g, "");
  if (/^(6326|wgs(19)?84|worldgeodeticsystem1984)$/.test(key)) return WGS84_DATUM;
  const row = key ? await lookUp("DATUM_NAMES", key) : undefined;
  return row && lookUpDatum(Number(row[0]));
}

/** A datum's shifts to WGS 84, each with the region that it is for, the best first. Empty unless there are several. */
export async function lookUpShifts(code: number): Promise<{ bounds: number[]; shift: number[] }[]> {
  const regions = (await lookUp("SHIFTS", code))?.map((text) => text.split(",").map(Number)) ?? [];
  return regions.map((numbers) => ({ bounds: numbers.slice(0, 4), shift: numbers.slice(4) }));
}
