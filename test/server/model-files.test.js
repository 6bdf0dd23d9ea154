import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { multihash, onnx, thresholdModel, writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { writePromptable } from "../support/sam.js";
import { readAnswer, startService } from "./support.js";

const metadata = { model_type: '"Segmentor"', class_names: '[{"0": "_background", "1": "roof"}]' };
const folder = makeSharedFolder({
  "scene.tif": squares(),
  "bare one.onnx": thresholdModel({ metadata }),
  "other.onnx": thresholdModel({ metadata: { version: "2" } }),
  "split/data/gains #1": Buffer.from(Float32Array.of(0, 0, 0, 7, 7, 7).buffer),
  "split/private.txt": "not a file of the model",
});
const split = writeModel(join(folder, "split"), {
  id: "a/b",
  properties: { license: "CC-BY-NC-4.0" },
  model: onnx({
    inputs: [{ name: "image", shape: [1, 3, 64, 64] }],
    outputs: [{ name: "logits", shape: [1, 2, 64, 64] }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [2, 3, 1, 1], location: "data/gains #1" },
      { name: "biases", data: [0, -10] },
    ],
  }),
});
const item = writeModel(join(folder, "bright"));
const sam = writePromptable(join(folder, "sam"));
const bare = join(folder, "bare one.onnx");

async function map(model, ...more) {
  const { stdout, stderr } = await runCli([model, join(folder, "scene.tif"), "--threads", 1, ...more]);
  expect(stdout, stderr).toContain("Polygon");
  return JSON.parse(stdout).features;
}

let service;
beforeAll(async () => {
  service = await startService([item, split, sam, bare, "--min-area", 2, "--header", "X-Key: hush"]);
});
afterAll(() => service.stop());

it("lists each model's size, licence and options, and no secret", async () => {
  const { models } = await readAnswer(service.get("/v1/models"));
  expect(models[0].size).toBe(thresholdModel().length);
  expect(models[0].options).toEqual({ min_area: 2 });
  expect(models[1]).toMatchObject({ license: "CC-BY-NC-4.0", terms: /non-commercial/, downloadable: true });
});

it.each([
  ["an item with external weights", "a/b", split, []],
  ["a bare ONNX file", "bare one", bare, ["--require-checksum"]],
])("gives %s as an item that runs elsewhere alike", async (_, id, local, flags) => {
  const served = `${service.url}/v1/models/${encodeURIComponent(id)}/item.json`;
  expect(await map(served, ...flags)).toEqual(await map(local));
});

it("links a promptable model to both of its graphs", async () => {
  const { stdout } = await runCli(["check", `${service.url}/v1/models/sam/item.json`, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ runnable: true, problems: [] });
});

it("serves ranges of a model's files, and no other file", async () => {
  const part = await service.get("/v1/models/bright/assets/model/model.onnx", { headers: { range: "bytes=2-5" } });
  expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, thresholdModel().subarray(2, 6)]);
  for (const path of ["model/private.txt", "model/item.json", "model/..%2F..%2Fscene.tif", "model"])
    expect((await service.get(`/v1/models/a%2Fb/assets/${path}`)).status).toBe(404);
});

it("tells the page where the models are", async () => {
  expect(await (await service.get("/")).text()).toContain('<meta name="mlm-infer-service" content="v1/models"></head>');
});

it("serves the file of --model, with that file's checksum, and only with the token", async () => {
  const written = JSON.parse(readFileSync(item));
  written.assets.larger = { ...written.assets.model, href: "larger.onnx" };
  writeFileSync(join(folder, "bright/two.json"), JSON.stringify(written));
  const other = join(folder, "other.onnx");
  const own = await startService([join(folder, "bright/two.json"), "--model", other, "--token", "hush"]);
  onTestFinished(own.stop);
  const linked = await readAnswer(
    own.get("/v1/models/bright/item.json", { headers: { authorization: "Bearer hush" } }),
  );
  expect(linked.assets.model["file:checksum"]).toBe(multihash(readFileSync(other)));
  expect(JSON.stringify(linked)).not.toContain(folder);
  expect((await own.get(`/v1/models/bright/${linked.assets.model.href}`)).status).toBe(401);
  expect(await map(`${own.url}/v1/models/bright/item.json`, "--header", "Authorization: Bearer hush")).toHaveLength(4);
});

it("keeps its models to itself when told to", async () => {
  const own = await startService([item, "--no-model-files"]);
  onTestFinished(own.stop);
  expect((await readAnswer(own.get("/v1/models"))).models[0].downloadable).toBe(false);
  for (const path of ["item.json", "assets/model/model.onnx"])
    expect(await readAnswer(own.get(`/v1/models/bright/${path}`))).toMatchObject({ status: 403, code: "forbidden" });
});

it("warns that the weights can be downloaded, where other machines can reach it", async () => {
  const warns = async (...flags) => {
    const own = await startService([item, "--token", "open-sesame", ...flags]);
    await own.stop();
    return own.printed.stderr.includes("can download its models' weights");
  };
  const everywhere = ["--host", "0.0.0.0"];
  expect([await warns(), await warns(...everywhere), await warns(...everywhere, "--no-model-files")]).toEqual([
    false,
    true,
    false,
  ]);
});
