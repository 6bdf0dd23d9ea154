import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { geotiff, tileBounds } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { CLI } from "../support/run.js";
import { servePaths } from "../support/servers.js";

const [X, Y, ZOOM] = [70000, 50000, 17];
const TILE = 128;
const ACROSS = 18;

const folder = makeSharedFolder();
const item = writeModel(folder);

/** Bright squares that lie across the corners of every second tile. */
const brightness = (x, y) => ((x + 138) % 256 < 30 && (y + 138) % 256 < 30 ? 255 : 10);

const span = (2 * Math.PI * 6378137) / 2 ** ZOOM;
const transform = [span / TILE, 0, (X - 2 ** ZOOM / 2) * span, 0, -span / TILE, (2 ** ZOOM / 2 - Y) * span];
const file = geotiff({ size: ACROSS * TILE, tile: TILE, epsg: 3857, transform, value: brightness });
const local = join(folder, "scene.tif");
writeFileSync(local, file);

async function featuresOf(...args) {
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, item, ...args, "--threads", "1"]);
  return JSON.parse(stdout).features;
}

// Four tiles by four: a twentieth of the scene.
const bbox = ["--bbox", tileBounds(X + 4, Y + 4, ZOOM, 4).join()];

describe("a tiled GeoTIFF over HTTP", () => {
  const find = (path) => (path === "/scene.tif" ? file : undefined);

  it("gives the features of the local file", async () => {
    const { url } = await servePaths(find);
    const [remote, expected] = await Promise.all([featuresOf(`${url}/scene.tif`), featuresOf(local)]);
    expect(expected).toHaveLength(81);
    expect(remote).toEqual(expected);
  });

  it("gives a twentieth of its area for under a fifth of its bytes", async () => {
    const { url, seen } = await servePaths(find);
    expect(await featuresOf(`${url}/scene.tif`, ...bbox)).toHaveLength(4);
    expect(seen.bytes / file.length).toBeLessThan(1 / 5);
  });
});

describe("a tile server", () => {
  function tileAt(x, y) {
    const grey = Uint8Array.from({ length: TILE * TILE }, (_, i) =>
      brightness((x - X) * TILE + (i % TILE), (y - Y) * TILE + Math.floor(i / TILE)),
    );
    const raw = { width: TILE, height: TILE, channels: 1 };
    return sharp(grey, { raw })
      .png({ palette: x % 2 === 0 })
      .toBuffer();
  }

  function find(path) {
    if (path === "/tiles.json") return Buffer.from(JSON.stringify({ tiles: ["xyz/{z}/{x}/{y}"], maxzoom: ZOOM }));
    const [, scheme, , x, y] = path.split("/");
    return tileAt(Number(x), scheme === "tms" ? 2 ** ZOOM - 1 - y : Number(y));
  }

  const outlines = (features) => features.map(({ geometry }) => geometry.coordinates.flat(2).map((n) => n.toFixed(6)));
  let expected;

  it.each(["xyz/{z}/{x}/{y}", "tms/{z}/{x}/{-y}", "tiles.json"])("gives the same outlines by %s", async (path) => {
    const { url, seen } = await servePaths(find, { ranges: false });
    expected ??= outlines(await featuresOf(local, ...bbox));
    expect(outlines(await featuresOf(`${url}/${path}`, ...bbox, "--zoom", String(ZOOM)))).toEqual(expected);
    expect(new Set(seen.paths).size).toBeLessThanOrEqual(6 * 6 + 1);
  });
});
