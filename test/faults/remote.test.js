import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { geotiff, picture, tileBounds } from "../support/images.js";
import { makeItem, onnx, thresholdModel } from "../support/onnx.js";
import { sendFile, serve } from "../support/servers.js";
import { BRIGHT, CAN_CAP, expectRefusal, makeJobFolder, readFolder, runCapped } from "./support.js";

const MODEL = thresholdModel();
const SECRET = "s3cr3t-t0ken";
const LARGE = geotiff({ size: 1024, tile: 256, value: 200 });
const bytesOf = (value) => (value instanceof Uint8Array ? value : Buffer.from(JSON.stringify(value)));
const sceneWith = (href) => ({ type: "Feature", id: "scene", assets: { visual: { href, type: "image/tiff" } } });

/** Serves these files by path, whatever the query, to the requests that `allows` lets in. */
function site(files, { allows = () => true, ...settings } = {}) {
  return serve((request, response) => {
    const file = files[request.url.split("?")[0].slice(1)];
    if (!allows(request)) response.writeHead(403).end(`${request.url} is denied`);
    else if (file) sendFile(request, response, bytesOf(file), settings);
    else response.writeHead(404).end();
  });
}

/** A model whose weights lie in a side file. */
function modelWithSideFile(location) {
  return onnx({
    inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
    outputs: [{ name: "logits", shape: [1, 2, 64, 64] }],
    nodes: [["Conv", ["image", "gains"], "logits"]],
    weights: [{ name: "gains", shape: [2, 3, 1, 1], location }],
  });
}

describe.skipIf(!CAN_CAP)("a remote file", () => {
  const linking = {
    "a model": (link) => [makeItem(MODEL, { asset: { href: link("model.onnx") } }), (url) => [url, "scene.tif"]],
    "an asset": (link) => [sceneWith(link("scene.tif")), (url) => ["item.json", url]],
    tiles: (link) => [
      { tilejson: "3.0.0", tiles: [`${link("tiles")}/{z}/{x}/{y}.png`], maxzoom: 0 },
      (url) => ["item.json", url, "--bbox", "1,1,2,2"],
    ],
  };
  const spellings = { path: (path) => path, "file: URL": (path) => pathToFileURL(path).href };
  const pairs = Object.keys(linking).flatMap((what) => Object.keys(spellings).map((how) => [what, how]));

  it.each(pairs)("cannot reach %s on the disk by its %s", async (what, how) => {
    const cwd = makeJobFolder({ files: { "tiles/0/0/0.png": await picture(256, [200, 200, 200]).png().toBuffer() } });
    const [document, argsWith] = linking[what]((name) => spellings[how](join(cwd, name)));
    const { origin } = await site({ "a.json": document });
    const { status, stdout, stderr } = await runCapped(cwd, argsWith(`${origin}/a.json`));
    // A path is taken to be one on the server.
    expect([status > 0, stdout, stderr]).toEqual([true, "", expect.stringContaining(origin)]);
  });

  it.each(["../../../escaped", "%2e%2e/%2e%2e/%2e%2e/escaped"])(
    "writes nothing outside the cache for %s",
    async (link) => {
      const cwd = makeJobFolder();
      const before = Object.keys(readFolder(cwd));
      const model = modelWithSideFile(link);
      const item = makeItem(model, { id: link, asset: { href: `${encodeURIComponent(link)}.onnx` } });
      const { origin } = await serve((request, response) => {
        const file = request.url.endsWith(".json") ? item : request.url.endsWith(".onnx") ? model : new Uint8Array(24);
        sendFile(request, response, bytesOf(file));
      });
      const { status } = await runCapped(cwd, [`${origin}/item.json`, "scene.tif"]);
      expect([0, 2]).toContain(status);
      expect(Object.keys(readFolder(cwd)).filter((path) => !path.startsWith("cache/"))).toEqual(before);
    },
  );

  it("cannot steer {name} out of the output's folder", async () => {
    const cwd = makeJobFolder({ files: { "out/keep": "" } });
    const { origin } = await site({ "a.json": { ...sceneWith("a.tif"), id: "../escaped" }, "a.tif": BRIGHT });
    expect((await runCapped(cwd, ["item.json", `${origin}/a.json`, "-o", "out/{name}.tif"])).status).toBe(0);
    expect(Object.keys(readFolder(cwd)).filter((path) => path.includes("escaped"))).toEqual([
      expect.stringMatching(/^out\//),
    ]);
  });

  it("is refused when it changes in mid-run", async () => {
    const { origin } = await serve((request, response) => {
      const isHeader = /^bytes=0-/.test(request.headers.range);
      if (request.url === "/a.tif") sendFile(request, response, LARGE, { etag: isHeader ? '"1"' : '"2"' });
      else response.writeHead(404).end();
    });
    const cwd = makeJobFolder();
    const { status, stderr } = await runCapped(cwd, ["item.json", `${origin}/a.tif`, "-o", "out.geojson"]);
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/a\.tif.*changed/)]);
    expect(readFolder(cwd)).not.toHaveProperty(["out.geojson"]);
  });

  it("is taken whole from a server that ignores Range, unless it is large", async () => {
    const files = { "small.tif": LARGE, "large.tif": Buffer.concat([LARGE], 40e6) };
    const { origin } = await site(files, { ranges: false });
    expect(
      JSON.parse((await runCapped(makeJobFolder(), ["item.json", `${origin}/small.tif`])).stdout).features,
    ).toHaveLength(1);
    const { status, stderr } = await runCapped(makeJobFolder(), ["item.json", `${origin}/large.tif`]);
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/Range.*large\.tif/)]);
  });

  it("is refused when it never ends", async () => {
    const { origin } = await serve((_, response) => {
      const pour = () => response.write(Buffer.alloc(1 << 20, " "));
      response.on("drain", pour);
      pour();
    });
    expectRefusal(await runCapped(makeJobFolder(), [`${origin}/item.json`, "scene.tif"]), /item\.json/, 1);
  });
});

describe.skipIf(!CAN_CAP)("a token", async () => {
  const query = `?access_token=${SECRET}`;
  const files = {
    "item.json": makeItem(MODEL, { asset: { href: `model.onnx${query}` } }),
    "model.onnx": MODEL,
    "a.tif": BRIGHT,
    "cut.tif": LARGE.subarray(0, 5000),
    "scene.json": sceneWith(`a.tif${query}`),
    "18/9/9.png": await picture(256, [200, 200, 200]).png().toBuffer(),
  };
  const area = ["--zoom", 18, `--bbox=${tileBounds(9, 9, 18)}`];
  const outputs = ["-o", "out.geojson", "-o", "{name}.tif", "--stac", "result.json", "--summary", "sums.csv"];

  function expectUnseen(cwd, { stdout, stderr }) {
    expect(JSON.stringify([stdout, stderr, readFolder(cwd)])).not.toContain(SECRET);
  }

  it.each([
    ["a.tif", 0, []],
    ["scene.json", 0, []],
    ["{z}/{x}/{y}.png", 0, area],
    ["cut.tif", 2, []],
    ["absent.tif", 2, []],
    ["absent/{z}/{x}/{y}.png", 2, area],
  ])("in the address of %s is sent, and shown nowhere", async (path, status, flags) => {
    const { origin } = await site(files, { allows: ({ url }) => url.endsWith(query) });
    const cwd = makeJobFolder();
    const inputs = [`${origin}/item.json${query}`, `${origin}/${path}${query}`];
    const run = await runCapped(cwd, [...inputs, ...flags, ...outputs, "--verbose"]);
    expect(run).toMatchObject({ status });
    expectUnseen(cwd, run);
  });

  it("in --header is sent by every thread, and shown nowhere", async () => {
    const allows = ({ headers }) => headers.authorization === `Bearer ${SECRET}`;
    const { origin } = await site({ "a.tif": LARGE }, { allows });
    const cwd = makeJobFolder();
    const header = ["--header", `Authorization: Bearer ${SECRET}`];
    const run = await runCapped(cwd, ["item.json", `${origin}/a.tif`, ...header, ...outputs, "--verbose"]);
    expect(run).toMatchObject({ status: 0 });
    expectUnseen(cwd, run);
  });
});
