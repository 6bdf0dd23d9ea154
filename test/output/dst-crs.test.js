import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { crsFromEpsg, crsFromText } from "../../src/geo/crs.js";
import { SYSTEMS } from "../../src/geo/epsg-table.generated.js";
import { loadProjection } from "../../src/geo/project.js";
import { openOutputs } from "../../src/node/output/open.js";
import { recordCrs } from "../../src/output/crs/choose.js";
import { loadFeatureProjector } from "../../src/output/crs/project.js";
import { loadEncoders } from "../../src/output/encodings.js";
import { roundCoordinate } from "../../src/vector/feature.js";
import { createGeoreferencer } from "../../src/vector/georeference/georeference.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { makeFeature, makeGrid, makeSchema, square } from "./support.js";

const python = needsPython("osgeo.gdal", "osgeo_utils", "shapely>=2.0", "pyarrow.parquet", "pyproj");
const FORMATS = ["gpkg", "fgb", "parquet", "csv"];

/** Gives the warnings. */
async function save(paths, dstCrs, features, schema = makeSchema({ scenes: [] }), more = {}) {
  const warnings = [];
  const outputs = await openOutputs({ paths, dstCrs, ...more }, schema, undefined, (text) => warnings.push(text));
  await outputs.write({ features, rasters: [] });
  await outputs.finish();
  return warnings;
}

async function project(feature, code) {
  const [{ parts, decimals }] = (await loadFeatureProjector({ crs: await crsFromEpsg(code) }))([feature]);
  return parts.map((rings) => rings.map((ring) => [...ring].map((value) => roundCoordinate(value, decimals))));
}

// For each file: whether its CRS is the one that was asked for, its code, and where it puts the first vertex.
const READ = `
import json, sys, pyproj, shapely, pyarrow.parquet as pq
from osgeo import gdal
from osgeo_utils.samples import validate_gpkg
gdal.UseExceptions()
def read(path):
    if path.endswith(".parquet"):
        table = pq.read_table(path)
        crs, wkb = json.loads(table.schema.metadata[b"geo"])["columns"]["geometry"]["crs"], table["geometry"][0].as_py()
    else:
        if path.endswith(".gpkg"): validate_gpkg.check(path, extra_checks=True, warning_as_error=True)
        source = gdal.OpenEx(path)
        feature = source.GetLayer().GetNextFeature()
        crs, wkb = source.GetLayer().GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]), bytes(feature.geometry().ExportToWkb())
    crs, vertex = pyproj.CRS(crs), shapely.get_coordinates(shapely.from_wkb(wkb))[0]
    back = lambda crs: pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(*vertex)
    return {"code": crs.to_epsg(), "recorded": back(crs), "asked": back(sys.argv[1])}
print(json.dumps([read(path) for path in sys.argv[2:]]))`;

describe.skipIf(!python)("GDAL and pyproj", () => {
  it.each([
    ["a UTM zone", "EPSG:32645", 85.5, 27.6],
    ["Web Mercator", "EPSG:3857", 85.5, 27.6],
    ["a CRS in feet", "EPSG:2263", -73.9, 40.7],
    ["a CRS with northing first", "EPSG:2180", 21, 52.2],
    ["a CRS with a datum shift", "EPSG:27700", -1.5, 53.8],
    ["a datum whose shift differs by region", "EPSG:23030", -3.7, 40.4],
    ["a CRS in grads from Paris", "EPSG:27572", 2.3, 47],
    ["a mirrored CRS", "EPSG:5513", 14.4, 50.1],
    ["a polar CRS", "EPSG:3031", 166.7, -77.8],
    ["a geographic CRS", "EPSG:4277", -1.5, 53.8],
    ["a code whose method WKT 1 lacks", "EPSG:6247", -74.1, 4.6],
    [
      "a projection with no code",
      "+proj=aea +lat_0=25 +lon_0=84 +lat_1=26 +lat_2=30 +datum=WGS84 +units=us-ft",
      85.5,
      27.6,
    ],
    [
      "a datum with no code",
      "+proj=tmerc +lon_0=84 +k=0.9999 +x_0=500000 +ellps=evrst30 +towgs84=293,726,245",
      85.5,
      27.6,
    ],
    ["a geographic CRS with no code", "+proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0.2,0.05,-2.5,6.7", 9, 50],
    ["a sphere", "+proj=sinu +R=6371007.181", 85.5, 27.6],
    ["a method that only PROJ has", "+proj=eck6 +lon_0=80 +R=6371000", 85.5, 27.6],
  ])("find features where they were, in %s", async (_, crs, lon, lat) => {
    const paths = FORMATS.map((format) => join(makeFolder(), `out.${format}`));
    await save(paths, crs, [{ ...makeFeature(lon, lat), decimals: 8 }]);
    const place = [lon, lat].map((degrees) => expect.closeTo(degrees, 6));
    const expected = { recorded: place, asked: place, ...(/^EPSG/.test(crs) && { code: Number(crs.slice(5)) }) };
    const found = JSON.parse(python(READ, crs, ...paths));
    if (crs === "EPSG:6247") delete expected.code;
    expect(found).toMatchObject(FORMATS.map(() => expected));
  });

  it("take the definitions of EPSG's systems for those systems, without their codes", async () => {
    const codes = SYSTEMS.match(/^\d+/gm).filter((_, index) => index % 10 === 0);
    const records = await Promise.all(codes.map(async (code) => recordCrs(await crsFromEpsg(Number(code)))));
    const folder = makeFolder({ "records.json": JSON.stringify(records) });
    const script = `
import json, sys
from pyproj import CRS
records = [r for r in json.load(open(sys.argv[1], encoding="utf-8")) if r["projjson"].pop("id")]
print(sum(CRS(r["projjson"]).equals(CRS(r["epsg"])) for r in records) / len(records))`;
    // The rest have rare methods, which are stated as PROJ strings. Other versions of EPSG differ in a few more.
    expect(Number(python(script, join(folder, "records.json")))).toBeGreaterThan(0.9);
  });
});

describe("--dst-crs native", () => {
  it.each([
    [32645, 350_000.25, 3_060_000.75],
    [27700, 430_000.25, 433_000.75],
    [28191, 170_000.25, 130_000.75],
  ])("puts outlines back on the pixels' edges in EPSG:%i, even if they were rounded", async (code, x, y) => {
    const grid = makeGrid(4000, 4000, [0.3, 0, x, 0, -0.3, y], await crsFromEpsg(code));
    const georeference = createGeoreferencer({ grid, projection: await loadProjection(grid.crs), classes: [] });
    const [exact] = georeference([{ kind: "polygon", parts: [[square(3000, 10, 20)]] }]);
    const rounded = { ...exact, parts: [[exact.parts[0][0].map((value) => roundCoordinate(value, exact.decimals))]] };
    const path = join(makeFolder(), "out.csv");
    await save([path], "native", [exact, rounded], makeSchema({ scenes: [{ name: "scene", grid }] }));
    const corners = [`${x + 900} ${y - 3}`, `${x + 900} ${y - 9}`, `${x + 906} ${y - 3}`, `${x + 906} ${y - 9}`];
    const rings = [...readFileSync(path, "utf8").matchAll(/\(\((.*)\)\)/g)];
    expect(rings.map(([, ring]) => new Set(ring.split(",")))).toEqual([new Set(corners), new Set(corners)]);
  });

  it("is refused for imagery in several CRSs, and for none", async () => {
    const paths = [join(makeFolder(), "out.gpkg")];
    const grids = [makeGrid(9, 9), makeGrid(9, 9, undefined, await crsFromEpsg(32644))];
    const schema = makeSchema({ scenes: grids.map((grid) => ({ name: "scene", grid })) });
    await expect(save(paths, "native", [], schema)).rejects.toThrow(/several: EPSG:32645, EPSG:32644/);
    await expect(save(paths, "native", [])).rejects.toThrow(/no imagery/);
  });
});

describe("--dst-crs", () => {
  it("joins what was cut at the antimeridian, where the CRS runs on across it", async () => {
    const parts = [[square(179.75, -17, 0.25)], [square(-180, -17, 0.25)]];
    const feature = { ...makeFeature(), parts };
    expect(await project(feature, 32760)).toHaveLength(1);
    expect(await project(feature, 3857)).toHaveLength(2);
  });

  it("bends a long edge, so that a cap around the pole is a disc", async () => {
    const cap = Float64Array.of(-180, -90, 180, -90, 180, -80, -180, -80);
    const [[ring]] = await project({ ...makeFeature(), parts: [[cap]], decimals: 5 }, 3031);
    const radii = ring.flatMap((x, i) => (i % 2 ? [] : Math.round(Math.hypot(x, ring[i + 1]) / 1000)));
    // By pyproj, 80°S is 1,089 km from the pole.
    expect(radii.filter((radius) => radius === 1089).length).toBeGreaterThan(30);
  });

  it("stops at a feature that the CRS cannot show", async () => {
    await expect(project(makeFeature(105, 0), 32633)).rejects.toThrow(/cannot show the results at 105/);
    await expect(project(makeFeature(-30.00005, 0), 3832)).rejects.toThrow(/cannot show/);
    const paths = [join(makeFolder(), "out.gpkg")];
    await expect(save(paths, "+proj=ortho +lon_0=-90 +R=6371000", [], makeSchema())).rejects.toThrow(/cannot show/);
    await expect(save(paths, "EPSG:1", [])).rejects.toMatchObject({ code: "option", message: /--dst-crs/ });
  });

  it.each([
    ["EPSG:32645", ["gpkg", "geojson", "tif"], []],
    ["EPSG:32644", ["gpkg"], []],
    ["EPSG:4326", ["geojson"], []],
    ["EPSG:32745", ["gpkg"], [/outside the area of EPSG:32745 \(WGS 84 \/ UTM zone 45S\)/]],
    ["EPSG:32645", ["geojson"], [/no effect, as GeoJSON is always in WGS 84/]],
    ["EPSG:3857", ["gpkg", "tif"], [/raster stays in the imagery's CRS/]],
  ])("%s with %j warns of %j", async (crs, formats, expected) => {
    const paths = formats.map((format) => join(makeFolder(), `out.${format}`));
    expect(await save(paths, crs, [makeFeature()], makeSchema())).toEqual(
      expected.map((text) => expect.stringMatching(text)),
    );
  });

  it("leaves GeoJSON in degrees, and tells a STAC item each file's CRS", async () => {
    const folder = makeFolder();
    const [geojson, gpkg, stac] = ["out.geojson", "out.gpkg", "item.json"].map((name) => join(folder, name));
    await save([geojson, gpkg], "EPSG:32645", [makeFeature()], undefined, { stac });
    const read = (path) => JSON.parse(readFileSync(path, "utf8"));
    expect(read(geojson).features[0].geometry.coordinates[0][0]).toEqual([85.5, 27.6]);
    const { assets, bbox, stac_extensions } = read(stac);
    expect([assets["out.geojson"]["proj:code"], assets["out.gpkg"]["proj:code"]]).toEqual([undefined, "EPSG:32645"]);
    expect(bbox).toEqual([85.5, 27.6, 85.5001, 27.6001]);
    expect(stac_extensions.join()).toContain("projection");
  });

  it("gives the same bytes when a worker encodes the features", async () => {
    const [own, theirs] = [makeFolder(), makeFolder()].map((folder) =>
      [...FORMATS, "geojson"].map((format) => join(folder, `out.${format}`)),
    );
    const features = [makeFeature(), makeFeature(85.51)];
    await save(own, "native", features, makeSchema());
    const outputs = await openOutputs({ paths: theirs, dstCrs: "native" }, makeSchema());
    const parts = (await loadEncoders(structuredClone(outputs.encodings)))(features);
    await outputs.write({ features: [], rasters: [], encoded: { count: 2, parts } });
    await outputs.finish();
    expect(theirs.map((path) => readFileSync(path))).toEqual(own.map((path) => readFileSync(path)));
  });

  it("replaces the .prj of an earlier run, and warns where it can write none", async () => {
    const folder = makeFolder({ "shared.shp": "" });
    for (const crs of [
      undefined,
      "EPSG:32645",
      "+proj=laea +lat_0=27 +lon_0=85 +datum=WGS84",
      "EPSG:3857",
      undefined,
    ]) {
      expect(await save([join(folder, "out.csv")], crs, [makeFeature()])).toEqual([]);
      const recorded = await crsFromText(readFileSync(join(folder, "out.prj"), "utf8"));
      expect(recorded.definition).toBe((await crsFromText(crs ?? "4326")).definition);
    }
    expect(await save([join(folder, "shared.csv")], "EPSG:32645", [])).toEqual([expect.stringMatching(/shared\.shp/)]);
  });
});
