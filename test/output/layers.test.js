import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { openOutputs } from "../../src/node/output/open.js";
import { checkOutputs } from "../../src/node/output/request.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { makeFeature, makeSchema, open, write } from "./support.js";

const python = needsPython("osgeo.gdal", "osgeo_utils");

const save = (path, count, more) =>
  write({ paths: [path], ...more }, makeSchema(), [{ features: Array.from({ length: count }, () => makeFeature()) }]);

/** Two indexed layers and a raster, as QGIS leaves them. One has a CRS of its own under the number of a UTM zone. */
const MAKE = `
import sqlite3, sys
from osgeo import gdal, ogr, osr
gdal.UseExceptions()
path = sys.argv[1]
raster = gdal.GetDriverByName("GPKG").Create(path, 8, 8, options=["RASTER_TABLE=ortho"])
raster.SetGeoTransform([85, 0.1, 0, 28, 0, -0.1]); raster.SetProjection("EPSG:4326"); raster.GetRasterBand(1).Fill(9)
for name in ("plots", "Roofs"):
    layer = raster.CreateLayer(name, raster.GetSpatialRef(), ogr.wkbPoint)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (85.5 27.6)"))
    layer.CreateFeature(feature)
raster.Close()
db = sqlite3.connect(path, isolation_level=None)
db.execute("INSERT INTO gpkg_spatial_ref_sys SELECT 'own', 32645, 'NONE', 32645, definition, NULL FROM gpkg_spatial_ref_sys WHERE srs_id = 4326")
db.execute("PRAGMA journal_mode = WAL")
db.close()`;

const LIST = `
import json, sqlite3, sys
from osgeo import gdal
from osgeo_utils.samples import validate_gpkg
gdal.UseExceptions()
validate_gpkg.check(sys.argv[1], extra_checks=True)
assert sqlite3.connect(sys.argv[1]).execute("PRAGMA integrity_check").fetchall() == [("ok",)]
source = gdal.OpenEx(sys.argv[1])
layers = {l.GetName(): [l.GetFeatureCount(), l.GetSpatialRef().GetAuthorityCode(None)] for l in map(source.GetLayer, range(source.GetLayerCount()))}
print(json.dumps({**layers, **({"raster": source.GetRasterBand(1).ReadRaster()[0]} if source.RasterCount else {})}))`;

describe.skipIf(!python)("-o FILE.gpkg#layer", () => {
  it("names the layer, and adds to the layers that are there", async () => {
    const path = join(makeFolder(), "x.gpkg");
    await save(`${path}#toits "été"`, 1);
    await save(`${path}#trees`, 2, { dstCrs: "native" });
    expect(JSON.parse(python(LIST, path))).toEqual({ 'toits "été"': [1, "4326"], trees: [2, "32645"] });
  });

  it("replaces that layer alone in a file of GDAL's, with its spatial index", async () => {
    const folder = makeFolder();
    const path = join(folder, "x.gpkg");
    python(MAKE, path);
    await save(`${path}#roofs`, 3, { dstCrs: "EPSG:32645" });
    expect(readdirSync(folder)).toEqual(["x.gpkg"]);
    expect(JSON.parse(python(LIST, path))).toEqual({ plots: [1, "4326"], roofs: [3, "32645"], raster: 9 });
    await expect(save(`${path}#ortho`, 1)).rejects.toThrow(/ortho that is no layer of features/);
  });

  it("keeps a layer that another run added meanwhile", async () => {
    const path = join(makeFolder(), "x.gpkg");
    const slow = await open({ paths: [`${path}#slow`] });
    await save(`${path}#quick`, 1);
    await slow.finish();
    expect(Object.keys(JSON.parse(python(LIST, path))).sort()).toEqual(["quick", "slow"]);
  });
});

describe("a GeoPackage that is there already", () => {
  it("is not replaced whole if it has several layers, and with a warning if its one has another name", async () => {
    const path = join(makeFolder(), "x.gpkg");
    await save(`${path}#roofs`, 1);
    const warn = vi.fn();
    await (await openOutputs({ paths: [path] }, makeSchema(), undefined, warn)).finish();
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/its layer roofs with it/)]]);
    await save(`${path}#trees`, 1);
    const before = readFileSync(path);
    await expect(save(path, 1)).rejects.toThrow(/several layers: features, trees/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it("gets no layer while another program has it open, or if it is no GeoPackage", async () => {
    const folder = makeFolder({ "text.gpkg": "no database" });
    await expect(save(join(folder, "text.gpkg#roofs"), 1)).rejects.toThrow(/is no GeoPackage/);
    await save(join(folder, "x.gpkg"), 1);
    const late = await open({ paths: [join(folder, "x.gpkg#roofs")] });
    writeFileSync(join(folder, "x.gpkg-wal"), "edits");
    await expect(save(join(folder, "x.gpkg#roofs"), 1)).rejects.toThrow(/another program has it open/);
    await expect(late.finish()).rejects.toMatchObject({ hint: expect.stringContaining("x.new.gpkg") });
    expect(readdirSync(folder).sort()).toEqual(["text.gpkg", "x.gpkg", "x.gpkg-wal", "x.new.gpkg"]);
  });

  it("may hold an input only in another layer", () => {
    const path = join(makeFolder({ "x.gpkg": "" }), "x.gpkg");
    const check = (output, input) => () => checkOutputs({ paths: [path + output] }, [path + input]);
    expect(check("#roofs", "#plots")).not.toThrow();
    for (const pair of [
      ["#Plots", "#plots"],
      ["", "#plots"],
      ["#roofs", ""],
    ])
      expect(check(...pair)).toThrow(/would overwrite the input/);
  });
});

it.each(["x.gpkg#", "x.gpkg#gpkg_contents", "x.gpkg#{name}", "x.fgb#roofs"])("%s is refused", (name) => {
  expect(() => checkOutputs({ paths: [join(makeFolder(), name)] }, [])).toThrow(/cannot name a layer|no output format/);
});
