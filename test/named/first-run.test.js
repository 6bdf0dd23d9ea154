import { execFile } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { nodePlatform } from "../../src/node/platform.js";
import { readModel } from "../../src/plan/load.js";
import { toModelRequest } from "../../src/run/runner.js";
import { makeFolder } from "../support/folders.js";
import { PUBLIC_MODELS } from "../support/named.js";
import { multihash } from "../support/onnx.js";
import { ROOT, runCli } from "../support/run.js";
import { drawOrtho, STAND_INS } from "./stand-ins.js";
import { copyItem, serveStandIn } from "./support.js";

beforeEach(() => {
  vi.stubEnv("MLM_INFER_CACHE", makeFolder());
  return vi.unstubAllEnvs;
});

describe("loading a model by name", () => {
  /** What is said and asked for, in order. */
  async function load(name, options = {}) {
    const mirror = await serveStandIn(name);
    const events = [];
    const hooks = {
      say: (line) => events.push(line),
      warn: (message) => events.push(`warning: ${message}`),
      fetch: (href, init) => events.push("request") && mirror.fetch(href, init),
    };
    await readModel(...toModelRequest(nodePlatform, name, options, hooks));
    return events;
  }

  it("tells its terms, its size and that it is not pinned before it asks for the file, and only once", async () => {
    expect(await load("cars-deepness")).toEqual([
      expect.stringMatching(/^warning: Mind the licence of cars-deepness .*non-commercial/),
      expect.stringMatching(/^warning: cars-deepness is not pinned/),
      expect.stringMatching(/^Downloading car_.*onnx \(about 24.1 MB, licence other\)/),
      "request",
    ]);
    expect(await load("cars-deepness")).toEqual([]);
  });

  it("takes a size that the item lacks from the server", async () => {
    const size = STAND_INS["solar-hot"].graph.length;
    expect((await load("solar-hot")).at(-1)).toContain(`(${size} bytes, licence Apache-2.0)`);
  });

  it("says, when offline, what to fetch and how to give it, and then tells its terms", async () => {
    await expect(load("buildings-ramp", { offline: true })).rejects.toMatchObject({
      message: expect.stringContaining(PUBLIC_MODELS.get("buildings-ramp").assets.model.href),
      hint: expect.stringContaining("--model FILE"),
    });
    const model = join(makeFolder({ "copy.onnx": STAND_INS["buildings-ramp"].graph }), "copy.onnx");
    expect((await load("buildings-ramp", { offline: true, model }))[0]).toMatch(/^warning: .*non-commercial/);
  });

  it("names a way out when a checksum is required of one that has none", async () => {
    const refused = load("solar-hot", { requireChecksum: true });
    await expect(refused).rejects.toMatchObject({ code: "checksum", hint: expect.stringContaining("pinned") });
  });
});

describe("the command", () => {
  it("tells of the AGPL on a first run, under --quiet too", async () => {
    const cwd = makeFolder({ "ortho.tif": drawOrtho(0.3) });
    const { status, stderr } = await runCli([await copyItem("pools-mozilla"), "ortho.tif", "--quiet"], { cwd });
    expect(stderr).toMatch(/^warning: Mind the licence of pools-mozilla \(AGPL-3.0-only\).*\n$/);
    expect(status).toBe(0);
  });

  it("takes a file before a model of that name", async () => {
    const cwd = makeFolder({ "solar-hot": readFileSync(await copyItem("roads-hot")) });
    const { stdout } = await runCli(["check", "solar-hot", "--offline", "--json"], { cwd });
    expect(JSON.parse(stdout).id).toBe("roads-hot");
  });

  it("lists every model with its task, resolution and licence, and what that restricts", async () => {
    const [table, json] = await Promise.all([[], ["--json"]].map((more) => runCli(["models", "--offline", ...more])));
    expect(table.stdout).toMatch(/^pools-mozilla +object-detection +0.3 m +AGPL-3.0-only \* +pinned$/m);
    expect(table.stdout).toMatch(/^\* buildings-ramp: .*non-commercial/m);
    const listed = JSON.parse(json.stdout).models.filter(({ remote }) => remote);
    expect(listed).toMatchObject(
      [...PUBLIC_MODELS].map(([use, { properties }]) => {
        return { use, runnable: true, resolution: properties.gsd ?? null, license: properties.license };
      }),
    );
    const chesapeake = listed.find(({ use }) => use === "roads-chesapeake");
    expect(chesapeake).toMatchObject({ terms: null, pinned: true, size: 57_318_361 });
  });
});

it("the maintainer's script pins and tries what it can fetch, and fails on a file that has changed", async () => {
  const [sound, changed] = await Promise.all(["solar-hot", "roads-chesapeake"].map(copyItem));
  writeFileSync(changed, readFileSync(changed, "utf8").replace(/1220\w{64}/, multihash("another")));
  const out = makeFolder({ "ortho.tif": drawOrtho(0.15) });
  const args = ["--out", out, "--imagery", join(out, "ortho.tif"), sound, changed];
  const { status, stdout } = await new Promise((resolve) => {
    const script = join(ROOT, "scripts/try-models.mjs");
    execFile(process.execPath, [script, ...args], (error, stdout) => resolve({ status: error?.code, stdout }));
  });

  const { graph } = STAND_INS["solar-hot"];
  expect(stdout).toContain(`"file:checksum": "${multihash(graph)}",\n    "file:size": ${graph.length}`);
  expect(stdout).toContain("Features: 1.");
  expect(existsSync(join(out, "solar-hot.png"))).toBe(true);
  expect(stdout).toContain("fails its checksum");
  expect(stdout).toContain(`1 of 2 ran.\nFailed: ${changed}`);
  expect(status).toBe(1);
});
