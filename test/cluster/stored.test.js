import fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { ROOT, runCli } from "../support/run.js";
import { expectSuccess } from "./support.js";

const FIXTURES = join(ROOT, "test/fixtures/resume-v2/decoders");
const kinds = fs.readdirSync(FIXTURES).filter((name) => !name.includes("."));

it.each(kinds)("finishes a stored folder of %s from its blocks alone, with a fresh run's bytes", async (kind) => {
  const cwd = makeFolder();
  fs.cpSync(FIXTURES, cwd, { recursive: true });
  const scene = join(cwd, "scene.png");
  const output = join(kind, kind === "regression" ? "out.tif" : "out.geojson");
  async function run(...flags) {
    fs.utimesSync(scene, 1000, 1000);
    const args = [`${kind}/item.json`, "scene.png", "--src-crs", "EPSG:32633", "-o", output, "--json", ...flags];
    const { features } = JSON.parse((await expectSuccess(runCli(args, { cwd }))).stdout);
    expect(features > 0).toBe(kind !== "regression");
    return fs.readFileSync(join(cwd, output), "latin1");
  }
  const fresh = await run();

  const bytes = fs.readFileSync(scene);
  fs.writeFileSync(scene, bytes.fill(0, bytes.indexOf("IDAT") + 8, bytes.indexOf("IEND") - 8));
  expect(await run("--resume")).toBe(fresh);
});
