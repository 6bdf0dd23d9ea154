import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { runCli, startCli } from "../support/run.js";
import { makeStallEnv } from "../support/stall.js";

const RUN = ["item.json", "scene.tif", "--threads", 1, "-o", "out.geojson"];

/** A run that is in the middle of writing over an earlier result, and computes for ever. */
async function stalledRun(...flags) {
  const cwd = makeFolder({ "scene.tif": squares(256), "out.geojson": "earlier" });
  writeModel(cwd);
  const before = readdirSync(cwd);
  const { child, printed, done } = startCli([...RUN, ...flags], { cwd, env: makeStallEnv("Polygon") });
  onTestFinished(() => child.kill("SIGKILL"));
  await eventually(() => expect(printed.stderr).toContain("stalled"));
  const left = () => readdirSync(cwd).filter((name) => !before.includes(name));
  expect(left()).not.toEqual([]);
  return { cwd, child, done, left, result: () => readFileSync(join(cwd, "out.geojson"), "utf8") };
}

describe.skipIf(process.platform === "win32")("a command that is computing", () => {
  it("ends on SIGTERM, and leaves the earlier result and no temporary file", async () => {
    const { child, done, left, result } = await stalledRun();
    child.kill("SIGTERM");
    expect([(await done).signal, left(), result()]).toEqual(["SIGTERM", [], "earlier"]);
  });

  it("ends on a second Ctrl-C, and leaves the same", async () => {
    const { child, done, left, result } = await stalledRun();
    // Two signals that are pending together count as one.
    const pressing = setInterval(() => child.kill("SIGINT"), 50);
    const { signal } = await done.finally(() => clearInterval(pressing));
    expect([signal, left(), result()]).toEqual(["SIGINT", [], "earlier"]);
  });

  it("leaves a folder that --resume finishes", async () => {
    const { cwd, child, done, left, result } = await stalledRun("--resume");
    child.kill("SIGTERM");
    await done;
    expect(left()).toEqual(["out.geojson.partial"]);
    const { stderr } = await runCli([...RUN, "--resume"], { cwd });
    expect(stderr).toMatch(/blocks: [1-9]\d* of/);
    expect([JSON.parse(result()).features.length, left()]).toEqual([64, []]);
  });
});
