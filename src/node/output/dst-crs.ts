// --dst-crs for a run's outputs.
import { memoizeWeakly } from "../../base/memoize.js";
import { WGS84 } from "../../geo/crs.js";
import type { Point } from "../../geometry/plane.js";
import { findGridCentre, isOneCrs, readDstCrs, recordCrs, targetCrs } from "../../output/crs/choose.js";
import { loadFeatureProjector } from "../../output/crs/project.js";
import { hasGeometry } from "../../output/geometry.js";
import type { CrsRecord, CrsTarget, ResultSchema, ResultWriter } from "../../output/results.js";
import type { Feature } from "../../vector/feature.js";
import { listExtensions, OUTPUT_FORMATS } from "./formats.js";
import type { NamedOutput } from "./request.js";

export interface DstCrs {
  record: CrsRecord;
  /** For other threads. Undefined with no imagery, when it follows from the first feature. */
  target?: CrsTarget;
  /** Makes a writer's features those of this CRS. */
  wrap(writer: ResultWriter): ResultWriter;
}

type Warn = (message: string) => void;

/** Undefined when no features are to be projected. */
export async function openDstCrs(
  text: string,
  outputs: NamedOutput[],
  { scenes }: ResultSchema,
  warn: Warn,
): Promise<DstCrs | undefined> {
  const grids = scenes.map(({ grid }) => grid);
  const crs = await readDstCrs(text, grids);
  const own = grids.find((grid) => isOneCrs(grid.crs, crs));
  const holds = (...kinds: string[]) => outputs.some((output) => kinds.includes(output.holds));
  if (holds("raster", "probabilities") && !grids.every((grid) => isOneCrs(grid.crs, crs)))
    warn(`A raster stays in the imagery's CRS, whatever --dst-crs says. gdalwarp can bring it to ${crs.name}.`);
  if (isOneCrs(crs, WGS84)) return undefined;
  if (!outputs.some(({ takesCrs }) => takesCrs)) {
    const formats = listExtensions(OUTPUT_FORMATS.filter(({ takesCrs }) => takesCrs)).join(", ");
    const reason = holds("features") ? "GeoJSON is always in WGS 84" : "no output holds features";
    warn(`--dst-crs has no effect, as ${reason}. Write one of ${formats}.`);
    return undefined;
  }

  const places: Point[] = [];
  if (!own) for (const grid of grids) places.push(await findGridCentre(grid));
  // The imagery's own CRS comes with the datum shift that placed it, and so the way back is exact.
  let target: CrsTarget | undefined = own && { crs: own.crs, pixels: own.transform };
  if (places.length > 0) target = await targetCrs(crs, places, warn);

  const project = memoizeWeakly(async (features: Feature[]) => {
    const first = features.find(hasGeometry)?.parts[0][0];
    if (!first) return features;
    target ??= await targetCrs(crs, [[first[0], first[1]]], warn);
    return (await loadFeatureProjector(target))(features);
  });
  return {
    record: await recordCrs(crs),
    target,
    wrap: (writer) => ({
      ...writer,
      write: async (batch) => writer.write({ ...batch, features: await project(batch.features) }),
    }),
  };
}
