import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { openOutputs } from "../../src/node/output/open.js";
import { checkOutputs } from "../../src/node/output/request.js";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { needsPython } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { makeFeature, makeSchema, open, write } from "./support.js";

const python = needsPython("sqlite3");

/** A stand-in for Windows: `beforeRename` may wait or throw, and the `busy` file cannot be opened. */
const disk = vi.hoisted(() => ({}));
const failure = vi.hoisted(() => (code) => Object.assign(new Error(code), { code }));
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  async function rename(from, to) {
    await disk.beforeRename?.(from, to);
    return real.rename(from, to);
  }
  const link = (from, to) => (disk.noLinks ? Promise.reject(failure("ENOTSUP")) : real.link(from, to));
  return { ...real, rename, link };
});
vi.mock("node:fs", async (original) => {
  const real = await original();
  function openSync(path, ...rest) {
    if (path === disk.busy) throw failure("EBUSY");
    return real.openSync(path, ...rest);
  }
  return { ...real, openSync };
});
afterEach(() => {
  for (const key of Object.keys(disk)) delete disk[key];
});

const features = (count) => ({ features: Array(count).fill(makeFeature()), rasters: [] });
const countIn = (path) => JSON.parse(fs.readFileSync(path, "utf8")).features.length;
const list = (folder) => fs.readdirSync(folder).sort();
const inFolder = (folder, ...names) => names.map((name) => join(folder, name));

describe("two runs on one output, with the same process id", () => {
  it("each put their own whole file in place", async () => {
    const folder = makeFolder();
    const paths = inFolder(folder, "x.geojson");
    const [first, second] = [await open({ paths }), await open({ paths })];
    await first.write(features(1));
    await second.write(features(2));
    await first.finish();
    expect(countIn(paths[0])).toBe(1);
    await second.finish();
    expect([countIn(paths[0]), list(folder)]).toEqual([2, ["x.geojson"]]);
  });

  it("never leave some files of each", async () => {
    const paths = [makeFolder(), makeFolder()].map((folder) => join(folder, "x.geojson"));
    const [first, second] = [await open({ paths }), await open({ paths: paths.toReversed() })];
    await first.write(features(1));
    await second.write(features(2));
    // Without a lock, each would now replace its first file, and then the other's.
    disk.beforeRename = () => new Promise((resolve) => setTimeout(resolve, 100));
    await Promise.all([first.finish(), second.finish()]);
    expect(countIn(paths[0])).toBe(countIn(paths[1]));
  });
});

describe("what other runs left", () => {
  const dead = spawnSync(process.execPath, ["-v"]).pid;
  const elsewhere = (id, pid) => `.mlm-infer-${"0".repeat(12)}-${id.repeat(12)}-${pid}`;

  it("is cleared once its heartbeat has stopped, where its process cannot be seen", async () => {
    const folder = makeFolder();
    const [live, silent] = [elsewhere("a", dead), elsewhere("b", process.pid)];
    for (const name of [live, silent]) fs.mkdirSync(join(folder, name));
    fs.writeFileSync(join(folder, `${silent}.lock`), "x.geojson");
    fs.writeFileSync(join(folder, `${elsewhere("c", dead)}.lock`), "x.geojson");
    fs.utimesSync(join(folder, silent), 0, 0);
    await write({ paths: inFolder(folder, "x.geojson") }, makeSchema(), []);
    expect(list(folder)).toEqual([live, "x.geojson"]);
  });

  it("is cleared when version 0.1 left it", async () => {
    const folder = makeFolder({ [`.mlm-infer-${"a".repeat(12)}-${dead}/file-0`]: "half" });
    await write({ paths: inFolder(folder, "x.geojson") }, makeSchema(), []);
    expect(list(folder)).toEqual(["x.geojson"]);
  });

  it("holds nothing up with a lock on other files, or with one that is stale", async () => {
    const [other, stale] = [elsewhere("a", 1), elsewhere("b", 1)];
    const folder = makeFolder({ [`${other}.lock`]: "y.geojson", [`${stale}.lock`]: "x.geojson" });
    for (const name of [other, stale]) fs.mkdirSync(join(folder, name));
    const earlier = new Date(Date.now() - 120_000);
    fs.utimesSync(join(folder, stale), earlier, earlier);
    await write({ paths: inFolder(folder, "x.geojson") }, makeSchema(), [features(1)]);
    expect(countIn(join(folder, "x.geojson"))).toBe(1);
  });
});

describe("the files beside an output", () => {
  it("go with the file that they described", async () => {
    const stale = ["x.gpkg-wal", "x.gpkg-shm", "x.gpkg-journal", "x.tif.aux.xml", "x.tif.ovr", "x.png.aux.xml"];
    const folder = makeFolder(Object.fromEntries([...stale, "y.tif.ovr"].map((name) => [name, "earlier"])));
    await write({ paths: inFolder(folder, "x.gpkg", "x.tif", "x.png") }, makeSchema(), [features(1)]);
    expect(list(folder)).toEqual(["x.gpkg", "x.png", "x.tif", "y.tif.ovr"]);
  });

  it.skipIf(!python)("do not put the edits of an old GeoPackage into the new one", async () => {
    const paths = inFolder(makeFolder(), "x.gpkg");
    const connect = "import os, sqlite3, sys; db = sqlite3.connect(sys.argv[1], isolation_level=None)";
    await write({ paths }, makeSchema(), [features(500)]);
    python(`${connect}; db.executescript("PRAGMA journal_mode=WAL; DELETE FROM features"); os._exit(0)`, ...paths);
    await write({ paths }, makeSchema(), [features(3)]);
    const check = "SELECT integrity_check, (SELECT count(*) FROM features) FROM pragma_integrity_check";
    expect(python(`${connect}; print(*db.execute("${check}").fetchone())`, ...paths)).toBe("ok 3\n");
  });

  it("never give a CSV's CRS to another file of that name", async () => {
    const folder = makeFolder({ "x.shp": "shapes" });
    await write({ paths: inFolder(folder, "x.csv") }, makeSchema(), []);
    expect(list(folder)).toEqual(["x.csv", "x.csvt", "x.shp"]);
  });

  it("get a warning from the command when they would misplace a CSV", async () => {
    const cwd = makeFolder({ "scene.tif": squares(), "x.prj": 'PROJCS["Another"]' });
    const { status, stderr } = await runCli([writeModel(cwd), "scene.tif", "-o", "x.csv"], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .*x\.prj/m)]);
  });

  it.each([
    ['PROJCS["WGS_1984_UTM_Zone_45N",GEOGCS["GCS_WGS_1984"]]', 1],
    ['GEOGCS["GCS_WGS_1984"]', 0],
  ])("keep the .prj %s, with %i warnings", async (prj, count) => {
    const folder = makeFolder({ "x.prj": prj });
    const warn = vi.fn();
    await (await openOutputs({ paths: inFolder(folder, "x.csv") }, makeSchema(), undefined, warn)).finish();
    expect(fs.readFileSync(join(folder, "x.prj"), "utf8")).toBe(prj);
    expect(warn).toHaveBeenCalledTimes(count);
  });
});

describe("an output that is open in another program", () => {
  function holdOpen(name, times = Infinity) {
    let refusals = 0;
    disk.beforeRename = (...paths) => {
      if (paths.some((path) => basename(path) === name) && refusals++ < times) throw failure("EPERM");
    };
  }

  it("is refused before the run on Windows", () => {
    disk.busy = join(makeFolder({ "x.csv": "earlier" }), "x.csv");
    const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
    onTestFinished(() => platform.mockRestore());
    expect(() => checkOutputs({ paths: [disk.busy] }, [])).toThrow(/x\.csv: it is open in another program/);
  });

  it("is replaced when that program lets go in time", async () => {
    const paths = inFolder(makeFolder({ "x.geojson": "earlier" }), "x.geojson");
    holdOpen("x.geojson", 2);
    await write({ paths }, makeSchema(), [features(1)]);
    expect(countIn(paths[0])).toBe(1);
  });

  it.each([false, true])("leaves all as it was, and the result under other names (no links: %s)", async (noLinks) => {
    const earlier = { "a.gpkg": "a", "a.gpkg-wal": "edits", "c.geojson": "c", "c.new.geojson": "taken" };
    const folder = makeFolder(earlier);
    disk.noLinks = noLinks;
    holdOpen("c.geojson");
    const writing = write({ paths: inFolder(folder, "a.gpkg", "b.geojson", "c.geojson") }, makeSchema(), [features(2)]);
    await expect(writing).rejects.toMatchObject({
      code: "output",
      message: expect.stringMatching(/c\.geojson: it is open in another program/),
      hint: expect.stringContaining("c.new2.geojson"),
    });
    for (const [name, text] of Object.entries(earlier)) expect(fs.readFileSync(join(folder, name), "utf8")).toBe(text);
    expect(list(folder)).toEqual([...Object.keys(earlier), "a.new2.gpkg", "b.new2.geojson", "c.new2.geojson"].sort());
    expect(inFolder(folder, "b.new2.geojson", "c.new2.geojson").map(countIn)).toEqual([2, 2]);
  });
});
