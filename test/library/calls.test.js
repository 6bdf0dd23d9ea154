import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as library from "../../dist/index.js";
import { createReceiver, toMessages } from "../../src/api/messages.js";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { catchError, eventually } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { sendFile, serve } from "../support/servers.js";

const { infer, loadModel, InferError } = library;
const folder = makeSharedFolder({ "small.tif": squares(), "tall.tif": squares(64, { height: 40_960 }) });
const item = writeModel(folder);
const [small, tall] = ["small.tif", "tall.tif"].map((name) => join(folder, name));
const countFeatures = async (found) => (await found).features.length;

async function catchCode(promise) {
  const error = await catchError(promise);
  expect(error).toBeInstanceOf(InferError);
  return error.code;
}

/** A `fetch` that answers from the test's folder, and reaches no network. */
function fetchFromFolder(asked = []) {
  return async (url) => {
    const name = new URL(url).pathname.slice(1);
    asked.push(name);
    if (!readdirSync(folder).includes(name)) return new Response(null, { status: 404 });
    return new Response(readFileSync(join(folder, name)));
  };
}

let model;
beforeAll(async () => {
  process.env.MLM_INFER_CACHE = join(folder, "cache");
  model = await loadModel(item, { threads: 1 });
});
afterAll(() => model.close());

it("exports seven names, and a model has these members", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InferError",
    "check",
    "diff",
    "evaluate",
    "infer",
    "loadModel",
    "optimize",
  ]);
  expect(Object.keys(model).sort().join(" ")).toBe(
    "classes close features infer name notice provider raster save task verified",
  );
});

describe("inputs", () => {
  it("gives the command's features", async () => {
    expect(await infer(item, small, { threads: 1 })).toEqual(JSON.parse((await runCli([item, small])).stdout));
  });

  it("takes imagery as a URL object, bytes of any size, a file or a parsed item", async () => {
    const bytes = readFileSync(small);
    const stac = { type: "Feature", id: "listed", assets: { image: { href: small } } };
    for (const imagery of [pathToFileURL(small), bytes, new Uint8Array(bytes).buffer, new Blob([bytes]), stac]) {
      expect(await countFeatures(model.infer(imagery))).toBe(4);
    }
    expect((await model.infer(new File([bytes], "plot.tif"))).features[0].properties.source).toBe("plot");
    expect(await countFeatures(model.infer(readFileSync(tall)))).toBe(2560);
  });

  it("keeps two files of one name apart, and calls each by that name", async () => {
    const files = [squares(), squares(32, { x: 900 })].map((bytes) => new File([bytes], "my plot.tif"));
    const sources = (await model.infer(files)).features.map(({ properties }) => properties.source);
    expect(sources).toEqual(Array(5).fill(expect.stringMatching(/my plot$/)));
  });

  it("takes a model's item parsed or as bytes", async () => {
    const options = { model: pathToFileURL(join(folder, "model.onnx")), threads: 1 };
    expect(await countFeatures(infer(JSON.parse(readFileSync(item)), small, options))).toBe(4);
    expect(await countFeatures(infer(readFileSync(item), small, options))).toBe(4);
  });

  it("fetches the item, the model and the imagery with the caller's fetch", async () => {
    const [asked, host] = [[], await serve((_, response) => response.writeHead(500).end())];
    const options = { fetch: fetchFromFolder(asked), threads: 1 };
    expect(await countFeatures(infer(`${host.origin}/item.json`, `${host.origin}/tall.tif`, options))).toBe(2560);
    expect(asked).toEqual(expect.arrayContaining(["item.json", "model.onnx", "tall.tif"]));
    expect(host.requests).toEqual([]);
  });

  it("saves several formats at once", async () => {
    await model.save(small, [join(folder, "out.tif"), pathToFileURL(join(folder, "out.geojson"))]);
    expect(JSON.parse(readFileSync(join(folder, "out.geojson")))).toEqual(await model.infer(small));
    expect(readFileSync(join(folder, "out.tif"), "latin1").slice(0, 3)).toBe("II*");
  });
});

describe("guards", () => {
  it("limits a run by maxPixels and allowDirs, which leaves bytes readable", async () => {
    expect(await catchCode(model.infer(tall, { maxPixels: 1e6 }))).toBe("limit");
    expect(await catchCode(model.infer(small, { allowDirs: [] }))).toBe("forbidden");
    expect(
      await countFeatures(model.infer(readFileSync(small), { allowDirs: [], allowHosts: [], maxPixels: 4096 })),
    ).toBe(4);
  });

  it("limits it to allowHosts, even when the caller's fetch follows redirects by itself", async () => {
    const other = await serve((request, response) => sendFile(request, response, squares()));
    const host = await serve((_, response) => response.writeHead(302, { location: other.url }).end());
    const guarded = { allowHosts: [host.host] };
    expect(await catchCode(model.infer(`${host.origin}/a.tif`, guarded))).toBe("forbidden");
    expect(other.requests).toEqual([]);
    expect(await catchCode(model.infer(`${host.origin}/a.tif`, { ...guarded, fetch: (url) => fetch(url) }))).toBe(
      "forbidden",
    );
  });
});

describe("failures", () => {
  it.each([
    ["a missing item", () => loadModel(join(folder, "none.json")), "item"],
    ["no item", () => loadModel(), "option"],
    ["null options", () => loadModel(item, null), "option"],
    ["missing imagery", () => model.infer(join(folder, "none.tif")), "imagery"],
    ["an empty file", () => model.infer(new File([], "empty.tif")), "imagery"],
    ["an AOI with a function in it", () => model.infer(small, { aoi: { toJSON() {} } }), "option"],
    ["an empty list", () => model.infer([]), "imagery"],
    ["a promise of bytes", () => model.infer(Promise.resolve(squares())), "option"],
    ["an item with a function in it", () => model.infer({ type: "Feature", toJSON() {} }), "option"],
    ["an unknown option", () => model.infer(small, { minAera: 1 }), "option"],
    ["a controller as the signal", () => model.infer(small, { signal: new AbortController() }), "option"],
    ["an option that comes too late", () => model.infer(small, { provider: "cuda" }), "option"],
    ["saving nowhere", () => model.save(small), "option"],
    ["a callback that rejects", () => model.infer(tall, { onProgress: () => Promise.reject(new Error()) }), "internal"],
    ["a signal that is aborted already", () => model.infer(small, { signal: AbortSignal.abort() }), "aborted"],
  ])("%s is an InferError", async (_, call, code) => {
    expect(await catchCode(call())).toBe(code);
  });
});

describe("calls that overlap", () => {
  it("aborts one, drops its requests, and spares the other", async () => {
    const host = await serve(() => {});
    const controller = new AbortController();
    const [stuck, spared] = [catchCode(model.infer(host.url, { signal: controller.signal })), model.infer(tall)];
    await eventually(() => expect(host.requests).toHaveLength(1));
    controller.abort();
    expect(await stuck).toBe("aborted");
    await eventually(() => expect(host.requests[0].socket.destroyed).toBe(true));
    expect(await countFeatures(spared)).toBe(2560);
  });

  it("lets the signal of a load cancel that load, and nothing after it", async () => {
    const host = await serve(() => {});
    const controller = new AbortController();
    const { signal } = controller;
    const loaded = await loadModel(item, { threads: 1, signal });
    const stuck = catchCode(loadModel(`${host.origin}/item.json`, { signal }));
    await eventually(() => expect(host.requests).toHaveLength(1));
    controller.abort();
    expect(await stuck).toBe("aborted");
    await eventually(() => expect(host.requests[0].socket.destroyed).toBe(true));
    expect(await countFeatures(loaded.infer(small).finally(loaded.close))).toBe(4);
  });

  it("works no further ahead than a few blocks of a slow consumer", async () => {
    let progress;
    const onProgress = (latest) => {
      progress = latest;
    };
    const slow = model.features(tall, { onProgress });
    await slow.next();
    // By the end of a whole later run, an unchecked producer would have finished too.
    await model.infer(tall);
    expect(progress.done).toBeLessThan(progress.total / 2);
    let rest = 0;
    for await (const _ of slow) rest++;
    expect([rest, progress.done]).toEqual([2559, progress.total]);
  });

  it("closing a model cancels its calls, and spares another load of the same item", async () => {
    const other = await loadModel(item, { threads: 1 });
    const features = other.features(tall);
    await features.next();
    await other.close();
    expect(await catchCode(features.next())).toBe("aborted");
    expect(await catchCode(other.infer(small))).toBe("aborted");
    expect(await countFeatures(model.infer(small))).toBe(4);
  });
});

it("sends a giant feature in small messages, and puts it together exactly", async () => {
  const ring = (points) => Float64Array.from({ length: 2 * points }, (_, i) => i / 1024);
  const makeFeature = (kind, parts) => ({ kind, parts, decimals: 6, properties: { source: "scene" } });
  const features = [
    makeFeature("point", [[ring(1)]]),
    makeFeature("polygon", [[ring(30_000), ...Array(3000).fill(ring(4))]]),
    makeFeature("polygon", [[ring(4)], [ring(4), ring(30_000)], [ring(4)]]),
    makeFeature("line", [[ring(30_000)]]),
  ];
  const [receive, received] = [createReceiver(), []];
  for await (const message of toMessages([{ features }])) {
    expect(JSON.parse(message.entries ?? "[]").flat(Infinity).length).toBeLessThan(30_000);
    received.push(...receive(structuredClone(message)));
  }
  expect(JSON.stringify(received) === JSON.stringify(features.map(toGeoJson))).toBe(true);
});
