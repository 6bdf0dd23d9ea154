import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "@zip.js/zip.js";
import Ajv from "ajv/dist/2020.js";
import { fromUrl } from "geotiff";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { makeJob, waitUntil } from "../cluster/support.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { makeStallEnv } from "../support/stall.js";
import { makeForm, readAnswer, startService } from "./support.js";

const folder = makeSharedFolder({ "data/a.tif": squares(), "data/far.tif": squares(64, { x: 5000, epsg: 32634 }) });
const item = writeModel(join(folder, "model"));
const values = writeModel(join(folder, "values"), { id: "values", task: "regression" });
const [scene, far] = ["a.tif", "far.tif"].map((name) => join(folder, "data", name));
const DELETE = { method: "DELETE" };

async function start(args, settings) {
  const own = await startService(args, settings);
  onTestFinished(own.stop);
  return own;
}

describe("a job", () => {
  let service;
  beforeAll(async () => {
    mkdirSync(join(folder, "temporary"));
    const env = { TMPDIR: join(folder, "temporary") };
    service = await startService([item, values, "--allow-dir", join(folder, "data")], { env });
  });
  afterAll(() => service.stop());
  const finish = async (...request) => service.awaitJob(await service.submit(...request));

  it("is accepted at once, gives what a prediction gives, and is as OpenAPI describes it", async () => {
    const answer = await service.post("/v1/models/bright/jobs?tile_size=96", squares());
    const accepted = await answer.json();
    expect([answer.status, answer.headers.get("location")]).toEqual([202, `/v1/jobs/${accepted.id}`]);
    expect(accepted).toMatchObject({ id: expect.stringMatching(/^[\da-f]{32}$/), status: "queued" });
    const job = await service.awaitJob(answer.headers.get("location"));
    expect(job).toMatchObject({ status: "done", features: 4, progress: { done: 1, total: 1 } });
    expect(job.warnings).toEqual([expect.stringContaining("so tile_size 96")]);
    expect(String(await service.download(job.results.geojson))).toBe(await (await service.predict(squares())).text());

    const { Job } = (await readAnswer(service.get("/openapi.json"))).components.schemas;
    const fits = new Ajv({ validateFormats: false }).compile({ ...Job, additionalProperties: false });
    for (const shown of [accepted, job]) expect(fits(shown), JSON.stringify(fits.errors)).toBe(true);
    expect(await service.metric('mlm_infer_jobs_total{model="bright",status="done"}')).toBe(1);
    expect(await service.metric('mlm_infer_features_total{model="bright"}')).toBe(8);
    expect(service.printed.stderr).not.toContain(job.id);
  });

  it("writes every format as the command does, with its sidecars and its media type", async () => {
    const types = {
      geojson: "application/geo+json",
      geojsonl: "application/x-ndjson",
      fgb: "application/vnd.flatgeobuf",
      parquet: "application/vnd.apache.parquet",
      gpkg: "application/geopackage+sqlite3",
      csv: "text/csv; charset=utf-8",
      tif: "image/tiff; application=geotiff",
      png: "image/png",
    };
    const cwd = makeFolder();
    const outputs = Object.keys(types).flatMap((extension) => ["-o", `result.${extension}`]);
    await runCli([item, scene, ...outputs, "--summary", "result.summary.json", "--probabilities", "p.tif"], { cwd });
    const formats = [...Object.keys(types), "summary.json", "probabilities", "stac"];
    const { results, files } = await finish({ imagery: scene, formats });
    expect(Object.keys(results)).toEqual(formats);
    const isSame = async (path, name) => (await service.download(path)).equals(readFileSync(join(cwd, name)));
    for (const [format, type] of Object.entries({ ...types, "summary.json": "application/json" })) {
      const { headers } = await service.get(results[format], { method: "HEAD" });
      const { length } = readFileSync(join(cwd, `result.${format}`));
      expect([headers.get("content-type"), headers.get("content-length")]).toEqual([type, String(length)]);
      expect(await isSame(results[format], `result.${format}`), format).toBe(true);
    }
    expect(await isSame(results.probabilities, "p.tif")).toBe(true);
    expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining([`${results.csv}t`]));

    const text = String(await service.download(results.stac));
    expect(text).not.toMatch(/temporary|data\//);
    const { assets, links } = JSON.parse(text);
    for (const { href } of [...Object.values(assets), links[0]])
      expect((await fetch(new URL(href, service.url + results.stac), { method: "HEAD" })).status, href).toBe(200);
  });

  it("names its model and its uploads in a STAC item, and none of the server's folders", async () => {
    const [first] = (await readAnswer(service.predict(squares()))).features;
    const parts = [
      ["imagery", squares(), "ortho.tif"],
      ["aoi", JSON.stringify(first), "plots.geojson"],
    ];
    const { results } = await finish(makeForm(...parts, ["formats", "stac"]));
    const text = String(await service.download(results.stac));
    expect(new Set(text.match(/[^"]*\.\.\/[^"]*/g))).toEqual(new Set(["../../../models/bright"]));
    expect(JSON.parse(text).properties["mlm-infer:steps"][0].parameters.aoi).toEqual(["plots.geojson"]);
  });

  it("serves a COG by ranges", async () => {
    const { results } = await finish(squares(), "?formats=.TIF");
    const path = results[".TIF"];
    const [classes] = await (await fromUrl(service.url + path)).readRasters();
    expect(classes.filter((value) => value === 1)).toHaveLength(4 * 64);
    const whole = await service.download(path);
    const ask = (headers) => service.get(path, { headers });
    const end = await ask({ range: "bytes=-10" });
    expect(end.headers.get("content-range")).toBe(`bytes ${whole.length - 10}-${whole.length - 1}/${whole.length}`);
    expect(Buffer.from(await end.arrayBuffer())).toEqual(whole.subarray(-10));
    expect((await ask({ range: `bytes=${whole.length}-` })).status).toBe(416);
    expect((await ask({ range: "bytes=0-9", "if-range": '"other"' })).status).toBe(200);
    expect((await ask({ "if-none-match": end.headers.get("etag") })).status).toBe(304);
    for (const name of ["..%2Fjob.json", "other.tif"])
      expect((await service.get(path.replace(/[^/]*$/, name))).status).toBe(404);
  });

  it("gives the rasters of separate scenes one by one, and as a zip", async () => {
    const { results, files } = await finish({ imagery: [scene, far], formats: ["tif"] });
    const entries = await new ZipReader(
      new Uint8ArrayReader(new Uint8Array(await service.download(results.tif))),
    ).getEntries();
    expect(entries.map(({ filename }) => filename)).toEqual(["result-a.tif", "result-far.tif"]);
    for (const [i, entry] of entries.entries())
      expect(Buffer.from(await entry.getData(new Uint8ArrayWriter()))).toEqual(await service.download(files[i].path));
  });

  it("gives a raster by default where the model has no features", async () => {
    const { id } = await readAnswer(service.post("/v1/models/values/jobs", squares()));
    expect(Object.keys((await service.awaitJob(`/v1/jobs/${id}`)).results)).toEqual(["tif"]);
  });

  it("gives a table for given features, as a prediction does, where the model otherwise has a raster", async () => {
    const features = await (await service.predict(squares())).text();
    const form = makeForm(["imagery", readFileSync(scene), "a.tif"], ["features", features]);
    const { stdout } = await runCli([values, scene, "--features", "given.json"], {
      cwd: makeFolder({ "given.json": JSON.parse(features) }),
    });
    expect(JSON.parse(stdout).features).toHaveLength(4);
    const { id } = await readAnswer(service.post("/v1/models/values/jobs", form));
    expect(String(await service.download((await service.awaitJob(`/v1/jobs/${id}`)).results.geojson))).toBe(stdout);

    const predict = (accept) => service.post("/v1/models/values/predict", form, { headers: { accept } });
    for (const accept of ["*/*", "application/geo+json", "image/tiff, application/json;q=0.5"])
      expect(await (await predict(accept)).text()).toBe(stdout);
    expect((await predict("text/csv")).headers.get("content-type")).toMatch(/^text\/csv/);
    expect((await predict("image/tiff")).status).toBe(406);
    const refused = await readAnswer(service.post("/v1/models/values/jobs?formats=tif", form));
    expect(refused).toMatchObject({ status: 400, error: expect.stringContaining("no raster with features") });
  });

  it("fails with the cause, and without the server's folders", async () => {
    const job = await finish(makeForm(["imagery", "no image", "ortho.tif"]));
    expect(job).toMatchObject({ status: "failed", code: "imagery", error: expect.stringMatching(/^ortho\.tif /) });
    expect(job.results).toBeUndefined();
  });

  it.each([
    ["an unknown format", "bright", { imagery: scene, formats: ["shp"] }, 400, /"shp", which is no format/],
    ["formats that are no names", "bright", { imagery: scene, formats: [7] }, 400, /not a list/],
    ["a format that the model does not fill", "values", { imagery: scene, formats: ["gpkg"] }, 400, /no features/],
    ["a bad option", "bright", { imagery: scene, options: { threshold: 2 } }, 400, /threshold/],
    ["an unknown class", "bright", { imagery: scene, options: { classes: "tree" } }, 400, /no class "tree"/],
    ["a CRS that is none", "bright", { imagery: scene, options: { src_crs: "UTM" } }, 400, /is not a CRS/],
    ["an unknown output CRS", "bright", { imagery: scene, options: { dst_crs: "EPSG:99999" } }, 400, /^dst_crs/],
    ["an option that lacks its area", "bright", { imagery: scene, options: { clip: true } }, 400, /none was given/],
    ["half a normalization", "bright", { imagery: scene, options: { mean: 1 } }, 400, /go together/],
    ["no body", "bright", new Uint8Array(), 400, /no body/],
    ["a file that it may not read", "bright", { imagery: item }, 403, /is outside/],
    ["an unknown model", "none", { imagery: scene }, 404, /No model/],
  ])("is refused at once for %s", async (_, model, body, status, error) => {
    const answer = await readAnswer(service.post(`/v1/models/${model}/jobs`, body));
    expect(answer).toMatchObject({ status, error: expect.stringMatching(error) });
  });

  it("cannot be listed, and leaves nothing in its temporary folder when the service stops", async () => {
    for (const path of ["/v1/jobs", "/v1/jobs/", `/v1/jobs/${"0".repeat(32)}`])
      expect((await service.get(path)).status).toBe(404);
    service.child.kill("SIGTERM");
    expect((await service.done).status).toBe(0);
    expect(readdirSync(join(folder, "temporary"))).toEqual([]);
  });
});

it("cancels a job that runs or waits, even one that computes for ever, and answers predictions meanwhile", async () => {
  const jobs = makeFolder();
  const flags = ["--jobs-dir", jobs, "--job-concurrency", 1, "--max-jobs", 3];
  const service = await start([item, ...flags], { env: makeStallEnv("Point") });
  const stuck = await service.submit(squares(), "?geometry=point");
  const [waiting, last] = [await service.submit(squares()), await service.submit(squares())];
  await eventually(() => expect(service.printed.stderr).toContain("stalled"));
  expect(await readAnswer(service.post("/v1/models/bright/jobs", squares()))).toMatchObject({
    status: 503,
    code: "busy",
  });
  expect((await readAnswer(service.predict(squares()))).features).toHaveLength(4);
  expect(await service.metric('mlm_infer_jobs{status="queued"}')).toBe(2);

  for (const path of [waiting, stuck]) {
    expect(await (await service.get(path, DELETE)).json()).toMatchObject({ status: "cancelled" });
    expect([(await service.get(path)).status, (await service.get(path, DELETE)).status]).toEqual([404, 404]);
  }
  const { results } = await service.awaitJob(last);
  await service.get(last, DELETE);
  expect((await service.get(results.geojson)).status).toBe(404);
  expect(readdirSync(jobs).filter((name) => name.startsWith("job-"))).toEqual([]);
  expect(await service.metric("mlm_infer_disk_bytes")).toBe(0);
});

it("stops a job at its time limit, and removes it at its expiry", async () => {
  const service = await start([item, "--job-timeout", 0.2, "--job-expiry", 1.5], { env: makeStallEnv("Point") });
  const path = await service.submit(squares(), "?geometry=point");
  const job = await service.awaitJob(path);
  expect(job).toMatchObject({ status: "failed", code: "timeout" });
  expect(Date.parse(job.expires) - Date.parse(job.ended)).toBe(1500);
  await eventually(async () => expect(await service.metric("mlm_infer_disk_bytes")).toBe(0));
  expect((await service.get(path)).status).toBe(404);
});

it("answers a prediction while a job's blocks fill every worker", async () => {
  const { cwd, gate } = await makeJob("polygons", { gated: true });
  const service = await start([join(cwd, "item.json"), "--allow-host", new URL(gate.url).host]);
  gate.allow(0);
  await service.submit({ imagery: gate.url });
  await waitUntil(() => gate.held.length > 0);
  expect((await readAnswer(service.predict(squares()))).features).toHaveLength(4);
  // It did not wait for the job's reads to time out.
  expect(gate.requests).toBeLessThanOrEqual(2);
});

it("holds uploads, and a job that is still writing, to the limit on disk", async () => {
  const { cwd, gate } = await makeJob("rasters", { gated: true });
  const service = await start([join(cwd, "item.json"), "--allow-host", new URL(gate.url).host, "--max-disk", "30kB"]);
  const send = (body) => readAnswer(service.post("/v1/models/bright/jobs", body));
  expect(await send(geotiff({ size: 128 }))).toMatchObject({ status: 413, error: expect.stringContaining("30 kB") });

  // The rest of its imagery never comes.
  gate.allow(0);
  const path = await service.submit({ imagery: gate.url });
  await waitUntil(async () => (await readAnswer(service.get(path))).progress.done > 0 || void gate.held.shift()?.());
  const job = await service.awaitJob(path);
  expect(job).toMatchObject({ status: "failed", code: "limit", error: expect.stringContaining("disk") });
  expect(job.progress.done).toBeLessThan(job.progress.total);

  await eventually(async () => expect(await service.metric("mlm_infer_disk_bytes")).toBeLessThan(3000));
  const padded = Buffer.from(JSON.stringify({ imagery: gate.url }).padEnd(20_000));
  await service.submit(padded);
  expect(await send(padded)).toMatchObject({ status: 507, code: "storage" });
});

it("frees the room of an upload before it refuses it", async () => {
  const service = await start([item, "--max-disk", "1MB"]);
  // Many files take long to remove.
  const parts = Array.from({ length: 1100 }, (_, i) => ["imagery", Buffer.alloc(1000), `${i}/a.tif`]);
  expect((await service.post("/v1/models/bright/jobs", makeForm(...parts))).status).toBe(413);
  expect(await service.metric("mlm_infer_disk_bytes")).toBe(0);
});

it("guards jobs and results by the token, and DELETE as it does POST", async () => {
  const origin = "https://maps.example.org";
  const [open, locked] = await Promise.all([start([item, "--cors", origin]), start([item, "--token", "hush"])]);
  const path = await open.submit(squares());
  expect((await open.get(path, { ...DELETE, headers: { origin: "https://other.example.org" } })).status).toBe(403);
  const asking = { origin, "access-control-request-method": "DELETE" };
  const preflight = await open.get(path, { method: "OPTIONS", headers: asking });
  expect(preflight.headers.get("access-control-allow-methods")).toContain("DELETE");
  const { status, headers } = await open.get(path, { ...DELETE, headers: { origin } });
  expect([status, headers.get("access-control-expose-headers")]).toEqual([200, expect.stringContaining("Location")]);

  const withToken = { headers: { authorization: "Bearer hush" } };
  const own = await locked.submit(squares(), "", withToken);
  const { results } = await locked.awaitJob(own, "done", withToken);
  const refused = [
    locked.get(own),
    locked.get(own, DELETE),
    locked.get(results.geojson),
    locked.post("/v1/models/bright/jobs", squares()),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([401, 401, 401, 401]);
  expect((await locked.get(results.geojson, withToken)).status).toBe(200);
});
