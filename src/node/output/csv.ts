// A CSV file, and the sidecars from which GDAL takes its column types (.csvt) and its CRS (.prj).
import { readFile } from "node:fs/promises";
import { createCsvWriter, formatCsvt } from "../../output/csv.js";
import { WGS84_WKT } from "../../output/geometry.js";
import type { FeatureSchema, ResultWriter } from "../../output/results.js";
import { isStream, tryStat } from "./paths.js";
import { type OutputTarget, toFile } from "./target.js";

/** Formats that would take a .prj of the same name for their own. */
const READ_A_PRJ = ["shp", "asc", "xyz", "bil", "bip", "bsq", "flt", "tif", "tiff", "png", "jpg", "jpeg", "webp"];
const IS_WGS84 = /^\s*GEOGC(RS|S)\["(GCS_)?WGS[ _](19)?84"/;

/** A .prj is shared by all files of one name, so it is never replaced, nor written where another file would read it. */
async function addPrj({ path, destination, warn }: OutputTarget, stem: string): Promise<void> {
  const existing = await readFile(`${stem}.prj`, "utf8").catch(() => undefined);
  if (existing === undefined) {
    const shared = READ_A_PRJ.some((ext) => tryStat(`${stem}.${ext}`) ?? tryStat(`${stem}.${ext.toUpperCase()}`));
    if (!shared) await destination.writeText(`${stem}.prj`, `${WGS84_WKT}\n`);
  } else if (!IS_WGS84.test(existing)) {
    warn?.(`GDAL and QGIS will read ${path}, which is WGS 84, in the CRS of ${stem}.prj. Give -o another name.`);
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
