import { expect, it } from "vitest";
import { openRaster } from "../../src/imagery/formats/open.js";
import { servePaths } from "../support/servers.js";
import { createDiskIo, openFiles, readFixture, readWindow } from "./support.js";

const REQUEST = { level: 0, bands: [0] };
const IMAGE = readFixture("masked.tif");

it("finds a sidecar beside an address with a query", async () => {
  const files = { "/a.tif?key=1": IMAGE, "/a.tif.msk?key=1": readFixture("masked.tif.msk") };
  const { url } = await servePaths((_, link) => files[link]);
  const remote = await openRaster(`${url}/a.tif?key=1`, createDiskIo());
  const local = await openFiles({ "a.tif": IMAGE, "a.tif.msk": readFixture("masked.tif.msk") });
  expect(await readWindow(remote, REQUEST)).toEqual(await readWindow(local, REQUEST));
});

it.each([
  ["a refusal", 403],
  ["a page", Buffer.from("<!doctype html><p>Welcome")],
  ["a message", Buffer.from('{"error": "no such file"}')],
  ["the image itself", IMAGE],
])("takes %s for the absence of a sidecar", async (_, other) => {
  const { url } = await servePaths((path) => (path === "/a.tif" ? IMAGE : other));
  const raster = await openRaster(`${url}/a.tif`, createDiskIo());
  expect(raster.info.sidecars).toEqual([]);
  expect((await readWindow(raster, REQUEST)).present).toBe(27 * 21);
});
