// A CSV file, and the sidecars from which GDAL takes its column types (.csvt) and its CRS (.prj).
import { readFile } from "node:fs/promises";
import { csvWriter, formatCsvt } from "../../output/csv.js";
import { WGS84_WKT } from "../../output/geometry.js";
import type { Layer } from "../../output/results.js";
import type { Writer } from "../../output/writer.js";
import { type Job, toFile } from "./job.js";
import { isStream, statOf } from "./paths.js";

/** Formats that would take a .prj of the same name for their own. */
const READ_A_PRJ = ["shp", "asc", "xyz", "bil", "bip", "bsq", "flt", "tif", "tiff", "png", "jpg", "jpeg", "webp"];
const IS_WGS84 = /^\s*GEOGC(RS|S)\["(GCS_)?WGS[ _](19)?84"/;

/** A .prj is shared by all files of one name, so it is never replaced, nor written where another file would read it. */
async function addPrj({ path, destination, warn }: Job, stem: string): Promise<void> {
  const existing = await readFile(`${stem}.prj`, "utf8").catch(() => undefined);
  if (existing === undefined) {
    const shared = READ_A_PRJ.some(
      (ending) => statOf(`${stem}.${ending}`) ?? statOf(`${stem}.${ending.toUpperCase()}`),
    );
    if (!shared) await destination.addSidecar(`${stem}.prj`, `${WGS84_WKT}\n`);
  } else if (!IS_WGS84.test(existing)) {
    warn?.(
      `GDAL and QGIS will take the CRS in ${stem}.prj for that of ${path}, which is WGS 84. Give -o another name.`,
    );
  }
}

export async function csvFileWriter(job: Job): Promise<Writer> {
  const { path, destination, outline } = job;
  const layer = outline.features as Layer;
  if (!isStream(path)) {
    const stem = path.slice(0, -".csv".length);
    await destination.addSidecar(`${stem}.csvt`, formatCsvt(layer));
    await addPrj(job, stem);
  }
  return toFile(destination, (sink) => csvWriter(sink, layer));
}
