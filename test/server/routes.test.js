import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer } from "geotiff";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { picture, squares, tileBounds } from "../support/images.js";
import { makeItem, onnx, thresholdModel, writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { servePaths } from "../support/servers.js";
import { vrt, vrtSource } from "../support/vrt.js";
import { readAnswer, startService } from "./support.js";

const links = ["values/item.json", "broken.json"].map((href) => ({ rel: "item", href }));
const folder = makeSharedFolder({
  "data/scene.tif": squares(),
  "data/far.tif": squares(64, { x: 5000, epsg: 32634 }),
  "catalog.json": { type: "Catalog", id: "all", links },
  "broken.json": makeItem(thresholdModel(), { id: "broken", asset: { href: "missing.onnx" } }),
});
const MODEL_LINK = join(folder, "bright/model.onnx");
const item = writeModel(join(folder, "bright"), {
  asset: { href: MODEL_LINK, title: "https://example.org/card?token=hush" },
});
writeModel(join(folder, "values"), { id: "values", task: "regression" });
const scene = join(folder, "data/scene.tif");
const accepting = (accept) => ({ headers: { accept } });

const [bright, dark] = await Promise.all([255, 0].map((value) => picture(64, [value, value, value]).png().toBuffer()));
const odd = { "/18/140000/100000.png": bright, "/18/140011/100011.png": dark.subarray(0, 20) };
/** The bright tile, by its quadkey and by its corner in metres. */
const BRIGHT_TILE = /122010023031300000|BBOX=1364859\.\d+,4749949\./;
const tiles = await servePaths((path, url) => odd[path] ?? (BRIGHT_TILE.test(url) ? bright : dark), {
  atEnd: afterAll,
});

let service;
beforeAll(async () => {
  const guards = ["--allow-dir", join(folder, "data"), "--allow-host", new URL(tiles.url).host];
  service = await startService([item, join(folder, "catalog.json"), ...guards]);
});
afterAll(() => service.stop());

describe("what the service tells", () => {
  it("is healthy, on loopback", async () => {
    expect(service.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await (await service.get("/health")).json()).toEqual({ status: "ok" });
  });

  it("lists items and a catalog's models, but for those that cannot run", async () => {
    const { models } = await readAnswer(service.get("/v1/models"));
    expect(models.map(({ id }) => id)).toEqual(["bright", "values"]);
    expect(models[0]).toMatchObject({ bands: ["red", "green", "blue"], verified: true });
    expect(service.printed.stderr).toMatch(/warning: broken: It is not served/);
  });

  it("shows an item without its tokens or the server's folders", async () => {
    const shown = await (await service.get("/v1/models/bright")).json();
    expect(shown.properties).toEqual(JSON.parse(readFileSync(item)).properties);
    expect(shown.assets.model).toMatchObject({ href: "model.onnx", title: "https://example.org/card?token=***" });
  });

  it("describes routes that exist, and options that it takes", async () => {
    const { paths, components } = await readAnswer(service.get("/openapi.json"));
    for (const [path, methods] of Object.entries(paths)) {
      if (path.startsWith("/v1/jobs")) continue;
      const [method] = Object.keys(methods);
      const { status } = await service.get(path.replace("{id}", "bright").replace("{path}", "model/model.onnx"), {
        method,
      });
      expect([path, status]).toEqual([path, method === "get" ? 200 : 400]);
    }
    const options = components.schemas.Options.properties;
    expect(options).toMatchObject({
      min_area: { type: "number" },
      zoom: { type: "integer" },
      datetime: { oneOf: [{ type: "string" }, { type: "array", items: { type: "string" } }] },
      tta: { type: "boolean" },
      bands: { type: "array", items: { type: "integer" } },
      geometry: { enum: ["polygon", "line", "point"] },
    });
    expect(Object.keys(options)).not.toContain("threads");
    for (const { type, oneOf } of Object.values(options)) expect(type ?? oneOf[0].type).toBeDefined();
  });

  it("counts requests by route, and tiles by model", async () => {
    await (await service.predict(squares())).arrayBuffer();
    await service.get("/no/such/thing");
    const predicted = 'mlm_infer_requests_total{route="/v1/models/:id/predict",status="200"}';
    // A request is counted once its thread has finished, which may be after its last byte.
    await eventually(async () => expect(await service.metric(predicted)).toBe(1));
    expect(await service.metric('mlm_infer_requests_total{route="other",status="404"}')).toBe(1);
    expect(await service.metric('mlm_infer_features_total{model="bright"}')).toBe(4);
    expect(await service.metric('mlm_infer_tiles_total{model="bright"}')).toBe(1);
  });
});

describe("a prediction", () => {
  it("gives the command's bytes for a file that it may read", async () => {
    const { stdout } = await runCli([item, scene, "--simplify", 1]);
    const answer = await service.predict({ imagery: scene, options: { simplify: 1 } });
    expect(answer.headers.get("content-type")).toBe("application/geo+json");
    expect(await answer.text()).toBe(stdout);
  });

  it("takes a GeoTIFF as the body, with options in the query", async () => {
    const { features } = await readAnswer(service.predict(squares(), "?geometry=point&classes=bright&tta"));
    expect(features.map(({ geometry }) => geometry.type)).toEqual(Array(4).fill("Point"));
    expect((await readAnswer(service.predict(squares(), "?min_area=100"))).features).toEqual([]);
  });

  it("takes an area and exclusions as GeoJSON, and a STAC item as imagery", async () => {
    const [first] = (await readAnswer(service.predict(squares()))).features;
    const imagery = { type: "Feature", id: "listed", assets: { image: { href: scene } } };
    const aoi = { ...first, properties: { plot: 7 } };
    const inside = await readAnswer(service.predict({ imagery, options: { aoi } }));
    expect(inside.features.map(({ properties }) => properties)).toMatchObject([{ plot: 7, source: "listed" }]);
    expect(
      (await readAnswer(service.predict({ imagery: [scene], options: { exclude: first } }))).features,
    ).toHaveLength(3);
  });

  it("keeps the digits of an area's whole numbers over 2^53", async () => {
    const [first] = (await readAnswer(service.predict(squares()))).features;
    const request = JSON.stringify({ imagery: scene, options: { aoi: { ...first, properties: { cell: 0 } } } });
    const cell = '"cell":617700169958293503';
    const answer = await service.predict(Buffer.from(request.replace('"cell":0', cell)));
    expect(await answer.text()).toContain(cell);
  });

  it("streams lines, with or without record separators", async () => {
    const { features } = await readAnswer(service.predict(squares()));
    const lines = await (await service.predict(squares(), "", accepting("application/x-ndjson"))).text();
    expect(lines.trimEnd().split("\n").map(JSON.parse)).toEqual(features);
    const records = await service.predict(squares(), "", accepting("*/*, application/geo+json-seq"));
    expect((await records.text()).split("\x1e").slice(1).map(JSON.parse)).toEqual(features);
    const none = await service.predict(squares(), "?min_area=100", accepting("application/x-ndjson"));
    expect([none.status, await none.text()]).toEqual([200, ""]);
  });

  it("answers with a GeoTIFF when asked, or when the model gives nothing else", async () => {
    const read = async (answer) => (await fromArrayBuffer(await (await answer).arrayBuffer())).readRasters();
    const [classes] = await read(service.predict(squares(), "", accepting("application/json;q=0.5, image/tiff")));
    expect(classes.filter((value) => value === 1)).toHaveLength(4 * 64);
    const [values] = await read(service.post("/v1/models/values/predict", squares()));
    expect(values[8 * 64 + 8]).toBeCloseTo(1);
  });

  it("gives tables in the CRS that is asked for, and says that GeoJSON is not", async () => {
    const ask = (type) => service.predict(squares(), "?dst_crs=native", accepting(type));
    const eastings = (await (await ask("text/csv")).text()).match(/(?<=\(\()[\d.]+/g).map(Number);
    expect(eastings.filter((x) => x > 1e5 && x < 9e5)).toHaveLength(4);
    for (const type of ["geopackage+sqlite3", "vnd.flatgeobuf", "vnd.apache.parquet"]) {
      const answer = await ask(`application/${type}`);
      expect([answer.headers.get("content-type"), await answer.text()]).toEqual([
        `application/${type}`,
        expect.stringContaining("UTM zone"),
      ]);
    }
    expect((await ask("application/json")).headers.get("mlm-infer-warnings")).toMatch(/dst_crs has no effect/);
  });

  it("gives the command's picture and summary", async () => {
    const [first] = (await readAnswer(service.predict(squares()))).features;
    const out = makeFolder({ "aoi.geojson": first });
    const outputs = ["-o", "look.png", "--summary", "counts.csv", "--aoi", "aoi.geojson"];
    await runCli([item, scene, ...outputs], { cwd: out });
    const request = { imagery: scene, options: { aoi: first } };
    const picture = await service.predict(request, "", accepting("image/png"));
    expect(Buffer.from(await picture.arrayBuffer()).equals(readFileSync(join(out, "look.png")))).toBe(true);
    expect(await (await service.predict(request, "?summary")).text()).toBe(
      readFileSync(join(out, "counts.csv"), "utf8"),
    );
    const rows = await (await service.predict(request, "?summary", accepting("application/json"))).json();
    expect(rows).toMatchObject([{ class: "bright", count: 1, covered: 1 }]);
    expect((await service.post("/v1/models/values/predict", squares(), accepting("image/png"))).status).toBe(200);
  });

  it("hands on warnings in a header, in the request's words", async () => {
    const answer = await service.predict(squares(), "?tile_size=96");
    expect(JSON.parse(answer.headers.get("mlm-infer-warnings"))).toEqual([expect.stringContaining("so tile_size 96")]);
  });

  it("breaks the connection after an error line when it fails in mid-stream", async () => {
    // The first of these tiles is bright, and the last is no image.
    const options = { zoom: 18, bbox: tileBounds(140000, 100000, 18, 12), per_chip: true };
    const request = { imagery: `${tiles.url}/{z}/{x}/{y}.png`, options };

    const answer = await service.predict(request, "", accepting("application/x-ndjson"));
    expect(answer.status).toBe(200);
    await expect(answer.text()).rejects.toThrow("terminated");
    const text = await new Promise((resolve) => {
      const posting = { method: "POST", headers: { accept: "application/x-ndjson" } };
      const seen = [];
      const listen = (got) => got.on("data", (chunk) => seen.push(chunk)).on("error", () => resolve(seen.join("")));
      service.raw("/v1/models/bright/predict", posting, listen).end(JSON.stringify(request));
    });
    expect(JSON.parse(text.trimEnd().split("\n").at(-1))).toMatchObject({ code: "imagery" });
    expect(await readAnswer(service.predict(request))).toMatchObject({ status: 400, code: "imagery" });
  });

  it.each([
    ["no body", new Uint8Array(), "", 400, "request"],
    ["bytes that are no image", Buffer.from("hello"), "", 400, "imagery"],
    ["a VRT of one of its own files", Buffer.from(vrt([vrtSource(scene)])), "", 403, "forbidden"],
    ["broken JSON", Buffer.from("{"), "", 400, "request"],
    ["a stray field", { imagery: scene, threshold: 1 }, "", 400, "request"],
    ["imagery that is a number", { imagery: 7 }, "", 400, "request"],
    ["endless nesting", Buffer.from(`{"imagery":${"[".repeat(9e4)}${"]".repeat(9e4)}}`), "", 400, "request"],
    ["a bad value", squares(), "?threshold=2", 400, "option"],
    ["an unknown option", squares(), "?treshold=1", 400, "option"],
    ["an object for a switch", { imagery: scene, options: { tta: { toString: 1 } } }, "", 400, "option"],
    ["a limit", squares(), "?max_pixels=1e12", 400, "option"],
    ["a guard", { imagery: scene, options: { allow_dirs: ["/"] } }, "", 400, "option"],
    ["an area as a path", { imagery: scene, options: { aoi: scene } }, "", 400, "option"],
    ["a vast tile", squares(), "?tile_size=8192", 413, "limit"],
    ["a resolution that multiplies the pixels", squares(), "?resolution=0.001", 413, "limit"],
  ])("refuses %s", async (_, body, query, status, code) => {
    expect(await readAnswer(service.predict(body, query))).toMatchObject({ status, code, error: expect.any(String) });
  });

  it("refuses what it cannot give, by status and code", async () => {
    const codeOf = (answer) => readAnswer(answer).then(({ status, code }) => [status, code]);
    expect(await codeOf(service.post("/v1/models/none/predict", squares()))).toEqual([404, "not_found"]);
    expect(await codeOf(service.get("/v1/models/bright/predict"))).toEqual([405, "method_not_allowed"]);
    expect(await codeOf(service.predict(squares(), "", accepting("text/html")))).toEqual([406, "not_acceptable"]);
    const asFeatures = service.post("/v1/models/values/predict", squares(), accepting("application/json"));
    expect(await codeOf(asFeatures)).toEqual([406, "not_acceptable"]);
    const twoScenes = { imagery: [scene, join(folder, "data/far.tif")] };
    expect(await codeOf(service.predict(twoScenes, "", accepting("image/tiff")))).toEqual([400, "imagery"]);
    const mixed = { headers: { "content-type": "multipart/mixed; boundary=x" } };
    expect(await codeOf(service.predict(squares(), "", mixed))).toEqual([415, "unsupported_media_type"]);
  });
});

describe("fAIr's route", () => {
  const ask = (changes) =>
    service.post("/predict", {
      model_uri: MODEL_LINK,
      image_uri: `${tiles.url}/{z}/{x}/{y}.png`,
      bbox: tileBounds(139999, 99999, 18, 3),
      zoom: 18,
      params: { confidence_threshold: 0.5, min_class_value: 1, sliding_stride: 32 },
      ...changes,
    });

  it("answers with the integer class and a confidence", async () => {
    const { type, features } = await readAnswer(ask());
    expect(type).toBe("FeatureCollection");
    expect(features).toHaveLength(1);
    expect(features[0].properties).toMatchObject({ class: 1, label: "bright", confidence: expect.closeTo(1, 2) });
  });

  it.each(["{q}.png", "wms?CRS=EPSG:3857&WIDTH=64&HEIGHT=64&BBOX={bbox-epsg-3857}"])(
    "takes the template %s",
    async (template) => {
      const { features } = await readAnswer(ask({ image_uri: `${tiles.url}/${template}` }));
      const [expected] = (await readAnswer(ask())).features;
      expect(features.map(({ geometry }) => geometry)).toEqual([expected.geometry]);
    },
  );

  it("keeps an area's own label and confidence under other names", async () => {
    const [found] = (await readAnswer(ask())).features;
    const aoi = { ...found, properties: { label: "ward", confidence: "high" } };
    const [{ properties }] = (await readAnswer(ask({ params: { aoi } }))).features;
    expect(properties).toMatchObject({ label: "bright", label_2: "ward", confidence_2: "high" });
  });

  it("applies the params that it knows, and says which it does not", async () => {
    const answer = await ask({ params: { min_area_m2: 1e6, epochs: 3 } });
    expect((await answer.json()).features).toEqual([]);
    expect(answer.headers.get("mlm-infer-warnings")).toContain("epochs");
  });

  it.each([
    ["another model", { model_uri: "other.onnx" }, /model_uri/],
    ["a link that two items share", { model_uri: "model.onnx" }, /several/],
    ["no imagery", { image_uri: undefined }, /lacks image_uri or imagery/],
    ["both kinds of imagery", { imagery: { image: "a" } }, /both image_uri and imagery/],
    ["imagery for another input", { image_uri: undefined, imagery: { pre: "a" } }, /for pre, .* inputs are image/],
    ["a missing field", { bbox: undefined }, /lacks bbox/],
    ["a zoom out of range", { zoom: 13 }, /14 to 22/],
    ["a bad box", { bbox: [1, 2, 3] }, /bbox/],
    ["a param that names a file", { params: { model: "other.onnx" } }, /only by whoever runs/],
    ["a folder that is not allowed", { image_uri: join(folder, "{z}/{x}/{y}.png") }, /outside/],
  ])("answers %s with 400 and an error", async (_, changes, error) => {
    expect(await readAnswer(ask(changes))).toMatchObject({ status: 400, error: expect.stringMatching(error) });
  });
});

describe("a model of two dates, which lists the later first", () => {
  const shape = ["N", 3, 64, 64];
  /** Class 1 where the later date is the brighter. */
  const model = onnx({
    inputs: ["a", "b"].map((name) => ({ name, shape })),
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    nodes: [
      ["Sub", ["a", "b"], "change"],
      ["Conv", ["change", "gains", "biases"], "logits"],
    ],
    weights: [
      { name: "gains", shape: [2, 3, 1, 1], data: [0, 0, 0, 20, 0, 0] },
      { name: "biases", data: [0, -10] },
    ],
  });
  const [input] = makeItem(model).properties["mlm:input"];
  const properties = { "mlm:input": ["post", "pre"].map((name) => ({ ...input, name })) };
  const change = writeModel(join(folder, "change"), { model, properties });

  it("takes fAIr's imagery by the item's names, in any order", async () => {
    const host = await servePaths((path) => (path.startsWith("/bright") ? bright : dark));
    const own = await startService([change, "--allow-host", new URL(host.url).host]);
    onTestFinished(own.stop);
    const [lit, unlit] = ["bright", "dark"].map((name) => `${host.url}/${name}/{z}/{x}/{y}.png`);
    const request = { model_uri: "model.onnx", bbox: tileBounds(140000, 100000, 18, 1), zoom: 18 };
    const ask = (imagery) => readAnswer(own.post("/predict", { ...request, imagery }));
    expect((await ask({ pre: unlit, post: lit })).features).toHaveLength(1);
    expect((await ask({ post: unlit, pre: lit })).features).toHaveLength(0);
    expect(await ask({ post: lit })).toMatchObject({ status: 400, error: expect.stringContaining("post, pre") });
    expect((await readAnswer(own.get("/v1/models"))).models[0].inputs).toEqual(["post", "pre"]);
  });

  it("has check say which imagery feeds which input", async () => {
    expect((await runCli(["check", change])).stdout).toContain('imagery 1 feeds "post", imagery 2 feeds "pre"');
  });
});

describe("starting", () => {
  it.each([
    [["--max-body", "lots"], /--max-body is "lots"/],
    [["--allow-host", "https://me:hush@example.org/x"], /--allow-host is "https:\/\/example.org\/x"/],
    [["--allow-dir", join(folder, "none")], /expected a folder/],
    [["--jobs-dir", join(folder, "data/jobs"), "--allow-dir", folder], /could read each other's jobs/],
    [["--token", ""], /token is empty/],
    [[item], /Two models have the id bright/],
  ])("refuses %j", async (args, message) => {
    const { status, stderr } = await runCli(["serve", item, ...args, "--port", 0]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it("says when the port is taken", async () => {
    const { status, stderr } = await runCli(["serve", item, "--port", new URL(service.url).port]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("another program has that port")]);
  });
});
