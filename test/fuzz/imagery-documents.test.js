import { it } from "vitest";
import { createMemoryIo, open } from "../imagery/support.js";
import { fuzz } from "../support/fuzz.js";
import { bandFile, picture } from "../support/images.js";

const red = {
  href: "4.tif",
  type: "image/tiff",
  roles: ["data"],
  gsd: 10,
  "eo:bands": [{ name: "B04", common_name: "red" }],
  "raster:bands": [{ scale: 0.0001, offset: -0.1, nodata: 0 }],
  "proj:transform": [1, 0, 0, 0, -1, 0],
};
const item = {
  type: "Feature",
  id: "a",
  bbox: [0, 0, 1, 1],
  properties: {
    platform: "sentinel-2a",
    "s2:processing_baseline": "05.00",
    "proj:epsg": 32633,
    bands: [{ name: "x" }],
  },
  assets: { red, nir: { href: "4.tif", bands: [{ name: "x", "eo:common_name": "nir" }] } },
};
const tileJson = { tiles: ["{z}/{x}/{y}.png"], scheme: "xyz", minzoom: 0, maxzoom: 1, bounds: [1, 1, 2, 2], name: "a" };
const DOCUMENTS = [item, { features: [item], links: [{ rel: "next" }] }, tileJson];
const ODD_VALUES = [null, 0, -1, 1e308, "", "x", true, [], [null], [[]], {}, { toString: 1 }, undefined];

const files = { "d/4.tif": bandFile(4, { epsg: 0 }), "d/1/1/0.png": await picture(4, [1, 2, 3]).png().toBuffer() };

function openDocument(bytes) {
  const io = createMemoryIo({ ...files, "d/a.json": bytes }, { offline: true, allowDirs: [] });
  return open({}, { args: ["d/a.json"], wanted: ["red"], bbox: [0, 0, 3, 3], io });
}

it("opens or refuses STAC and TileJSON with damaged bytes", () =>
  fuzz(
    DOCUMENTS.map((document) => Buffer.from(JSON.stringify(document))),
    openDocument,
  ));

const spoil = (document, random) =>
  JSON.parse(
    JSON.stringify(document, (key, value) =>
      key && random() < 0.05 ? structuredClone(ODD_VALUES[Math.floor(random() * ODD_VALUES.length)]) : value,
    ),
  );

it("opens or refuses STAC and TileJSON with values of the wrong type", () =>
  fuzz(DOCUMENTS, (document) => openDocument(JSON.stringify(document)), { damage: spoil }));
