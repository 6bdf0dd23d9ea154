import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { nodePlatform } from "../../src/node/platform.js";
import { planRun } from "../../src/run/run.js";
import { openRunner } from "../../src/run/runner.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = `${ROOT}dist/cli.js`;

/** Starts the built command. `done` gives its exit status and what it printed. */
export function startCli(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, [CLI, ...args.map(String)], {
    cwd,
    env: { ...process.env, ...env },
  });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      printed[stream] += text;
    });
  }
  const done = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...printed })));
  return { child, printed, done };
}

export const runCli = (args, settings) => startCli(args, settings).done;

/** Runs on real workers, in this process. Gives the features, each scene's whole raster, and what was said. */
export async function runModel(item, imagery, options = {}, { raster = false, platform = nodePlatform } = {}) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const runner = await openRunner(platform, item, options, { warn });
  let run;
  try {
    run = await planRun(runner, [imagery].flat(), { warn, requested: { shapes: !raster, raster } });
    const { schema, plan } = run;
    const bands = schema.raster?.bands.length;
    const rasters = schema.scenes.map(
      ({ grid }) =>
        raster && new Float32Array(grid.width * grid.height * bands).fill(schema.raster.nodata ?? Number.NaN),
    );
    const features = [];
    for await (const batch of run.batches()) {
      features.push(...batch.features);
      for (const { scene, window, data } of batch.rasters) {
        for (let y = 0; y < window.height; y++) {
          const row = data.subarray(y * window.width * bands, (y + 1) * window.width * bands);
          rasters[scene].set(row, ((window.y + y) * schema.scenes[scene].grid.width + window.x) * bands);
        }
      }
    }
    return { features, raster: rasters[0], grid: schema.scenes[0].grid, schema, plan, warnings };
  } finally {
    await run?.close();
    await runner.close();
  }
}
