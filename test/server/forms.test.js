import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { picture, squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { vrt, vrtSource } from "../support/vrt.js";
import { makeForm, readAnswer, startService } from "./support.js";

const folder = makeSharedFolder({
  "a.tif": squares(),
  "b.tif": squares(64, { x: 64 }),
  "lit.png": await picture(64, [255, 255, 255]).png().toBuffer(),
  "lit.pgw": "1\n0\n0\n-1\n500000.5\n3999999.5\n",
});
const item = writeModel(join(folder, "model"));
const temporary = join(folder, "temporary");
const file = (field, name, as = name) => [field, readFileSync(join(folder, name)), as];
const command = async (...args) => (await runCli([item, ...args, "--threads", 1], { cwd: folder })).stdout;
const listUploads = () => readdirSync(temporary, { recursive: true }).filter((path) => path.includes("upload-"));

let service;
beforeAll(async () => {
  mkdirSync(temporary);
  const flags = ["--allow-dir", folder, "--max-body", "5MB"];
  service = await startService([item, ...flags], { env: { TMPDIR: temporary } });
});
afterAll(() => service.stop());

const predict = async (...parts) => (await service.predict(makeForm(...parts))).text();

it("reads an image with its world file, and options as fields or as JSON", async () => {
  const parts = [file("imagery", "lit.pgw"), file("imagery", "lit.png"), ["src_crs", "EPSG:32633"], ["min_area", ""]];
  const expected = await command("lit.png", "--src-crs", "EPSG:32633", "--geometry", "point");
  expect(expected).toContain('"Point"');
  expect(await predict(...parts, ["options", '{"geometry":"point"}'])).toBe(expected);
});

it("mosaics several files, a folder of them, or an upload and a file of the server", async () => {
  const geometries = (text) => JSON.parse(text).features.map(({ geometry }) => geometry);
  const expected = geometries(await command("a.tif", "b.tif"));
  expect(expected).toHaveLength(8);
  for (const parts of [
    [file("imagery", "a.tif"), file("imagery", "b.tif")],
    [file("imagery", "a.tif", "día 1/a.tif"), file("imagery", "b.tif", "día 1/b.tif")],
    [file("imagery", "a.tif"), ["imagery", join(folder, "b.tif")]],
  ])
    expect(geometries(await predict(...parts))).toEqual(expected);
});

it("takes an area and features as files or as text, in a prediction and in a job", async () => {
  await command("a.tif", "-o", "found.gpkg#roofs");
  const [first] = JSON.parse(await command("a.tif")).features;
  const aoi = JSON.stringify({ ...first, properties: { plot: 7 } });
  const inside = JSON.parse(await predict(file("imagery", "a.tif"), ["aoi", aoi])).features;
  expect(inside.map(({ properties }) => properties.plot)).toEqual([7]);

  const expected = await command("a.tif", "--features", "found.gpkg#roofs");
  expect(JSON.parse(expected).features).toHaveLength(4);
  const parts = [file("features", "found.gpkg", "found.gpkg#roofs"), file("imagery", "a.tif")];
  expect(await predict(...parts)).toBe(expected);
  const { results } = await service.awaitJob(await service.submit(makeForm(...parts)));
  expect(String(await service.download(results.geojson))).toBe(expected);
});

it.each([
  ["no imagery", [["threshold", "0.5"]], 400, /has no imagery/],
  ["a file in another field", [file("file", "a.tif")], 400, /has a file in file/],
  ["an unknown option", [file("imagery", "a.tif"), ["treshold", "1"]], 400, /no option treshold/],
  ["an owner's option", [file("imagery", "a.tif"), ["allow_dirs", "/"]], 400, /only by whoever runs/],
  [
    "one name twice",
    [file("imagery", "a.tif"), file("imagery", "b.tif", "a.tif")],
    400,
    /"a.tif" is in the form twice/,
  ],
  ["a name that leaves its folder", [file("imagery", "a.tif", "../a.tif")], 400, /cannot name a file/],
  ["a file that is no image", [["imagery", "hello", "a.tif"]], 400, /^a\.tif /],
  ["an area that is a path", [file("imagery", "a.tif"), ["aoi", join(folder, "found.gpkg")]], 400, /^aoi is text/],
  ["a parameter of the query", [file("imagery", "a.tif"), ["summary", "true"]], 400, /^summary cannot be given here/],
  ["too many bytes", [["imagery", Buffer.alloc(6e6), "a.tif"]], 413, /5 MB/],
])("refuses %s", async (_, parts, status, error) => {
  expect(await readAnswer(service.predict(makeForm(...parts)))).toMatchObject({
    status,
    error: expect.stringMatching(error),
  });
});

const HEAD = '--x\r\nContent-Disposition: form-data; name="imagery"; filename="a.tif"\r\n\r\n';
const headers = { "content-type": "multipart/form-data; boundary=x" };

it.each(["", "no form", HEAD, `${HEAD}cut short`, "--x\r\nbroken\r\n\r\n\r\n--x--"])(
  "refuses the form %j",
  async (text) => {
    expect(await readAnswer(service.predict(Buffer.from(text), "", { headers }))).toMatchObject({ status: 400 });
  },
);

it("lets no request read an upload in progress, and removes it when its client leaves", async () => {
  await eventually(() => expect(listUploads()).toEqual([]));
  const sending = service.raw("/v1/models/bright/predict", { method: "POST", headers });
  sending.write(Buffer.concat([Buffer.from(HEAD), squares(), Buffer.alloc(1e6)]));
  const path = await eventually(() =>
    join(
      temporary,
      listUploads().find((name) => name.endsWith("a.tif")),
    ),
  );
  for (const body of [{ imagery: path }, makeForm(["imagery", vrt([vrtSource(path)]), "a.vrt"])])
    expect(await readAnswer(service.predict(body, "?bands=1,1,1"))).toMatchObject({ status: 403 });
  await once(sending.destroy(), "error");
  await eventually(() => expect(listUploads()).toEqual([]));
  expect(await service.metric("mlm_infer_predictions_waiting")).toBe(0);
});
