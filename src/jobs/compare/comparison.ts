// What `diff` and `eval` share: two inputs of one kind, an area, and outputs that are written as a run's are.
import { setImmediate } from "node:timers/promises";
import { ignore } from "../../base/ignore.js";
import { refuse, throwIfAborted } from "../../errors.js";
import { formatCrs } from "../../geo/crs.js";
import { IMAGE_EXTENSIONS } from "../../imagery/formats/extensions.js";
import { isHeldPixels } from "../../imagery/held-pixels.js";
import { baseName, IN_MEMORY, redact } from "../../io/href.js";
import { getExtension } from "../../node/output/formats.js";
import { openOutputs } from "../../node/output/open.js";
import { checkOutputs, listOutputs, type OutputRequest } from "../../node/output/request.js";
import { nodePlatform } from "../../node/platform.js";
import { listOptionFiles, locateOptionFiles, locateSource } from "../../run/locate-options.js";
import { type Blobs, bindIo, locateInput, nameImagery } from "../../run/platform.js";
import { loadAoi } from "../../vector/aoi/aoi.js";
import type { CompareContext, Compared, ComparedLayer, CompareHooks, Comparer } from "./comparer.js";
import type { CompareRequest } from "./request.js";

export interface Comparison<Report> extends Compared<Report> {
  /** Writes the request's outputs, if it has any. */
  write(): Promise<void>;
  close(): Promise<void>;
}

/** By its name, since a pipe can be read only once. */
const isRaster = (source: string | object) =>
  typeof source === "string" &&
  (source.endsWith(IN_MEMORY) || IMAGE_EXTENSIONS.includes(getExtension(baseName(source))));

export async function openComparison<Report>(
  comparer: Comparer<Report>,
  request: CompareRequest,
  hooks: CompareHooks,
): Promise<Comparison<Report>> {
  const { name, roles } = comparer;
  const { say = ignore, warn = ignore, onProgress = ignore } = hooks;
  const blobs: Blobs = {};
  const sources = request.sources.map((source, i) =>
    isHeldPixels(source)
      ? locateInput(nodePlatform, source, nameImagery(i, 2), blobs)
      : locateSource(nodePlatform, source),
  );
  const options = locateOptionFiles(nodePlatform, request.options, sources);
  const imagery = request.imagery?.map(nodePlatform.locate) ?? [];
  const output = request.output && { ...request.output, dstCrs: options.dstCrs };
  const inputs = [...listOptionFiles(options, sources), ...imagery];
  checkRequest(name, { ...request, sources, imagery, output }, roles);
  if (output) checkOutputs(output, inputs);

  const io = bindIo(nodePlatform, options, inputs, hooks, blobs);
  const aoi = await loadAoi(options, io, warn);
  const cleanups: CompareContext["cleanups"] = [];
  const pause = () => setImmediate().then(() => throwIfAborted(hooks.signal));
  const context = { ...request, sources, options, imagery, roles, io, aoi, say, warn, onProgress, pause, cleanups };
  const close = async () => void (await Promise.allSettled(cleanups.splice(0).map(async (cleanup) => cleanup())));
  try {
    const compared = await (sources.every(isRaster) ? comparer.rasters : comparer.features)(context);
    await pause();
    const write = async () => output && writeLayer(compared.openLayer(), output, inputs, context);
    return { ...compared, write, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Compares, writes the outputs, and gives the report. */
export async function runComparison<Report>(comparer: Comparer<Report>, request: CompareRequest, hooks: CompareHooks) {
  const { report, write, close } = await openComparison(comparer, request, hooks);
  await write().finally(close);
  return report;
}

function checkRequest(name: string, { sources, imagery, output, options }: CompareRequest, roles: string[]): void {
  const rasters = sources.filter(isRaster) as string[];
  if (rasters.length === 1) {
    refuse(
      `${redact(rasters[0])} is a raster and ${roles[1 - sources.indexOf(rasters[0])]} is not, and ${name} compares two of a kind.`,
      "Run the model again with -o result.geojson, or burn the features into that raster's grid with gdal_rasterize.",
    );
  }
  const outputs = output ? listOutputs(output) : [];
  const raster = outputs.find(({ holds }) => holds === "raster");
  if (raster)
    refuse(`${name} gives features, and no raster for ${raster.path}.`, "Use -o result.gpkg or -o result.png.");
  if (imagery?.length && !outputs.some(({ holds }) => holds === "picture"))
    refuse("--imagery is drawn under the picture, and no output is one.", "Add -o result.png");
  if (options.nodata !== undefined && rasters.length === 0)
    refuse("--nodata is that of two class rasters, and these are features.", "Leave it out.");
}

async function writeLayer(layer: ComparedLayer, output: OutputRequest, inputs: string[], context: CompareContext) {
  const { imagery, warn, pause } = context;
  const backdrop = imagery?.length ? await (await import("./backdrop.js")).openBackdrop(layer, context) : undefined;
  const schema = { ...layer.schema, scenes: backdrop?.scenes ?? layer.schema.scenes };
  checkOutputs(output, [...inputs, ...(backdrop?.inputs ?? [])], schema);
  // The native CRS is the compared rasters', whatever the picture is drawn over.
  const own = backdrop && output.dstCrs?.toLowerCase() === "native" && layer.schema.scenes[0]?.grid.crs;
  const dstCrs = own ? formatCrs(own) : output.dstCrs;
  const outputs = await openOutputs({ ...output, dstCrs }, schema, backdrop?.render, warn);
  try {
    for await (const batch of layer.batches()) {
      await outputs.write(batch);
      await pause();
    }
    await outputs.finish();
  } catch (error) {
    await outputs.abort();
    throw error;
  }
}
