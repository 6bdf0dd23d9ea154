// A CSV file, and the sidecars from which GDAL takes its column types (.csvt) and its CRS (.prj).
import { readFile } from "node:fs/promises";
import { createCsvWriter, formatCsvt } from "../../output/csv.js";
import { WGS84_WKT } from "../../output/geometry.js";
import type { CrsRecord, FeatureSchema, ResultWriter } from "../../output/results.js";
import { isStream, tryStat } from "./paths.js";
import { type OutputTarget, toFile } from "./target.js";

/** Formats that would take a .prj of the same name for their own. */
const READ_A_PRJ = ["shp", "asc", "xyz", "bil", "bip", "bsq", "flt", "tif", "tiff", "png", "jpg", "jpeg", "webp"];
const IS_WGS84 = /^\s*GEOGC(RS|S)\["(GCS_)?WGS[ _](19)?84"/;

async function namesCrs(prj: string, crs: CrsRecord | undefined): Promise<boolean> {
  if (!crs) return IS_WGS84.test(prj);
  const { crsFromText, sameCrs } = await import("../../geo/crs.js");
  return Promise.all([crsFromText(prj), crsFromText(crs.wkt)]).then(
    ([a, b]) => sameCrs(a, b),
    () => false,
  );
}

/** Whether a .prj is, to the letter, one that an earlier run wrote. */
async function isOwn(prj: string): Promise<boolean> {
  if (prj === `${WGS84_WKT}\n`) return true;
  const [{ crsFromText }, { recordCrs }] = await Promise.all([
    import("../../geo/crs.js"),
    import("../../output/crs/choose.js"),
  ]);
  return crsFromText(prj)
    .then(recordCrs)
    .then(
      ({ wkt }) => prj === `${wkt}\n`,
      () => false,
    );
}

/** A .prj is shared by all files of one name, so it is not written where another file would read it. */
async function addPrj({ path, destination, crs, warn }: OutputTarget, stem: string): Promise<void> {
  const existing = await readFile(`${stem}.prj`, "utf8").catch(() => undefined);
  if (existing !== undefined && (await namesCrs(existing, crs))) return;
  const name = crs?.name ?? "WGS 84";
  const other = READ_A_PRJ.flatMap((ext) => [`${stem}.${ext}`, `${stem}.${ext.toUpperCase()}`]).find(tryStat);
  if (existing === undefined ? !other : await isOwn(existing)) {
    await destination.writeText(`${stem}.prj`, `${crs?.wkt ?? WGS84_WKT}\n`);
  } else if (existing !== undefined) {
    warn?.(`GDAL and QGIS will read ${path}, which is ${name}, in the CRS of ${stem}.prj. Give -o another name.`);
  } else if (crs) {
    warn?.(`Nothing will say that ${path} is in ${name}, since ${other} would share its .prj. Give -o another name.`);
  }
}

export async function csvFileWriter(target: OutputTarget): Promise<ResultWriter> {
  const { path, destination, schema } = target;
  const layer = schema.features as FeatureSchema;
  if (!isStream(path)) {
    const stem = path.slice(0, -".csv".length);
    await destination.writeText(`${stem}.csvt`, formatCsvt(layer));
    await addPrj(target, stem);
  }
  return toFile(destination, (sink) => createCsvWriter(sink, layer));
}
