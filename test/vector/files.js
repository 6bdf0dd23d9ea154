// Shared by the tests of vector files. gdal_vectors.py wrote the fixtures.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { expect } from "vitest";
import { createIo } from "../../src/io/create-io.js";
import { nodeHost } from "../../src/node/host.js";
import { readFeatures } from "../../src/vector/read/read-features.js";
import { toBytes } from "../support/bytes.js";

export const VECTORS = fileURLToPath(new URL("../fixtures/vector/", import.meta.url));

export const fixture = (name) => readFileSync(VECTORS + name);

/** The files of the fixtures' Shapefile, under another stem. */
export const shapefile = (stem = "plots") =>
  Object.fromEntries(["shp", "shx", "dbf", "prj", "cpg"].map((part) => [`${stem}.${part}`, fixture(`plots.${part}`)]));

/** Reads a source among files in memory, of which those that are undefined are absent. Gives its warnings too. */
export async function readLayer(source, files = {}, { role = "--features", ...access } = {}) {
  const present = Object.entries(files).filter(([, content]) => content !== undefined);
  const blobs = Object.fromEntries(present.map(([name, content]) => [name, toBytes(content)]));
  const warnings = [];
  const layer = await readFeatures(source, role, createIo(nodeHost, { blobs, ...access }), (one) => warnings.push(one));
  return { ...layer, warnings, properties: layer.features.map(({ properties }) => properties) };
}

export async function zip(files, options) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), {
    useWebWorkers: false,
    lastModDate: new Date(1e12),
    ...options,
  });
  for (const [name, content] of Object.entries(files))
    await writer.add(name, new Uint8ArrayReader(new Uint8Array(toBytes(content))));
  return Buffer.from(await writer.close());
}

export const expectRefusal = (reading, message, hint, code = "option") =>
  expect(reading).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
    hint: expect.stringMatching(hint),
  });

/** Paths as lists, rounded to a centimetre. */
export const rounded = (paths) => paths.map((path) => Array.from(path, (value) => Number(value.toFixed(7))));
