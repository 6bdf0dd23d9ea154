import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { InferError } from "../../src/errors.js";
import { listModels } from "../../src/model/catalog.js";
import { readModel } from "../../src/plan/load.js";
import { toBytes } from "../support/bytes.js";
import { makeSharedFolder } from "../support/folders.js";
import { makeItem, multihash, onnx, thresholdModel, writeModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { servePaths } from "../support/servers.js";
import { load, makeContext, read } from "./support.js";

const model = thresholdModel();
const other = thresholdModel({ batch: 1 });
const withAssets = (assets, bytes = model) => {
  const item = makeItem(bytes);
  return { ...item, assets: { ...assets.before, ...item.assets, ...assets.after } };
};

describe("the model's file", () => {
  it("is the ONNX one among the assets, or the one that --asset names, with its own accelerator", async () => {
    const before = { checkpoint: { href: "w.pth", roles: ["mlm:model"] } };
    const after = {
      gpu: { href: "other.onnx", roles: ["mlm:model"], "mlm:artifact_type": "onnx", "mlm:accelerator": "cuda" },
    };
    const settings = { item: withAssets({ before, after }), files: { "other.onnx": other } };
    expect(await load(settings)).toMatchObject({
      weights: { href: "/m/model.onnx" },
      warnings: expect.stringContaining("--asset"),
    });
    expect(await load(settings, { asset: "gpu" })).toMatchObject({
      accelerator: { name: "cuda" },
      warnings: expect.stringContaining("unverified"),
    });
    expect(await catchErrorText(load(settings, { asset: "x" }))).toMatch(/^option.*checkpoint/);
  });

  it.each([
    ["https://github.com/a/b/blob/main/m.onnx", "https://github.com/a/b/raw/main/m.onnx"],
    ["https://huggingface.co/a/b/blob/main/m.onnx", "https://huggingface.co/a/b/resolve/main/m.onnx"],
    ["https://example.com/a/b/blob/m.onnx", "https://example.com/a/b/blob/m.onnx"],
  ])("is asked for where it is served, when the item links to %s", async (href, served) => {
    const store = vi.fn().mockRejectedValue(new InferError("network", "There is no network."));
    const context = { ...makeContext(), store };
    await expect(readModel(makeItem(model, { asset: { href } }), {}, context)).rejects.toThrow(/no network/);
    expect(JSON.stringify(store.mock.calls[0][0])).toContain(served);
  });

  it("must match its checksum", async () => {
    expect(await catchErrorText(load({ asset: { "file:checksum": multihash(other) } }))).toMatch(/^checksum/);
    expect(await catchErrorText(load({ asset: { "file:checksum": { sha256: "x" } } }))).toMatch(/^item/);
    expect(await catchErrorText(load({ asset: { "file:checksum": null } }, { requireChecksum: true }))).toMatch(
      /^checksum/,
    );
  });

  it.each([multihash(model), `md5:${createHash("md5").update(model).digest("hex")}`])(
    "may be replaced by another, with a warning (%#)",
    async (checksum) => {
      const settings = { asset: { "file:checksum": checksum }, files: { other, same: model } };
      expect(await load(settings, { model: "/m/same" })).toMatchObject({ weights: { verified: true }, warnings: "" });
      expect(await load(settings, { model: "/m/other" })).toMatchObject({
        batch: { fixed: 1 },
        warnings: expect.stringContaining("checksum"),
      });
      expect(await catchErrorText(load(settings, { model: "/m/other", requireChecksum: true }))).toMatch(/^checksum/);
    },
  );
});

const split = (location) =>
  onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    weights: [{ name: "w", shape: [1], location }],
  });

describe("weights in a second file", () => {
  it("are held to their own asset's checksum", async () => {
    const bytes = split("model.onnx.data");
    const item = withAssets(
      { before: { data: { href: "model.onnx.data", type: "x; framework=onnx", "file:checksum": multihash("abcd") } } },
      bytes,
    );
    const holding = (data) => load({ model: bytes, item, files: { "model.onnx.data": data } });
    expect((await holding("abcd")).weights.externalData).toMatchObject({ "model.onnx.data": { verified: true } });
    expect(await catchErrorText(holding("abce"))).toMatch(/^checksum.*model\.onnx\.data/);
  });

  it("are looked for beside the graph when no asset lists them", async () => {
    expect((await load({ model: split("w/0"), files: { "w/0": "abcd" } })).warnings).toContain("unverified");
    expect(await catchErrorText(load({ model: split("w/0") }))).toContain("/m/w/0");
  });

  it.each(["../w", "a/../../w", "..\\w", "/m/w", "C:\\w", "file:///m/w", ""])("cannot lie at %j", async (location) => {
    expect(await catchErrorText(load({ model: split(location), files: { w: "abcd" } }))).toContain(
      "within its own folder",
    );
  });
});

describe("remote items and catalogs", async () => {
  const folder = makeSharedFolder();
  const pages = new Map([["/model.onnx", model]]);
  const { url: origin, seen } = await servePaths((_, link) => pages.get(link) && toBytes(pages.get(link)), {
    atEnd: afterAll,
  });
  const requests = seen.paths;
  beforeAll(() => void vi.stubEnv("MLM_INFER_CACHE", join(folder, "cache")));
  const link = (rel, href) => ({ rel, href });
  const named = (id) => makeItem(model, { id, asset: { href: "/model.onnx" } });

  it("never reach a local file", async () => {
    writeModel(folder);
    const local = join(folder, "model.onnx");
    for (const href of [local, pathToFileURL(local).href]) {
      pages.set("/local.json", makeItem(model, { asset: { href, "file:checksum": null } }));
      expect(await catchErrorText(readModel(`${origin}/local.json`, {}, makeContext()))).not.toBe("no error");
    }
  });

  it("keep an escaped location within the model's folder", async () => {
    pages.set("/a/model.onnx", split("%2e%2e/w")).set("/a/item.json", makeItem(split("%2e%2e/w")));
    await catchErrorText(readModel(`${origin}/a/item.json`, {}, makeContext()));
    expect(requests.at(-1)).toBe("/a/%252e%252e/w");
  });

  it("keep their tokens out of the model's href", async () => {
    pages.set("/item.json?token=SECRET", named("a"));
    expect((await readModel(`${origin}/item.json?token=SECRET`, {}, makeContext())).href).toBe(
      `${origin}/item.json?token=***`,
    );
  });

  it("are walked through an API's collections and pages", async () => {
    pages.set("/api", { type: "Catalog", links: [link("data", "/collections")] });
    pages.set("/collections", { collections: [{ links: [link("items", "/items")] }] });
    pages.set("/items", {
      features: [named("a"), { type: "Feature", id: "scene" }],
      links: [link("next", "/items?page=2")],
    });
    pages.set("/items?page=2", { features: [named("b c")], links: [link("next", "/items")] });
    expect((await readModel(`${origin}/api#b%20c`, {}, makeContext())).id).toBe("b c");
    expect((await readModel(`${origin}/api#b%20c`, {}, makeContext({}, { offline: true }))).id).toBe("b c");
    expect(await catchErrorText(readModel(`${origin}/api#x`, {}, makeContext()))).toContain("It has a, b c.");
  });

  it("are walked through a static catalog's children, past loops and broken links", async () => {
    const files = {
      "catalog.json": { type: "Catalog", links: [link("child", "c/collection.json"), link("item", "gone.json")] },
      "c/collection.json": {
        type: "Collection",
        links: [link("child", "../catalog.json"), link("item", "a/item.json")],
      },
      "c/a/item.json": makeItem(model),
      "c/a/model.onnx": model,
    };
    const loaded = await read("catalog.json#bright", files);
    expect(loaded).toMatchObject({
      weights: { href: "/m/c/a/model.onnx" },
      warnings: expect.stringContaining("gone.json"),
    });
  });

  it("are followed only so far", async () => {
    const links = Array.from({ length: 10_001 }, (_, index) => link("item", `${index}.json`));
    const { io, warn } = makeContext({ "catalog.json": { type: "Catalog", links } });
    expect(await catchErrorText(listModels("/m/catalog.json", io, warn).next())).toMatch(/^limit/);
  });
});
