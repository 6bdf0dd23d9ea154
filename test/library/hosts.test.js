// Each test is a real application, in a process of its own.

import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { thresholdModel, writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { ROOT } from "../support/run.js";

const folder = makeSharedFolder({ "small.tif": squares(), "tall.tif": squares(64, { height: 40_960 }) });
writeModel(folder);
writeModel(join(folder, "other"), { id: "other", size: 32 });
mkdirSync(join(folder, "node_modules"));
symlinkSync(ROOT, join(folder, "node_modules/mlm-infer"), "junction");

const PRELUDE = `
import { subscribe } from "node:diagnostics_channel";
import * as fs from "node:fs";
import { infer, InferError, loadModel } from "mlm-infer";
const children = [];
subscribe("child_process", (event) => children.push(event.process));
const say = (value) => fs.writeSync(1, JSON.stringify(value));
const count = async (found) => (await found).features.length;
`;

let scripts = 0;
function runNode(...args) {
  return new Promise((resolve) =>
    execFile(process.execPath, args, { cwd: folder }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

/** Runs a script that must end well, and print nothing but what it says. Gives that. */
async function host(script, { prelude = PRELUDE, extension = "mjs" } = {}) {
  const name = `host-${scripts++}.${extension}`;
  writeFileSync(join(folder, name), prelude + script);
  const { status, stdout, stderr } = await runNode(name);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

/** A process that has ended may wait for ever to be reaped, where a container has no init. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
const expectGone = (pid) => eventually(() => expect(isRunning(pid)).toBe(false));

it.skipIf(process.platform !== "linux")(
  "runs many calls of two models on one process and its few threads",
  async () => {
    const said = await host(`
    const options = { threads: 2, signal: new AbortController().signal, tileSize: 96 };
    const model = await loadModel("item.json", options);
    const threads = () => fs.readdirSync("/proc/" + children[0].pid + "/task").length;
    await model.infer("tall.tif");
    const before = threads();
    const counts = await Promise.all(Array.from({ length: 36 }, (_, i) =>
      count(i % 3 ? model.infer("small.tif", options) : infer("other/item.json", "small.tif", options))));
    say({ counts: [...new Set(counts)], children: children.length, added: threads() - before });
  `);
    expect(said).toMatchObject({ counts: [4], children: 1 });
    expect(said.added).toBeLessThanOrEqual(4);
  },
);

describe("a host that ends", () => {
  it("exits with 0 in mid-save, and leaves no process or unfinished file", async () => {
    mkdirSync(join(folder, "out"));
    const pid = await host(`
      const model = await loadModel("item.json", { threads: 1 });
      await model.save("tall.tif", "out/result.geojson", { tta: true, onProgress({ done }) {
        if (done === 0) return;
        say(children[0].pid);
        process.exit(0);
      } });
    `);
    await expectGone(pid);
    expect(readdirSync(join(folder, "out"))).toEqual([]);
  });

  it("leaves no process when it exits before the model is loaded", async () => {
    await expectGone(
      await host(`loadModel("item.json"); setImmediate(() => { say(children[0].pid); process.exit(0); });`),
    );
  });

  it("is not kept by a model that it did not close, or an iterator that it left", async () => {
    const pid = await host(`
      globalThis.kept = (await loadModel("item.json", { threads: 1 })).features("tall.tif");
      await kept.next();
      say(children[0].pid);
    `);
    await expectGone(pid);
  });
});

it("follows its host to another working folder, and sees its later environment", async () => {
  const said = await host(`
    import { createServer } from "node:http";
    const model = await loadModel("item.json", { threads: 1 });
    const server = createServer((_, response) => response.end(fs.readFileSync("model.onnx"))).listen(0, "127.0.0.1");
    await new Promise((resolve) => server.once("listening", resolve));
    process.chdir("other");
    const found = await count(model.infer("../small.tif"));
    process.env.MLM_INFER_CACHE = process.cwd() + "/later-cache";
    await loadModel("item.json", { threads: 1, model: "http://127.0.0.1:" + server.address().port + "/model.onnx" });
    server.close().closeAllConnections();
    say({ found, cached: fs.existsSync("later-cache") });
  `);
  expect(said).toEqual({ found: 4, cached: true });
});

it("fails the calls of a killed process and starts another, with the same model or none", async () => {
  writeModel(join(folder, "changing"), { asset: { "file:checksum": undefined } });
  writeFileSync(join(folder, "changing/next.onnx"), thresholdModel({ metadata: { version: "2" } }));
  const said = await host(`
    const [model, changing] = await Promise.all(["item.json", "changing/item.json"].map((item) => loadModel(item, { threads: 1 })));
    const toCode = (error) => error instanceof InferError && error.code;
    const lost = await model.infer("tall.tif", { onProgress: () => children[0].kill("SIGKILL") }).catch(toCode);
    fs.renameSync("changing/next.onnx", "changing/model.onnx");
    const next = await Promise.all([count(model.infer("small.tif")), count(model.infer("small.tif"))]);
    say([lost, next, await changing.infer("small.tif").catch(toCode), children.length]);
  `);
  expect(said).toEqual(["internal", [4, 4], "model", 2]);
});

it("works under require, and throws its InferError there", async () => {
  const script = `
    const { infer, InferError } = require("mlm-infer");
    Promise.allSettled([infer("item.json", "small.tif"), infer("item.json", "none.tif")]).then(([found, { reason }]) =>
      console.log(JSON.stringify([found.value.features.length, reason instanceof InferError, reason.code])));
  `;
  expect(await host(script, { prelude: "", extension: "cjs" })).toEqual([4, true, "imagery"]);
});

it("works in a host's worker thread, which may be terminated in mid-run", async () => {
  const [found, pid] = await host(`
    import { isMainThread, parentPort, Worker } from "node:worker_threads";
    if (isMainThread) {
      const worker = new Worker(new URL(import.meta.url));
      worker.once("message", (message) => worker.terminate().then(() => say(message)));
    } else {
      const model = await loadModel("item.json", { threads: 1 });
      const found = await count(model.infer("small.tif"));
      await model.infer("tall.tif", { onProgress: () => parentPort.postMessage([found, children[0].pid]) });
    }
  `);
  expect(found).toBe(4);
  await expectGone(pid);
});

it.skipIf(process.platform !== "linux").each(["ends", "is terminated"])(
  "leaves no process or zombie behind a host's worker thread that %s",
  async (how) => {
    const found = await host(`
      import { once } from "node:events";
      import { setTimeout as sleep } from "node:timers/promises";
      import { isMainThread, parentPort, Worker } from "node:worker_threads";
      const read = (pid, file) => fs.promises.readFile(\`/proc/\${pid}/\${file}\`, "utf8").catch(() => "");
      const isLeft = async (pid) =>
        (await read(pid, "status")).includes(\`PPid:\\t\${process.pid}\\n\`) ||
        (await read(pid, "environ")).includes(\`HOST_PID=\${process.pid}\\0\`);
      const findLeft = async () => (await Promise.all(fs.readdirSync("/proc").map(Number).filter(Boolean).map(isLeft))).includes(true);
      if (isMainThread) {
        process.env.HOST_PID = process.pid;
        const worker = new Worker(new URL(import.meta.url));
        const ended = once(worker, "exit");
        const [found] = await once(worker, "message");
        if (${how === "is terminated"}) worker.terminate();
        await ended;
        while (await findLeft()) await sleep(50);
        say(found);
      } else {
        parentPort.postMessage(await count(infer("item.json", "small.tif", { threads: 1 })));
        if (${how === "is terminated"}) setInterval(() => {}, 1000);
      }
    `);
    expect(found).toBe(4);
  },
);

describe("the manual's examples", () => {
  const manual = readFileSync(join(ROOT, "docs/library.md"), "utf8");
  const [first, inMemory, saving, checking, comparing, guarding] = [...manual.matchAll(/```js\n(.*?)```/gs)].map(
    ([, code]) => code,
  );

  it("run", async () => {
    cpSync(join(ROOT, "samples/chips"), join(folder, "chips"), { recursive: true });
    writeFileSync(join(folder, "first.mjs"), first);
    expect(await runNode("first.mjs")).toEqual({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/^\d\d buildings\n(building [\d.]+\n)+$/),
    });
    expect(readdirSync(folder)).toContain("buildings.tif");

    const use = `
      const { readFileSync } = await import("node:fs");
      const found = await mapForUser(readFileSync("chips/village-0-0.tif"));
      console.log(JSON.stringify([found.status, (await mapForUser("chips")).status]));
    `;
    expect(await host(use, { prelude: guarding })).toEqual([200, 403]);
  });

  it("take pixels, save a job and check a model", async () => {
    cpSync(join(ROOT, "samples/chips/village-0-0.tif"), join(folder, "ortho.tif"));
    await sharp(join(folder, "ortho.tif")).toFile(join(folder, "photo.png"));
    symlinkSync(join(ROOT, "node_modules/sharp"), join(folder, "node_modules/sharp"));
    const printed = [];
    for (const [name, code] of Object.entries({ inMemory, saving, checking })) {
      writeFileSync(join(folder, `${name}.mjs`), code);
      const { status, stdout, stderr } = await runNode(`${name}.mjs`);
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      printed.push(stdout);
    }
    expect(printed).toEqual(
      [/^[1-9]\d* buildings cover [1-9]\d* pixels/, /^[1-9]\d* features in .*counts\.csv/, /^error: .*`bands`/].map(
        (words) => expect.stringMatching(words),
      ),
    );
  });

  it("compare results", async () => {
    cpSync(join(ROOT, "samples/chips/village-0-0.tif"), join(folder, "ortho.tif"));
    const ring = "<LinearRing><coordinates>2,0 4,0 4,2 2,2 2,0</coordinates></LinearRing>";
    const task = `<Placemark><Polygon><outerBoundaryIs>${ring}</outerBoundaryIs></Polygon></Placemark>`;
    writeFileSync(join(folder, "task.kml"), `<kml xmlns="http://www.opengis.net/kml/2.2">${task}</kml>`);
    await host(`
      const model = await loadModel("buildings");
      await model.save("ortho.tif", ["osm.gpkg", "2024.gpkg", "2020.tif", "2025.tif"]);
      say(true);
    `);
    const scored = await host("console.log(JSON.stringify([report.f1, counts]));", { prelude: comparing });
    expect(scored).toEqual([1, { new: 0, gone: 0, changed: 0, kept: expect.toSatisfy((kept) => kept > 0) }]);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(["change.fgb", "change.png", "areas.csv"]));
  });

  it("pass a strict compiler that checks the package's types too", async () => {
    writeFileSync(
      join(folder, "typed.mts"),
      `${first}\n// @ts-expect-error\nawait model.infer("chips", { minArea: "4" });`,
    );
    writeFileSync(
      join(folder, "typed.cts"),
      `import { infer } from "mlm-infer";\nexport const found = infer("a", "b");`,
    );
    const others = Object.entries({ "comparing.mts": comparing, "saving.mts": saving, "checking.mts": checking });
    for (const [name, code] of others) writeFileSync(join(folder, name), code);
    const strict = "--noEmit --strict --exactOptionalPropertyTypes --module nodenext --lib es2022 --types node".split(
      " ",
    );
    const [tsc, types] = ["typescript/bin/tsc", "@types"].map((path) => join(ROOT, "node_modules", path));
    const compiled = await runNode(
      tsc,
      ...strict,
      "--typeRoots",
      types,
      "typed.mts",
      "typed.cts",
      ...others.map(([name]) => name),
    );
    expect(compiled).toMatchObject({ status: 0, stdout: "" });
  });
});
