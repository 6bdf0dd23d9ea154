import { describe, expect, it } from "vitest";
import { openRasterBytes } from "../../src/imagery/formats/open.js";
import { NODATA } from "../../src/imagery/raster.js";
import { encodeTiff } from "../support/images.js";
import { createDiskIo, openFiles, readFixture, readWindow } from "./support.js";

const PLAIN = encodeTiff({}, Uint8Array.of(1, 2, 3, 4));
const UTM_KEYS = [1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32633];
const placed = (tags) =>
  encodeTiff(
    { 33550: { doubles: [2, 2, 0] }, 33922: { doubles: [0, 0, 0, 100, 200, 0] }, 34735: UTM_KEYS, ...tags },
    Uint8Array.of(1, 2, 3, 4),
  );
const WORLD = "10\n0\n0\n-10\n1005\n1995\n";
const FROM_WORLD = [10, 0, 1000, 0, -10, 2000];
const aux = (content) => `<PAMDataset>${content}</PAMDataset>`;
const HALF_WORLD = 20037508.342789244;

const infoOf = async (files, options) => (await openFiles(files, options)).info;

describe("placing", () => {
  it("takes an .aux.xml before the tags, and the tags before a world file", async () => {
    const files = { "a.tif": placed(), "a.tfw": WORLD };
    expect(await infoOf(files)).toMatchObject({ transform: [2, 0, 100, 0, -2, 200], crs: { epsg: 32633 } });
    const overruled = {
      ...files,
      "a.tif.aux.xml": aux("<SRS>EPSG:32645</SRS><GeoTransform>7, 1, 0, 9, 0, -1</GeoTransform>"),
    };
    expect(await infoOf(overruled)).toMatchObject({ transform: [1, 0, 7, 0, -1, 9], crs: { epsg: 32645 } });
  });

  it("takes the transform and the CRS each from the first source that has one", async () => {
    const info = await infoOf({
      "a.tif": PLAIN,
      "a.tfw": WORLD,
      "a.tif.aux.xml": aux("<SRS>EPSG:32645</SRS>"),
      "a.prj": "EPSG:4326",
    });
    expect(info).toMatchObject({ transform: FROM_WORLD, crs: { epsg: 32645 } });
  });

  it.each(["a.tfw", "a.TFW", "a.tiffw", "a.wld"])("reads %s as Windows saves it, with its .prj", async (name) => {
    const world = `\ufeff${WORLD.replace("1005", "1005,0").replaceAll("\n", "\r\n")}`;
    const info = await infoOf({ "a.tiff": PLAIN, [name]: world, "a.PRJ": "EPSG:32633\r\n" });
    expect(info).toMatchObject({ transform: FROM_WORLD, crs: { epsg: 32633 } });
  });

  it("looks only among the siblings when it has them, in any case", async () => {
    const files = { "a.tif": PLAIN, "A.Tfw": WORLD, "a.prj": "EPSG:32633" };
    const info = await infoOf(files, { siblings: new Set(["A.Tfw"]) });
    expect([info.transform, info.crs]).toEqual([FROM_WORLD, undefined]);
  });

  it("reads no comment of an .aux.xml, and reads CDATA as text", async () => {
    const content = `<!-- <GeoTransform>1, 1, 0, 1, 0, -1</GeoTransform> --><?old <SRS>EPSG:4326</SRS> ?>
      <Metadata><MDI\tkey = 'NOTE'><![CDATA[<GCP /> &amp; <!--]]></MDI></Metadata>
      <SRS><![CDATA[EPSG:32645]]></SRS><GeoTransform>7, 1, 0, <!-- north -->9, 0, -1</GeoTransform>`;
    expect(await infoOf({ "a.tif": placed(), "a.tif.aux.xml": aux(content) })).toMatchObject({
      transform: [1, 0, 7, 0, -1, 9],
      crs: { epsg: 32645 },
      metadata: { NOTE: "<GCP /> &amp; <!--" },
    });
  });

  const doubles = (name, ...values) => `<${name}>${values.map((v) => `<Double>${v}</Double>`).join("")}</${name}>`;
  const xform = (more = "") => `<GeodataXform><PolynomialOrder>1</PolynomialOrder>
    <SpatialReference><WKT>EPSG:32645</WKT></SpatialReference>
    ${doubles("CoeffX", 1000, 2, 0.3)}${doubles("CoeffY", 5000, 0.5, 7)}${more}</GeodataXform>`;
  const esri = (content) => aux(`<PAMRasterBand band="1"/><Metadata domain="xml:ESRI">${content}</Metadata>`);

  it.each([
    ["10", esri(xform())],
    ["9", xform()],
  ])("takes the coefficients of ArcGIS %s as GDAL does", async (_, content) => {
    const { transform, crs } = await infoOf({ "a.tif": placed(), "a.tif.aux.xml": content });
    // From gdalinfo.
    expect(transform).toEqual([2, -0.3, 999.15, 0.5, -7, 5003.25].map((term) => expect.closeTo(term, 9)));
    expect(crs.epsg).toBe(32645);
  });

  it("does not use the place that control points were added to correct", async () => {
    const content = esri(xform(doubles("SourceGCPs", 1, -1) + doubles("TargetGCPs", 5, 5)));
    await expect(infoOf({ "a.tif": placed(), "a.tif.aux.xml": content })).rejects.toThrow(/control points/);
  });

  it("leaves an unplaced file unplaced", async () => {
    const info = await infoOf({ "a.tif": PLAIN, "a.tif.aux.xml": aux("<GeoTransform>0,1,0,0,0,1</GeoTransform>") });
    expect([info.transform, info.crs]).toEqual([undefined, undefined]);
  });

  it("reports a CRS that it does not know without failing, since the user may give another", async () => {
    const info = await infoOf({ "a.tif": PLAIN, "a.tfw": WORLD, "a.prj": "EPSG:999999" });
    expect([info.transform, info.crs]).toEqual([FROM_WORLD, undefined]);
    expect(info.crsProblem.message).toContain("a.prj");
  });

  it.each(["chips/OAM-3-1-2.tif", "tiles/2/3/1.tif", "tiles/2/3/1@2x.tif"])("places %s by its name", async (name) => {
    const { transform, crs } = await infoOf({ [name]: PLAIN });
    expect(transform).toEqual([0.25, 0, 0.5, 0, -0.25, 0.5].map((part) => expect.closeTo(part * HALF_WORLD, 6)));
    expect(crs.epsg).toBe(3857);
  });

  it("counts rows from the south in a folder that gdal2tiles wrote so", async () => {
    const { transform } = await infoOf({ "tiles/2/3/2.tif": PLAIN, "tiles/tilemapresource.xml": "<TileMap/>" });
    expect(transform[5]).toBeCloseTo(HALF_WORLD / 2);
  });

  it.each(["2024/5/1.tif", "24/05/01.tif", "2/4/1.tif"])("takes %s for no map tile", async (name) => {
    expect((await infoOf({ [name]: PLAIN })).transform).toBeUndefined();
  });

  it.each([
    ["a.tfw", "10\n0\n0\n", /a\.tfw.*six numbers/],
    ["a.tfw", "0 0 0 0 5 5", /no area/],
    ["a.tif.aux.xml", "<PAMDataset><GeoTra", /a\.tif\.aux\.xml.*PAMDataset/],
    ["a.tif.aux.xml", aux("<GeoTransform>1,2</GeoTransform>"), /six numbers/],
    ["a.tif.aux.xml", aux('<GCPList><GCP Id="1"/></GCPList>'), /control points/],
    ["a.tif.msk", readFixture("masked.tif.msk"), /a\.tif\.msk.*size/],
  ])("names a bad %s", async (name, content, message) => {
    await expect(openFiles({ "a.tif": PLAIN, [name]: content })).rejects.toThrow(message);
  });
});

describe("bands", () => {
  const TAG = `<GDALMetadata><Item name="BASELINE">05.00</Item>
    <Item name="DESCRIPTION" sample="0" role="description">R &amp;amp; D</Item>
    <Item name="SCALE" sample="0" role="scale">0.0001</Item><Item name="OFFSET" sample="0" role="offset">-0.1</Item>
  </GDALMetadata>`;

  it("reads names, scales and metadata from GDAL's tag", async () => {
    expect(await infoOf({ "a.tif": placed({ 42112: TAG, 42113: "2" }) })).toMatchObject({
      bands: [{ name: "R & D", scale: 0.0001, offset: -0.1, colour: "grey" }],
      metadata: { BASELINE: "05.00" },
      nodata: 2,
      sidecars: [],
    });
  });

  it("lets an .aux.xml overrule them, and a request overrule its nodata", async () => {
    const band = "<Description>B04</Description><NoDataValue>3.0E+00</NoDataValue><ColorInterp>Red</ColorInterp>";
    const files = {
      "a.tif": placed({ 42112: TAG, 42113: "2" }),
      "a.tif.aux.xml": aux(`<PAMRasterBand band="1">${band}</PAMRasterBand>`),
    };
    const { bands, sidecars } = await infoOf(files);
    expect(bands).toEqual([{ name: "B04", scale: 0.0001, offset: -0.1, colour: "red" }]);
    const raster = await openFiles(files, { siblings: new Set(sidecars), pixelsOnly: true });
    expect([...(await readWindow(raster, { level: 0, bands: [0] })).values]).toEqual([1, 2, 0, 4]);
    expect([...(await readWindow(raster, { level: 0, bands: [0], nodata: 1 })).values]).toEqual([0, 2, 3, 4]);
  });

  it("masks by alpha unless alpha is asked for, and gives bands in the order asked", async () => {
    const bytes = encodeTiff({ 257: 1, 277: 2, 338: 2 }, Uint8Array.of(7, 0, 8, 9));
    const raster = await openRasterBytes("tile", bytes, createDiskIo());
    const read = async (bands) => (await raster.readChunks([0], { level: 0, bands }))[0];
    expect(await read([0, 0])).toMatchObject({ data: Uint8Array.of(0, 0, 8, 8), mask: Uint8Array.of(0, 1) });
    const both = await read([1, 0]);
    expect([both.data, both.mask]).toEqual([Uint8Array.of(0, 7, 9, 8), undefined]);
  });

  it("keeps nodata apart from missing, even where a file of one band leaves a block out", async () => {
    const raster = await openFiles({ "a.tif": encodeTiff({ 273: 0, 279: 0, 42113: "5" }) });
    const [{ data, mask }] = await raster.readChunks([0], { level: 0, bands: [0] });
    expect([...data, ...mask]).toEqual([5, 5, 5, 5, NODATA, NODATA, NODATA, NODATA]);
  });

  it("gives no chunk for a block that a sparse file leaves out", async () => {
    const raster = await openFiles({ "a.tif": readFixture("sparse.tif") });
    expect((await raster.readChunks([0, 3], { level: 0, bands: [0] })).map(Boolean)).toEqual([false, true]);
  });
});
