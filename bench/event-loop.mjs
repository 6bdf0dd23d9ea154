// How long the library keeps its host's event loop waiting, in the cases that are hardest on it. Build first.
// Usage: node bench/event-loop.mjs [side of the image in pixels]
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import sharp from "sharp";
import { loadModel } from "../dist/index.js";
import { writeModel } from "../test/support/onnx.js";

const LIMIT_MS = 50;
const side = Number(process.argv[2] ?? 6144);
const folder = mkdtempSync(join(tmpdir(), "mlm-infer-loop-"));
const options = { srcCrs: "EPSG:32633" };
const WORLD_FILE = new File(["1\n0\n0\n-1\n500000\n4000000\n"], "scene.tfw");

/** An uncompressed TIFF of small dots on a grid, bright on dark or dark on bright. */
async function draw(dot, ground) {
  const pixels = Buffer.alloc(3 * side * side, ground);
  for (let y = 8; y < side; y += 16) {
    for (let x = 8; x < side; x += 16) pixels.fill(dot, 3 * (y * side + x), 3 * (y * side + x + 2));
  }
  const path = join(folder, `${dot}.tif`);
  await sharp(pixels, { raw: { width: side, height: side, channels: 3 } })
    .tiff({ compression: "none", tile: true })
    .toFile(path);
  return new File([readFileSync(path)], "scene.tif");
}

/** The longest gap between two turns of the loop. On a busy machine only its CPU time is the library's doing. */
function watchLoop() {
  const now = () => {
    const { user, system } = process.cpuUsage();
    return { clock: performance.now(), cpu: (user + system) / 1000 };
  };
  const worst = { clock: 0, cpu: 0 };
  let last = now();
  const timer = setInterval(() => {
    const turn = now();
    for (const key of ["clock", "cpu"]) worst[key] = Math.max(worst[key], turn[key] - last[key]);
    last = turn;
  }, 1);
  return () => sleep(10).then(() => clearInterval(timer) ?? worst);
}

async function measure(name, features) {
  const stop = watchLoop();
  let [count, rings] = [0, 0];
  for await (const { geometry } of features) [count, rings] = [count + 1, rings + geometry.coordinates.length];
  const { clock, cpu } = await stop();
  const delay = `at most ${clock.toFixed(1)} ms, and ${cpu.toFixed(1)} ms of CPU`;
  console.log(`${clock < LIMIT_MS ? "ok  " : "FAIL"} ${name} (${count} features, ${rings} rings): ${delay}`);
  if (clock >= LIMIT_MS) process.exitCode = 1;
}

try {
  const model = await loadModel(writeModel(folder, { size: 256 }), options);
  const [dots, holes] = [await draw(255, 0), await draw(0, 255)];
  const size = `${Math.round(dots.size / 1e6)} MB`;
  await measure(`many small polygons from ${size} in memory`, model.features([dots, WORLD_FILE]));
  await measure("one giant polygon", model.features([holes, WORLD_FILE]));
  await model.close();
} finally {
  rmSync(folder, { recursive: true });
}
