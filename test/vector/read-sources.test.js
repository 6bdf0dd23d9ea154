import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { infer } from "../../dist/index.js";
import { nodePlatform } from "../../src/node/platform.js";
import { listOptionFiles, locateSource } from "../../src/run/locate-options.js";
import { parseRequestOptions } from "../../src/server/request.js";
import { expectSuccess, startRedis, startTestCli } from "../cluster/support.js";
import { digest } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { program } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { servePaths } from "../support/servers.js";
import { expectRefusal, fixture, readLayer, shapefile, VECTORS } from "./files.js";

const count = async (reading) => (await reading).features.length;

describe("FILE#layer", () => {
  it.each([
    ["layers.gpkg#others", 4],
    ["layers.gpkg#OTHERS", 4],
    ["layers.gpkg#Plot #1", 1],
    ["lines.shp.zip#wells", 1],
    ["plots.shp#plots", 3],
    ["plots.fgb#", 3],
  ])("reads %s", async (source, features) => expect(await count(readLayer(VECTORS + source))).toBe(features));

  it("opens a file whose own name holds #", async () => {
    const folder = makeFolder({
      a: fixture("plots.fgb"),
      "a#b": fixture("plots.kml"),
      "#2.gpkg": fixture("layers.gpkg"),
    });
    expect((await readLayer(join(folder, "a#b"))).properties[0].seen).toBe("2024/05/17");
    expect(await count(readLayer(join(folder, "#2.gpkg#others")))).toBe(4);
    expect(readdirSync(folder)).toHaveLength(3);
  });

  it("is kept by a file: URL", async () => {
    const url = `${pathToFileURL(`${VECTORS}layers.gpkg`)}#Plot%20%231`;
    expect(await count(readLayer(locateSource(nodePlatform, url)))).toBe(1);
  });

  it.each([
    ["layers.gpkg", /has 3 layers, and none is named: .*others/, /layers.gpkg#/],
    ["lines.shp.zip", /has 2 layers, and none is named: lines, wells/, /lines.shp.zip#lines/],
    ["layers.gpkg#roads", /has no layer "roads". It has: .*others/, /layers.gpkg#/],
    ["plots.parquet#roads", /has no layer "roads". It has: plots/, /#plots/],
    ["absent.gpkg#roads", /absent.gpkg#roads does not exist/, /--features/],
    ["", /is a folder/, /one file/],
  ])("refuses %j", (source, message, hint) => expectRefusal(readLayer(VECTORS + source), message, hint));
});

describe("a remote file", () => {
  it("is read with its layer, or with its sidecars from a host that denies what it lacks", async () => {
    const { "plots.cpg": _, ...files } = { ...shapefile(), "layers.gpkg": fixture("layers.gpkg") };
    const { url, seen } = await servePaths((path) => files[path.slice(1)] ?? 403);
    expect(await count(readLayer(`${url}/layers.gpkg?v=1#Plot%20%231`))).toBe(1);
    expect((await readLayer(`${url}/plots.shp?v=1`)).properties[0].owner).toBe("Zoë Łoś");
    expect(seen.paths.filter((path) => !path.endsWith("?v=1"))).toEqual([]);
  });

  it("is held to the allow-lists", async () => {
    const { url, seen } = await servePaths(() => fixture("plots.fgb"));
    await expectRefusal(readLayer(`${url}/a.fgb#a`, {}, { allowHosts: [] }), /allowed hosts/, /allow/, "forbidden");
    await expectRefusal(readLayer(`${VECTORS}plots.fgb#a`, {}, { allowDirs: [] }), /outside/, /allow/, "forbidden");
    expect(seen.paths).toEqual([]);
  });
});

/** The top left of `squares`, which has one of them. */
const PLOT = {
  type: "Feature",
  crs: "EPSG:32633",
  properties: { plot: "A" },
  geometry: {
    type: "Polygon",
    coordinates: [
      [
        [500000, 4e6],
        [500030, 4e6],
        [500030, 3999970],
        [500000, 3999970],
      ],
    ],
  },
};

/** A model, and a scene that lies within the fixtures' first plot too if `atPlots`. */
function makeRun(files = {}, atPlots = false) {
  const cwd = makeFolder({ "scene.tif": squares(64, atPlots ? { x: 5, y: -983020 } : {}), ...files });
  writeModel(cwd);
  const start = (...flags) => startTestCli(["item.json", "scene.tif", "--threads", 1, ...flags], { cwd });
  function pipe(input, ...flags) {
    const { child, done } = start(...flags);
    child.stdin.on("error", () => {}).end(input);
    return done;
  }
  return { cwd, start, pipe };
}

const listProperties = ({ stdout }) => JSON.parse(stdout).features.map(({ properties }) => properties);

describe("standard input", () => {
  it("takes a binary format, with a layer", async () => {
    const ended = await expectSuccess(makeRun({}, true).pipe(fixture("plots.gpkg"), "--aoi", "-#plots"));
    expect(listProperties(ended)[0]).toMatchObject({ owner: "Zoë Łoś", zone_fid: 1 });
  });

  it("chains one run to the next", async () => {
    const { start } = makeRun();
    const second = start("--features", "-");
    start().child.stdout.pipe(second.child.stdin);
    expect(listProperties(await expectSuccess(second.done)).map(({ area_m2_2 }) => Math.round(area_m2_2))).toEqual([
      64, 64, 64, 64,
    ]);
  });

  it("lets Ctrl-C end a run that is waiting for it", async () => {
    const { child, kill } = makeRun().start("--features", "-");
    // More than a pipe holds, so the write ends only once the command is reading.
    await new Promise((resolve) => child.stdin.write(" ".repeat(1 << 22), resolve));
    const { status, signal } = await kill("SIGINT");
    expect(status ?? signal).toBe(130);
  });

  it.each([
    ["", ["--aoi", "-"], /Standard input is empty/],
    ["{}", ["--aoi", "-", "--exclude", "-#a"], /given twice/],
  ])("refuses %j for %j", async (input, flags, message) =>
    expect(await makeRun().pipe(input, ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
  );

  it("is held to its content by a resume folder, as a GeoJSON file's bytes are", async () => {
    const { pipe } = makeRun({ "a.json": PLOT });
    const text = JSON.stringify(PLOT);
    await expectSuccess(pipe(text, "--features", "-", "--shard", "1/2", "-o", "out.csv"));
    const { stderr } = await pipe(`${text} `, "--features", "-", "--resume", "-o", "out.csv");
    expect(stderr).toContain(`--features was content ${digest(text).slice(0, 32)}, and`);
    await expectSuccess(pipe("", "--features", "a.json", "--resume", "-o", "out.csv"));
  });

  it.skipIf(!program("redis-server"))("reaches a queue's workers", async () => {
    const [redis, { pipe }] = [await startRedis(), makeRun()];
    redis.worker();
    const run = (...flags) => expectSuccess(pipe(JSON.stringify(PLOT), "--features", "-", ...flags));
    expect((await run("--queue", redis.url)).stdout).toBe((await run()).stdout);
  });
});

describe("a run", () => {
  it("is not resumed after a Shapefile's attributes have changed", async () => {
    const { cwd, pipe } = makeRun(shapefile(), true);
    await expectSuccess(pipe("", "--aoi", "plots.shp", "--shard", "1/2", "-o", "out.csv"));
    writeFileSync(join(cwd, "plots.dbf"), fixture("plots.dbf").toString("latin1").replace("Zo", "Jo"), "latin1");
    const { stderr } = await pipe("", "--aoi", "plots.shp", "--resume", "-o", "out.csv");
    expect(stderr).toContain("the option --aoi was content");
  });

  it("does not overwrite the file of a layer", async () => {
    const { pipe } = makeRun({ "a.fgb": fixture("plots.fgb") }, true);
    expect((await pipe("", "--aoi", "a.fgb#plots", "-o", "a.fgb")).stderr).toContain("would overwrite the input");
  });

  it("counts a Shapefile's sidecars among its inputs, and not standard input", () => {
    const files = listOptionFiles({ aoi: "/a.shp#a", features: "-" });
    expect(files).toEqual(expect.arrayContaining(["/a.shp", "/a.dbf", "/a.PRJ", "/a.shx", "/a.cpg"]));
    expect(files).not.toContain("-");
  });
});

describe("the library", () => {
  const parts = Object.entries(shapefile()).map(([name, bytes]) => new File([bytes], name));

  it.each([
    ["bytes", fixture("plots.parquet")],
    ["a Blob", new Blob([fixture("plots.kmz")])],
    ["a File with its layer", new File([fixture("plots.gpkg")], "a.gpkg#plots")],
    ["the Files of a Shapefile", parts],
  ])("takes %s", async (_name, aoi) => {
    const { cwd } = makeRun({}, true);
    const { features } = await infer(join(cwd, "item.json"), join(cwd, "scene.tif"), { aoi, threads: 1 });
    expect(features[0].properties.owner).toBe("Zoë Łoś");
  });

  it("joins a list of files", async () => expect(await count(readLayer([...parts, fixture("plots.fgb")]))).toBe(6));

  it("leaves its host's standard input alone", () => expectRefusal(readLayer("-"), /standard input/, /Name a file/));
});

describe("a request to the service", () => {
  it("may give features", () => expect(parseRequestOptions({ features: PLOT }).features).toBe(PLOT));

  it.each([
    { features: "a.gpkg" },
    { features: "-" },
    { features: ["a.gpkg"] },
    { band: "a=b.tif" },
    { band: { a: "b.tif" } },
  ])("may not name a file as %j", (options) =>
    expect(() => parseRequestOptions(options)).toThrow(/not a GeoJSON object|only by whoever|holds an object/),
  );
});
