// A raster result in memory: joined in the backend, and then copied to the caller in parts.
import { formatSize } from "../base/format.js";
import type { RasterData, RasterFormat } from "../decoders/decoder.js";
import { InferError, refuse } from "../errors.js";
import { formatCrs } from "../geo/crs.js";
import type { Size } from "../geo/grid.js";
import { listAcquiredFiles } from "../imagery/times.js";
import type { RasterPiece, ResultSchema } from "../output/results.js";
import type { Run, RunProgress } from "../run/run.js";
import { RESULT_ARRAYS } from "./receive-raster.js";
import type { RasterResult } from "./types.js";

export interface RasterSettings {
  probabilities: boolean;
  maxBytes: number;
}

function findFormat({ task, answer, raster, probabilities }: ResultSchema, settings: RasterSettings): RasterFormat {
  const format = settings.probabilities ? probabilities : raster;
  if (format) return format;
  if (answer) refuse("--features gives a table of features, and no raster.", "Leave it out, or call infer.");
  if (!raster) refuse(`This ${task} model gives features, and no raster.`, "Call infer or features.");
  refuse(`This ${task} model gives no map of class scores for --probabilities.`, "Leave it out.");
}

/** From pixel by pixel to band by band. */
function paint(into: RasterData, { width, height }: Size, bands: number, { window, data }: RasterPiece): void {
  for (let band = 0; band < bands; band++) {
    for (let row = 0; row < window.height; row++) {
      const start = (band * height + window.y + row) * width + window.x;
      for (let to = start, from = row * window.width * bands + band; to < start + window.width; to++, from += bands)
        into[to] = data[from];
    }
  }
}

export async function joinRaster(run: Run, settings: RasterSettings, onProgress: (progress: RunProgress) => void) {
  const { scenes, classes } = run.schema;
  const { type, bands, nodata = Number.NaN, multiLabel } = findFormat(run.schema, settings);
  if (scenes.length > 1) {
    const message = `The imagery is ${scenes.length} separate scenes, and a raster can hold one.`;
    refuse(message, "Ask for the raster of each by itself, or choose one with --bbox.");
  }
  const [{ name, grid }] = scenes;
  const { width, height } = grid;
  const length = width * height * bands.length;
  const bytes = length * RESULT_ARRAYS[type].BYTES_PER_ELEMENT;
  if (bytes > settings.maxBytes) {
    const found = `The raster of ${width} by ${height} px would take ${formatSize(bytes)}`;
    throw new InferError("limit", `${found}, and the limit is ${formatSize(settings.maxBytes)}.`, {
      hint: "Raise --max-bytes, or ask for a part with --bbox. In Node, save writes one of any size.",
    });
  }

  const data = new RESULT_ARRAYS[type](length).fill(nodata);
  for await (const { rasters, probabilities = [] } of run.batches(onProgress))
    for (const piece of settings.probabilities ? probabilities : rasters) paint(data, grid, bands.length, piece);
  const [time, ...otherTimes] = new Set(listAcquiredFiles(run.plan.scenes[0].scene).map(({ time }) => time));
  const header: Omit<RasterResult, "data"> = {
    width,
    height,
    bands,
    transform: [...grid.transform],
    crs: formatCrs(grid.crs),
    interleave: "band",
    nodata,
    name,
    ...(time && otherTimes.length === 0 && { datetime: time }),
    ...(type !== "float32" && !multiLabel && { classes: classes.map(({ value, name }) => ({ value, name })) }),
  };
  return { header, type, bytes: new Uint8Array(data.buffer) };
}
