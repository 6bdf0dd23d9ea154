import { readFileSync } from "node:fs";
import { it } from "vitest";
import { crsFromGeoKeys, crsFromText, toGeoKeys } from "../../src/geo/crs.js";
import { loadProjection } from "../../src/geo/project.js";
import { fuzz } from "../support/fuzz.js";

const systems = JSON.parse(readFileSync(new URL("../fixtures/crs/systems.json", import.meta.url), "utf8"));

async function use(crs) {
  if (!crs) return;
  await toGeoKeys(crs);
  (await loadProjection(crs)).toLonLat(1000, 1000);
}

it("gives a CRS or our own error for any damaged text", { timeout: 120_000 }, async () => {
  const texts = systems.flatMap(({ name, esri, wkt2 }) => [name, esri ?? name, wkt2]).map((text) => Buffer.from(text));
  await fuzz(texts, async (bytes) => use(await crsFromText(Buffer.from(bytes).toString())), 20);
});

it("gives a CRS or our own error for any damaged GeoTIFF keys", { timeout: 120_000 }, async () => {
  const pairs = ({ keys = {} }) => Object.entries(keys).flatMap(([key, value]) => [key, [value].flat()[0]].map(Number));
  const samples = systems.map((system) => new Uint8Array(Float32Array.from(pairs(system)).buffer));
  const read = async (bytes) => {
    const numbers = new Float32Array(bytes.buffer, 0, bytes.length >> 2);
    const keys = Object.fromEntries(
      Array.from({ length: numbers.length >> 1 }, (_, i) => [numbers[2 * i], numbers[2 * i + 1]]),
    );
    await use(await crsFromGeoKeys(keys));
  };
  await fuzz(samples, read, 40);
});
