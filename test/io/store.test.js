import { execFile } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { nodeStore } from "../../src/node/store.js";
import { cacheFolder, listCache } from "../../src/node/store-cache.js";
import { digest, makeNoise } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { createTestIo } from "../support/io.js";
import { catchError } from "../support/outcomes.js";
import { sendFile, serve, serveFile } from "../support/servers.js";

const MODEL = makeNoise(300_000);
const checksum = `1220${digest(MODEL)}`;
const offline = createTestIo({ offline: true });
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const cached = async () => (await createTestIo().list(cacheFolder())) ?? [];
const expectModel = ({ content }, bytes = MODEL) => expect(digest(fs.readFileSync(content))).toBe(digest(bytes));

beforeEach(() => void vi.stubEnv("MLM_INFER_CACHE", makeFolder()));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe("downloads", () => {
  it.each([checksum, `d50110${digest(MODEL, "md5")}`, undefined])(
    "need no network a second time, with checksum %s",
    async (checksum) => {
      const server = await serveFile(MODEL);
      const wanted = { href: `${server.url}?token=s3cret`, checksum };
      const onProgress = vi.fn();
      const stored = await nodeStore(wanted, createTestIo(), onProgress);
      expectModel(stored);
      expect(onProgress).toHaveBeenLastCalledWith({ name: "file.bin", done: MODEL.length, total: MODEL.length });
      expect([await nodeStore(wanted, createTestIo()), await nodeStore(wanted, offline)]).toEqual([stored, stored]);
      expect(server.requests).toHaveLength(1);
      expect(listCache()).toEqual([
        { href: `${server.url}?token=***`, path: stored.content, size: MODEL.length, sha256: digest(MODEL) },
      ]);
      for (const path of await cached()) expect(fs.readFileSync(path, "latin1")).not.toContain("s3cret");
    },
  );

  it("are found by content, and named by it whatever the link says", async () => {
    const { origin } = await serveFile(MODEL);
    const { content } = await nodeStore({ href: `${origin}/..%2F..%2F..%2Fescape.onnx` }, createTestIo());
    expect(content).toBe(join(cacheFolder(), "v1/files", digest(MODEL)));
    expect((await nodeStore({ href: "https://mirror.test/m.onnx", checksum }, offline)).content).toBe(content);
  });

  it("resume where they break off", async () => {
    const server = await serveFile(MODEL, { cutAfter: 50_000 });
    expectModel(await nodeStore({ href: server.url }, createTestIo()));
    expect(server.requests.at(-1).headers.range).toMatch(/^bytes=2\d{5}-$/);
  });

  it.each([{ ranges: false }, { etag: '"2"' }])("start again when the server then has %j", async (later) => {
    const changed = makeNoise(300_000, 2);
    const server = await serve((request, response, count) =>
      count === 1
        ? sendFile(request, response, MODEL, { cutAfter: 50_000 })
        : sendFile(request, response, changed, later),
    );
    expectModel(await nodeStore({ href: server.url }, createTestIo()), changed);
  });

  it.each([
    ["sound", 0],
    ["damaged", 1],
  ])("take up a large %s part in the next run", async (_, damage) => {
    const large = Buffer.concat(Array(40).fill(MODEL));
    let up = true;
    const server = await serve((request, response, count) => {
      if (!up) return response.writeHead(503).end();
      up = count > 1;
      sendFile(request, response, large, { cutAfter: up ? undefined : 11e6 });
    });
    const wanted = { href: server.url, checksum: `1220${digest(large)}` };
    await expect(nodeStore(wanted, createTestIo())).rejects.toMatchObject({ code: "network" });
    const [part] = await cached();
    if (damage) fs.writeFileSync(part, "damage", { flag: "r+" });
    const range = `bytes=${fs.statSync(part).size}-`;
    up = true;
    expectModel(await nodeStore(wanted, createTestIo()), large);
    expect(server.requests.at(-1 - damage).headers.range).toBe(range);
    expect(fs.existsSync(part)).toBe(false);
  });

  it.each([
    [
      "cut",
      "network",
      "cut short",
      (request, response) => sendFile(request, response, MODEL, { ranges: false, cutAfter: 999 }),
    ],
    ["wrong", "checksum", "fails its checksum", (_, response) => response.end(makeNoise(MODEL.length, 2))],
    ["short", "checksum", "file:size is 300000", (_, response) => response.end(MODEL.subarray(1))],
    ["endless", "checksum", "has at least", (_, response) => response.write(Buffer.alloc(9e6))],
    ["an HTML page", "model", "is an HTML page", (_, response) => response.end("<!doctype html>Sign in")],
    ["absent", "model", "was not found", (_, response) => response.writeHead(404).end()],
  ])("that are %s leave nothing, and say so", async (_, code, said, handle) => {
    const { url } = await serve(handle);
    const error = await catchError(nodeStore({ href: url, checksum, size: MODEL.length }, createTestIo()));
    expect(error).toMatchObject({ code, message: expect.stringContaining(said) });
    expect(error.message).toContain(url);
    expect(await cached()).toEqual([]);
  });

  it("are safe for two processes at once", async () => {
    const waiting = [];
    const { url } = await serve((_, response) => {
      response.write(MODEL.subarray(0, 1000));
      if (waiting.push(response) === 2) for (const held of waiting) held.end(MODEL.subarray(1000));
    });
    const contents = `import { createIo } from "./io/create-io.js"; import { nodeStore } from "./node/store.js";
      console.log(JSON.stringify(await nodeStore(${JSON.stringify({ href: url, checksum })}, createIo({ fetch }, {}))));`;
    const outfile = join(makeFolder(), "download.mjs");
    buildSync({
      stdin: { contents, resolveDir: here("../../src") },
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
    });
    const runs = await Promise.all([1, 2].map(() => promisify(execFile)(process.execPath, [outfile])));
    for (const { stdout } of runs) expectModel(JSON.parse(stdout));
    expect(listCache()).toHaveLength(1);
  });
});

describe("the cache", () => {
  it.each([checksum, undefined])("replaces a file that was damaged, with checksum %s", async (checksum) => {
    const wanted = { href: (await serveFile(MODEL)).url, checksum };
    fs.writeFileSync((await nodeStore(wanted, createTestIo())).content, "damage", { flag: "r+" });
    await expect(nodeStore(wanted, offline)).rejects.toThrow("not in the cache");
    expectModel(await nodeStore(wanted, createTestIo()));
  });

  it.each([
    ["mkdirSync", "EROFS", "cannot be written: EROFS"],
    ["writeSync", "ENOSPC", "the disk is full"],
  ])("ends cleanly when %s fails with %s, and still serves what it has", async (call, code, said) => {
    const { origin } = await serveFile(MODEL);
    await nodeStore({ href: `${origin}/old` }, createTestIo());
    const before = await cached();
    vi.spyOn(fs, call).mockImplementation(() => {
      throw Object.assign(new Error(code), { code });
    });
    expect(await catchError(nodeStore({ href: `${origin}/new` }, createTestIo()))).toMatchObject({
      message: expect.stringContaining(said),
      hint: expect.stringContaining("MLM_INFER_CACHE"),
    });
    expectModel(await nodeStore({ href: `${origin}/old` }, createTestIo()));
    expect(await cached()).toEqual(before);
  });

  it("keeps an item without its tokens, for when the network is gone", async () => {
    const server = await serve((request, response) => response.end(request.url === "/item" ? `"${model}"` : MODEL));
    const model = `${server.url}?token=s3cret`;
    const warn = vi.fn();
    const link = async (io) =>
      JSON.parse(Buffer.from(await nodeStore.readKept(`${server.origin}/item`, 999, io, warn)));
    await expect(link(offline)).rejects.toThrow("offline");
    await nodeStore({ href: await link(createTestIo()) }, createTestIo());
    server.close();
    expect(await link(offline)).toBe(`${server.url}?token=***`);
    expect(warn).not.toHaveBeenCalled();
    expectModel(await nodeStore({ href: await link(createTestIo()) }, createTestIo()));
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("cached copy"));
  });

  it("does not stand in for an item that the server now refuses", async () => {
    const { url } = await serve((_, response, count) => response.writeHead(count === 1 ? 200 : 403).end("{}"));
    await nodeStore.readKept(url, 9, createTestIo(), vi.fn());
    await expect(nodeStore.readKept(url, 9, createTestIo(), vi.fn())).rejects.toThrow("HTTP 403");
  });

  it("opens format 1", async () => {
    vi.stubEnv("MLM_INFER_CACHE", here("../fixtures/cache-v1"));
    const contentOf = (name) => `content of https://models.test/${name}`;
    const wanted = {
      "plain.onnx": { href: "https://models.test/plain.onnx" },
      "sha256.onnx": { href: "https://mirror.test/a", checksum: `1220${digest(contentOf("sha256.onnx"))}` },
      "sha512.onnx": { href: "https://mirror.test/b", checksum: `1340${digest(contentOf("sha512.onnx"), "sha512")}` },
    };
    for (const name in wanted) expectModel(await nodeStore(wanted[name], offline), contentOf(name));
    expect(String(await nodeStore.readKept("https://models.test/item.json", 99, offline))).toBe(contentOf("item.json"));
    expect(listCache()).toHaveLength(3);
  });
});

it("holds the bundled model to its item", async () => {
  const { model } = JSON.parse(fs.readFileSync(here("../../models/buildings/item.json"))).assets;
  const href = here(`../../models/buildings/${model.href}`);
  const stored = await nodeStore({ href, checksum: model["file:checksum"], size: model["file:size"] }, offline);
  expect(stored).toMatchObject({ content: href, verified: true });
});
