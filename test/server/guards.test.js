import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Hono } from "hono";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { openPage } from "../../src/server/page.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { sendFile, serve } from "../support/servers.js";
import { readAnswer, startService } from "./support.js";

const folder = makeSharedFolder({
  "open/scene.tif": squares(),
  "open-not/scene.tif": squares(),
  "open/bad.tif": "text",
});
const item = writeModel(join(folder, "model"));
const [open, closed] = [join(folder, "open"), join(folder, "open-not")];
mkdirSync(join(open, "linked"));
symlinkSync(join(closed, "scene.tif"), join(open, "linked/file.tif"));
symlinkSync(closed, join(open, "door"));

const startHost = (answer) => serve(answer, afterAll);
const stacItem = (href) => ({ type: "Feature", id: "scene", assets: { image: { href, type: "image/tiff" } } });
const denied = await startHost((request, response) => sendFile(request, response, squares()));
const allowed = await startHost((request, response) => {
  const files = {
    "/scene.tif": squares(),
    "/bucket/scene.tif": squares(),
    "/item.json": readFileSync(item),
    "/model.onnx": readFileSync(join(folder, "model/model.onnx")),
    "/remote.json": Buffer.from(JSON.stringify(stacItem(`${denied.origin}/scene.tif`))),
    "/local.json": Buffer.from(JSON.stringify(stacItem(pathToFileURL(join(open, "scene.tif"))))),
    "/tiles.json": Buffer.from(JSON.stringify({ tiles: [`${denied.origin}/{z}/{x}/{y}.png`], maxzoom: 18 })),
  };
  if (request.url === "/moved.tif") response.writeHead(302, { location: `${denied.origin}/scene.tif` }).end();
  else if (files[request.url]) sendFile(request, response, files[request.url]);
  else response.writeHead(404).end();
});

const awsAt = ({ origin }) => ({ AWS_ENDPOINT_URL: origin, AWS_ACCESS_KEY_ID: "key", AWS_SECRET_ACCESS_KEY: "secret" });
const bbox = [15, 36, 15.001, 36.001];

describe("with nothing allowed", () => {
  let service;
  beforeAll(async () => {
    service = await startService([item], { cwd: open, env: awsAt(denied) });
  });
  afterAll(() => service.stop());

  it("reads and fetches nothing", async () => {
    for (const imagery of ["scene.tif", ".", `${denied.origin}/scene.tif`, "s3://bucket/scene.tif"]) {
      expect(await readAnswer(service.predict({ imagery }))).toMatchObject({ status: 403, code: "forbidden" });
    }
    expect(denied.requests).toEqual([]);
  });

  it("still maps an upload", async () => {
    expect((await readAnswer(service.predict(squares()))).features).toHaveLength(4);
  });

  it("answers to localhost, and not to a name that a web page has pointed here", async () => {
    const statusFor = async (host) =>
      (await once(service.raw("/v1/models", { headers: { host } }).end(), "response"))[0];
    expect((await statusFor("localhost:8080")).resume().statusCode).toBe(200);
    expect((await statusFor("[::1]")).resume().statusCode).toBe(200);
    expect((await statusFor("localhost.example.org")).resume().statusCode).toBe(403);
  });

  it("has no CORS, and works for no page but its own", async () => {
    const from = (origin) => ({ headers: { origin } });
    const { headers } = await service.get("/v1/models", from("https://example.org"));
    expect(headers.has("access-control-allow-origin")).toBe(false);
    expect((await service.predict(squares(), "", from("https://example.org"))).status).toBe(403);
    expect((await service.predict(squares(), "", from(service.url))).status).toBe(200);
  });
});

describe("with a host and a folder allowed", () => {
  let service;
  beforeAll(async () => {
    const flags = ["--allow-host", allowed.host, "--allow-dir", open, "--header", "X-Key: hush"];
    const env = { ...awsAt(allowed), MLM_INFER_CACHE: join(folder, "cache") };
    service = await startService([`${allowed.origin}/item.json`, ...flags], { env });
  });
  afterAll(() => service.stop());

  it("keeps its own headers and keys from what a client names", async () => {
    expect(allowed.requests.splice(0).map(({ headers }) => headers["x-key"])).toContain("hush");
    for (const imagery of [`${allowed.origin}/scene.tif`, "s3://bucket/scene.tif"]) {
      expect((await readAnswer(service.predict({ imagery }))).features).toHaveLength(4);
    }
    expect(allowed.requests.filter(({ headers }) => headers["x-key"] || headers.authorization)).toEqual([]);
  });

  it.each([
    ["another port", `${denied.origin}/scene.tif`],
    ["an allowed name as the user", `http://${allowed.host}@${denied.host}/scene.tif`],
    ["a redirect", `${allowed.origin}/moved.tif`],
    ["a link in a remote item", `${allowed.origin}/remote.json`],
    ["a remote item's link to the disk", `${allowed.origin}/local.json`],
    ["a link in TileJSON", `${allowed.origin}/tiles.json`],
    ["a tile template", `${denied.origin}/{z}/{x}/{y}.png`],
    ["a link in a posted item", stacItem(`${denied.origin}/scene.tif`)],
    ["a path in a posted item", stacItem(join(closed, "scene.tif"))],
    ["a folder whose name starts alike", join(closed, "scene.tif")],
    ["a file that is not there", join(closed, "none.tif")],
    ["a way up", `${open}/../open-not/scene.tif`],
    ["a file: URL", pathToFileURL(join(closed, "scene.tif")).href],
    ["a glob", `${folder}/open*/scene.tif`],
    ["a link to a file", join(open, "linked/file.tif")],
    ["a folder with such a link", join(open, "linked")],
    ["a link to a folder", join(open, "door/scene.tif")],
    ["a glob through that link", `${open}/d*/*.tif`],
  ])("refuses %s", async (_, imagery) => {
    const refusal = await readAnswer(service.predict({ imagery, options: { zoom: 18, bbox } }));
    expect(refusal).toMatchObject({ status: 403, code: "forbidden" });
    expect(JSON.stringify(refusal)).not.toContain(basename(folder).split(" ")[1]);
    expect(denied.requests).toEqual([]);
  });

  it("takes a plain glob, and none that climbs or would take for ever", async () => {
    expect((await readAnswer(service.predict({ imagery: `${open}/sc*.tif` }))).features).toHaveLength(4);
    for (const pattern of ["{..,x}/open-not/*.tif", "*a".repeat(20), "+(a|aa)b*"]) {
      expect(await readAnswer(service.predict({ imagery: `${open}/${pattern}` }))).toMatchObject({ code: "request" });
    }
  });

  it("names a faulty file without its folder, and logs no query", async () => {
    const { error, hint } = await readAnswer(service.predict({ imagery: join(open, "bad.tif") }, "?classes=bright"));
    expect(error).toMatch(/^bad\.tif is not an image/);
    expect(hint).not.toContain("/");
    expect(service.printed.stderr).not.toMatch(/classes|hush/);
  });
});

it("asks for its token, and lets the named origin's pages call", async () => {
  const origin = "https://maps.example.org";
  const service = await startService([item, "--cors", origin], { env: { MLM_INFER_TOKEN: "hush!" } });
  onTestFinished(service.stop);
  const withToken = (token) => ({ headers: { origin, authorization: `Bearer ${token}` } });

  for (const path of ["/v1/models", "/v1/models/bright", "/metrics", "/%761/models", "/predict"]) {
    expect(await readAnswer(service.get(path))).toMatchObject({ status: 401, code: "unauthorized" });
  }
  expect((await service.get("/health")).status).toBe(200);
  const refused = await service.predict(squares(), "", withToken("hush"));
  expect([refused.status, refused.headers.get("access-control-allow-origin")]).toEqual([401, origin]);
  const answer = await service.predict(squares(), "", withToken("hush!"));
  expect([answer.status, answer.headers.get("access-control-allow-origin")]).toEqual([200, origin]);
  expect((await answer.json()).features).toHaveLength(4);

  const preflight = (from) => service.get("/predict", { method: "OPTIONS", headers: { origin: from } });
  expect((await preflight(origin)).headers.get("access-control-allow-origin")).toBe(origin);
  expect((await preflight("https://example.org")).headers.has("access-control-allow-origin")).toBe(false);
  expect(service.printed.stderr).not.toMatch(/Error|hush/);
});

it("shows the page's files, isolated and typed, and no others", async () => {
  mkdirSync(join(folder, "page/parts"), { recursive: true });
  for (const name of ["index.html", "parts/a.wasm", "parts/a.mjs"]) writeFileSync(join(folder, "page", name), name);
  const page = openPage(join(folder, "page"));
  const app = new Hono().get("*", async (c) => (await page(c)) ?? c.notFound());

  const index = await app.request("/");
  expect(await index.text()).toBe("index.html");
  expect(Object.fromEntries(index.headers)).toMatchObject({
    "content-type": "text/html; charset=utf-8",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  });
  const typeOf = async (path) => (await app.request(path, { method: "HEAD" })).headers.get("content-type");
  expect(await typeOf("/parts/a.wasm")).toBe("application/wasm");
  expect(await typeOf("/parts/a.mjs")).toMatch(/^text\/javascript/);
  expect((await app.request("/", { headers: { "if-none-match": index.headers.get("etag") } })).status).toBe(304);
  for (const path of ["/parts", "/..%2Fopen/scene.tif", "/parts/..%5C..%5Copen/scene.tif"]) {
    expect((await app.request(path)).status).toBe(404);
  }
});
