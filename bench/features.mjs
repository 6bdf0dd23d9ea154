// --features: a whole command over many footprints, beside the bare model on their crops.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runBench } from "../src/bench/harness.js";
import { generateScene } from "../src/bench/scene.js";
import { formatFigure, megabytes } from "../src/bench/table.js";
import { crsFromEpsg } from "../src/geo/crs.js";
import { loadProjection } from "../src/geo/project.js";
import { nodeHardware } from "../src/node/hardware.js";
import { CLASSIFIERS, writeClassifier } from "./models.mjs";
import { CLI, timeProcess } from "./process.mjs";
import { randomFloats } from "./random.mjs";

/** A town's houses stand this many metres apart. */
const SPACING = 16;
/** The side of one of the generated scene's chips, in metres. */
const CHIP_METRES = 96;

/** A scene with houses of 6 to 14 m at any angle all over it. They are listed in no order, as a database gives them. */
async function writeTown(folder, count) {
  const across = Math.ceil(Math.sqrt(count));
  const scene = await generateScene(join(folder, `town-${count}.tif`), {
    across: Math.ceil(((across + 1) * SPACING) / CHIP_METRES),
  });
  const { toLonLat } = await loadProjection(await crsFromEpsg(32631));
  const [lengths, widths, angles, order] = [1, 2, 3, 4].map((seed) => randomFloats(count, 0, 1, seed));
  const houses = Array.from({ length: count }, (_, i) => i).sort((a, b) => order[a] - order[b]);
  const features = houses.map((i) => {
    const [east, north] = [500_000 + SPACING * (1 + (i % across)), 200_000 - SPACING * (1 + Math.floor(i / across))];
    const [cos, sin] = [Math.cos(Math.PI * angles[i]), Math.sin(Math.PI * angles[i])];
    const ring = [0, 1, 2, 3, 0].map((corner) => {
      const [x, y] = [(corner % 3 ? 1 : -1) * (3 + 4 * lengths[i]), (corner > 1 ? 1 : -1) * (3 + 4 * widths[i])];
      return toLonLat(east + x * cos - y * sin, north + x * sin + y * cos).map((degrees) => +degrees.toFixed(7));
    });
    const properties = { osm_id: 1_000_000_000 + i, building: "house", name: `House ${i}` };
    return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  const footprints = join(folder, `town-${count}.geojson`);
  writeFileSync(footprints, JSON.stringify({ type: "FeatureCollection", features }));
  return { count, scene, footprints };
}

async function measureBare(item, { scene, footprints }, seconds) {
  const setting = { providers: ["cpu"], threads: [nodeHardware.cores], batchSizes: [1] };
  const { results } = await runBench({
    item,
    imagery: [scene],
    options: { features: footprints },
    ...setting,
    seconds,
  });
  return results[0].bareTilesPerSecond;
}

export async function benchFeatures({ folder, quick }) {
  const towns = [];
  for (const count of quick ? [100, 1000] : [10_000, 100_000]) towns.push(await writeTown(folder, count));
  const rows = [];
  for (const [name, stages] of Object.entries(CLASSIFIERS)) {
    const item = writeClassifier(join(folder, name), stages);
    const bare = await measureBare(item, towns[0], quick ? 0.5 : 16);
    let fewest;
    for (const { count, scene, footprints } of towns) {
      const args = [item, scene, "--features", footprints, "-o", join(folder, "graded.gpkg"), "--provider", "cpu"];
      const { seconds, peakBytes, printed } = await timeProcess([...CLI, ...args, "--json"]);
      if (printed.features !== count) throw new Error(`${printed.features} of ${count} footprints came back.`);
      fewest ??= seconds;
      const ratios = [count / seconds / bare, seconds / fewest].map((ratio) => ratio.toFixed(2));
      rows.push([
        name,
        String(count),
        ...[seconds, count / seconds, bare].map(formatFigure),
        ...ratios,
        megabytes(peakBytes),
      ]);
    }
  }
  return {
    title: "Classifying footprints in a JPEG orthomosaic, from GeoJSON to a GeoPackage",
    rows: [["model", "footprints", "seconds", "a second", "bare", "of bare", "growth", "MB"], ...rows],
    notes: ["Seconds are of the whole command. The bare model has a session on each core, and crops of 64 px."],
  };
}
