import { expect, it } from "vitest";
import { encodeTiff } from "../support/images.js";
import { catchOpenError, open } from "./support.js";

const TILE = encodeTiff({});
const SETTINGS = { args: ["t"], wanted: [{}] };
const SIDE = 180 / 2 ** 14;

// Tile numbers and manifests are as GDAL 3.12 writes them for an image at 15.001 E, 36.144 N.
const tileMap = (profile, bounds = 'minx="15" miny="36.1437" maxx="15.0018" maxy="36.1447"') => ({
  "t/tilemapresource.xml": `<TileMap><BoundingBox ${bounds}/><TileSets profile="${profile}">
    <TileSet href="14" units-per-pixel="0.00004291534424" order="14"/></TileSets></TileMap>`,
});
const viewer = (projection, origin, resolution) => ({
  "t/openlayers.html": `origin: [${origin}], resolutions: [${resolution}], tileSize: [256, 256]
    .replace('{y}', String(tileCoord[2])) projection: ${projection}`,
});
const stacta = (name) => ({
  "t/stacta.json": JSON.stringify({ properties: { "tiles:tile_matrix_sets": { [name]: {} } } }),
});

it.each([
  ["-p geodetic", "8874/5740", tileMap("geodetic"), 2 * SIDE],
  ["-p geodetic --tmscompatible", "17749/11481", tileMap("geodetic"), SIDE],
  ["-p geodetic --xyz", "8874/10643", viewer("'EPSG:4326'", "-180,270", 1.40625), 2 * SIDE],
  ["WorldCRS84Quad, by its viewer", "17749/4902", viewer("'EPSG:4326'", "-180,90", 0.703125), SIDE],
  ["WorldCRS84Quad, by its MapML", "17749/4902", { "t/mapml.mapml": '<map-extent units="WGS84">' }, SIDE],
  ["WorldCRS84Quad, by its STAC item", "17749/4902", stacta("WorldCRS84Quad"), SIDE],
])("places the tiles of %s in degrees", async (_, tile, manifest, side) => {
  const { scene } = await open({ [`t/14/${tile}.tif`]: TILE, ...manifest }, SETTINGS);
  const [west, north] = [Math.floor(195.001 / side) * side - 180, Math.ceil(126.144 / side) * side - 90];
  expect(scene.grid).toMatchObject({ crs: { epsg: 4326 }, transform: [side / 2, 0, west, 0, -side / 2, north] });
});

it("gives all of a folder one geodetic grid, and reads its finest zoom", async () => {
  const world = tileMap("geodetic", 'minx="-180" miny="-90" maxx="180" maxy="90"');
  const files = { "t/0/0/0.tif": TILE, "t/1/0/0.tif": TILE, "t/1/1/0.tif": TILE, "t/1/2/0.tif": TILE, ...world };
  const { scenes, warnings } = await open(files, SETTINGS);
  expect(scenes.map(({ grid }) => [grid.width, grid.transform])).toEqual([[6, [45, 0, -180, 0, -45, 0]]]);
  expect(warnings).toEqual([expect.stringContaining("Only 1 is read")]);
});

it("counts rows from the south where only the viewer says so", async () => {
  const north = async (files) => (await open(files, SETTINGS)).scene.grid.transform[5];
  const tms = await north({ "t/14/8874/9958.tif": TILE, "t/openlayers.html": "url: './{z}/{x}/{-y}.png'" });
  expect(tms).toBeCloseTo(await north({ "t/14/8874/6425.tif": TILE }), 6);
});

it.each([
  ['"raster"', tileMap("raster")],
  ["geodetic, off its bounds", tileMap("geodetic")],
  ["EPSG:3395", viewer("new ol.proj.Projection({code: 'EPSG:3395'})", "-2,2", 1)],
  ["WorldMercatorWGS84Quad", stacta("WorldMercatorWGS84Quad")],
  ["EPSG:27700", { "t/metadata.json": '{ "profile": "custom", "crs": "EPSG:27700" }' }],
])("refuses the profile %s by name", async (name, manifest) => {
  const said = await catchOpenError({ "t/14/1/1.tif": TILE, ...manifest }, SETTINGS);
  expect(said).toContain(name);
  expect(said).toContain("--profile mercator");
});

it("refuses a template or a TileJSON of geodetic tiles", async () => {
  const tileJson = JSON.stringify({ tiles: ["u/{z}/{x}/{y}.tif"], profile: "geodetic" });
  const files = { "t/14/8874/5740.tif": TILE, ...tileMap("geodetic"), "tiles.json": tileJson };
  for (const href of ["t/{z}/{x}/{-y}.tif", "tiles.json"]) {
    expect(await catchOpenError(files, { args: [href], zoom: 14, bbox: [15, 36, 15.1, 36.2] })).toContain("geodetic");
  }
});
