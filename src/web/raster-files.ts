// A raster result as files to download.
import { BlobReader, BlobWriter, ZipWriter } from "@zip.js/zip.js/lib/zip-core-native.js";
import { type CogSettings, createCogWriter } from "../output/cog/cog.js";
import { nameSceneFiles } from "../output/file-names.js";
import type { RasterPiece, ResultSchema } from "../output/results.js";
import type { HeldRaster } from "./held-raster.js";

export interface SavedFile {
  name: string;
  blob: Blob;
}

async function writeCog(rasters: RasterPiece[], settings: CogSettings): Promise<Blob> {
  const parts: Blob[] = [];
  const sink = { write: async (bytes: Uint8Array) => void parts.push(new Blob([bytes as BlobPart])) };
  const writer = await createCogWriter(sink, settings);
  await writer.write({ features: [], rasters });
  await writer.finish();
  return new Blob(parts, { type: "image/tiff" });
}

async function zipFiles(files: SavedFile[]): Promise<Blob> {
  // A COG is compressed already.
  const zip = new ZipWriter(new BlobWriter("application/zip"), { level: 0, useWebWorkers: false });
  for (const { name, blob } of files) await zip.add(name, new BlobReader(blob));
  return zip.close();
}

/** One scene's COG, or a zip of several. Those of a run that is not complete say so, in their names and metadata. */
export async function saveRaster(raster: HeldRaster, schema: ResultSchema, complete: boolean): Promise<SavedFile[]> {
  const { format, tiles } = raster;
  const { scenes, classes } = schema;
  const metadata = complete
    ? undefined
    : { PARTIAL: "YES", TILES_DONE: `${tiles.done}`, TILES_TOTAL: `${tiles.total}` };
  const mark = complete ? "" : "-partial";
  // The run may go on meanwhile.
  const pieces = raster.pieces.map((own) => [...own]);
  const files: SavedFile[] = [];
  for (const [scene, name] of nameSceneFiles(scenes).entries()) {
    const blob = await writeCog(pieces[scene], { grid: scenes[scene].grid, format, classes, metadata });
    files.push({ name: `${name}${mark}.tif`, blob });
  }
  return files.length > 1 ? [{ name: `rasters${mark}.zip`, blob: await zipFiles(files) }] : files;
}
