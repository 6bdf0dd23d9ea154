import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  crsFromEpsg,
  crsFromGeoKeys,
  crsFromText,
  sameCrs,
  toGeoKeys,
  WEB_MERCATOR,
  WGS84,
} from "../../src/geo/crs.js";
import { measureChord } from "../../src/geo/ellipsoid.js";
import { loadProjection } from "../../src/geo/project.js";
import { needsPython } from "../support/needs.js";

const python = needsPython("pyproj>=3.7", "rasterio>=1.4");

const systems = JSON.parse(readFileSync(new URL("../fixtures/crs/systems.json", import.meta.url), "utf8"));
const named = (name) => systems.find((system) => system.name === name);
const forms = systems.flatMap((system) =>
  ["name", "wkt1", "esri", "wkt2", "keys"].filter((form) => system[form]).map((form) => [system.name, form, system]),
);
const read = (value) => (typeof value === "string" ? crsFromText(value) : crsFromGeoKeys(value));

describe("reading a CRS", () => {
  it.each(forms)("places %s from its %s as pyproj does", async (_name, form, system) => {
    const projection = await loadProjection(await read(system[form]));
    // We have one datum shift for each system, where pyproj may pick another for the place.
    expect(measureChord(projection.toLonLat(...system.point), system.lonLat)).toBeLessThan(
      /2056|27700|28992|29873|5514|4277/.test(system.name) ? 2 : 0.01,
    );
    const back = projection.fromLonLat(...projection.toLonLat(...system.point));
    expect(measureChord(projection.toLonLat(...back), projection.toLonLat(...system.point))).toBeLessThan(0.05);
  });

  it("has UTM right to a tenth of a millimetre without proj4", async () => {
    for (const { name, point, lonLat } of [named("EPSG:32645"), named("EPSG:32760")]) {
      const projection = await loadProjection(await crsFromText(name));
      expect(measureChord(projection.toLonLat(...point), lonLat)).toBeLessThan(1e-4);
      expect(projection.fromLonLat(...lonLat)).toEqual(point.map((value) => expect.closeTo(value, 4)));
    }
  });

  it.each(["EPSG:32645", "EPSG:3857", "EPSG:4326"])("knows %s by its parameters alone", async (name) => {
    for (const form of ["wkt1", "esri", "wkt2", "keys"]) expect((await read(named(name)[form])).name).toBe(name);
  });

  it.each([
    "epsg:32633",
    "32633",
    "EPSG 32633",
    "urn:ogc:def:crs:EPSG::32633",
    "urn:ogc:def:crs:EPSG:6.6:32633",
    "http://www.opengis.net/def/crs/EPSG/0/32633",
    "+init=epsg:32633",
    "EPSG:32633+5773",
    "+proj=utm +zone=33 +datum=WGS84 +units=m +no_defs",
  ])("reads %s", async (text) => expect((await crsFromText(text)).epsg).toBe(32633));

  it("takes the aliases of Web Mercator and of longitude and latitude", async () => {
    const mercator = "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +k=1 +units=m +nadgrids=@null +wktext";
    for (const text of ["EPSG:900913", "ESRI:102100", "EPSG:3785", mercator])
      expect(await crsFromText(text)).toBe(WEB_MERCATOR);
    for (const text of ["OGC:CRS84", "urn:ogc:def:crs:OGC:1.3:CRS84", "WGS84", "+proj=longlat +datum=WGS84"])
      expect(await crsFromText(text)).toBe(WGS84);
  });

  it("finds the horizontal system in a compound one", async () => {
    const text = `COMPD_CS["with heights",${named("EPSG:32645").wkt1},VERT_CS["EGM96",AUTHORITY["EPSG","5773"]]]`;
    expect((await crsFromText(text)).epsg).toBe(32645);
  });

  it("holds one system the same in its different forms", async () => {
    expect(sameCrs(await read(named("EPSG:3035").esri), await crsFromEpsg(3035))).toBe(true);
    expect(sameCrs(await crsFromEpsg(32633), await crsFromEpsg(32634))).toBe(false);
  });

  it("lets a unit among the keys override the code's", async () => {
    const crs = await crsFromGeoKeys({ 1024: 1, 3072: 32645, 3076: 9002 });
    const { point, lonLat } = named("EPSG:32645");
    expect(crs.epsg).toBeUndefined();
    expect(
      measureChord((await loadProjection(crs)).toLonLat(point[0] / 0.3048, point[1] / 0.3048), lonLat),
    ).toBeLessThan(0.01);
    expect((await crsFromGeoKeys({ 1024: 1, 3072: 2263, 3076: 9003 })).epsg).toBe(2263);
  });

  it("reads a projection that the keys give by its code", async () => {
    expect((await crsFromGeoKeys({ 1024: 1, 2048: 4326, 3072: 32767, 3074: 16045 })).epsg).toBe(32645);
  });

  it("finds no CRS in keys that place nothing", async () => {
    for (const keys of [{}, { 1025: 1 }, { 1024: 1, 1026: "site grid", 3076: 9001 }])
      expect(await crsFromGeoKeys(keys)).toBeUndefined();
  });

  it("doubts a datum whose shift is rough or unknown, and no other", async () => {
    expect((await crsFromEpsg(26715)).warning).toMatch(/about \d+ m off/);
    expect((await crsFromText("+proj=utm +zone=33 +ellps=bessel")).warning).toMatch(/no shift/);
    for (const code of [2056, 2263, 27700, 28992, 3035, 4269])
      expect((await crsFromEpsg(code)).warning).toBeUndefined();
  });

  it.each([
    "EPSG:99999",
    "EPSG:4978",
    "ESRI:54052",
    'PROJCS["igh",GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298.257]]],PROJECTION["Interrupted_Goode_Homolosine"]]',
    'GEOGCRS["rotated",BASEGEOGCRS["g",DATUM["d",ELLIPSOID["s",6371229,0]]],DERIVINGCONVERSION["Pole rotation"]]',
    "+proj=unheard +datum=WGS84",
    "+proj=tmerc +units=cubits",
    "+proj=tmerc +ellps=egg",
    "+proj=tmerc +pm=atlantis",
  ])("advises warping, and not naming another CRS, for unread CRS %#", async (text) => {
    const refusal = { code: "imagery", hint: expect.stringMatching(/^(?!.*--src-crs).*gdalwarp/) };
    await expect(crsFromText(text).then(loadProjection)).rejects.toMatchObject(refusal);
  });

  it("does not advise calling another planet the Earth", async () => {
    await expect(crsFromText("+proj=eqc +R=3396190")).rejects.toMatchObject({
      code: "imagery",
      hint: expect.stringContaining("Only imagery of the Earth"),
    });
  });

  it.each([
    "somewhere",
    "",
    'LOCAL_CS["site",UNIT["metre",1]]',
    'PROJCS["cut off",GEOGCS[',
    "+proj=tmerc +lon_0=east",
    "+proj=tmerc +ellps=intl +towgs84=-87,-98",
    "+proj=tmerc +ellps=intl +towgs84=-87,x,-121",
    "+proj=tmerc +to_meter=1/3",
    "A[".repeat(1000),
  ])("refuses unusable CRS %#, naming --src-crs", async (text) => {
    const refusal = { code: "imagery", hint: expect.stringContaining("--src-crs") };
    await expect(crsFromText(text).then(loadProjection)).rejects.toMatchObject(refusal);
  });

  it.each([
    ["+proj=tmerc +units", "+units must be a name"],
    ["+proj=utm +zone=33 +datum", "+datum must be a name"],
    ["+proj=tmerc +towgs84", "+towgs84 must be 3 or 7 numbers"],
    ["+proj=tmerc +type=crs+units", "+type must be followed by a space"],
  ])("names the parameter that is wrong in %s", (text, message) => expect(crsFromText(text)).rejects.toThrow(message));
});

describe("writing a CRS as GeoTIFF keys", () => {
  it.each(forms)("reads %s back from the keys of its %s", async (_name, form, system) => {
    const crs = await crsFromGeoKeys(await toGeoKeys(await read(system[form])));
    expect(measureChord((await loadProjection(crs)).toLonLat(...system.point), system.lonLat)).toBeLessThan(2);
  });

  it.skipIf(!python)("gives keys from which GDAL reads the same CRS", { timeout: 60_000 }, async () => {
    const cases = [];
    for (const [name, form, system] of forms.filter(([, form, system]) => form !== "keys" || system.gdalReadsKeys))
      cases.push([`${name} ${form}`, await toGeoKeys(await read(system[form])), system.point, system.lonLat]);
    expect(JSON.parse(python(MISREAD_BY_GDAL, JSON.stringify(cases)))).toEqual([]);
  });
});

const MISREAD_BY_GDAL = `
import json, struct, sys, warnings
from pyproj import Geod, Transformer
from rasterio import MemoryFile
warnings.simplefilter("ignore")

def tiff(keys):
    shorts, doubles, text = [1, 1, 0, len(keys)], [0, 0], "padding|"
    for key, value in keys.items():
        if isinstance(value, str):
            shorts += [int(key), 34737, len(value) + 1, len(text)]
            text += value + "|"
        elif isinstance(value, list):
            shorts += [int(key), 34736, len(value), len(doubles)]
            doubles += value
        else:
            shorts += [int(key), 0, 1, value]
    fields = [(tag, 4, "I", [value]) for tag, value in [(256, 1), (257, 1), (258, 8), (262, 1), (273, 8), (279, 1)]]
    fields += [(34735, 3, "H", shorts), (34736, 12, "d", doubles), (34737, 2, "B", text.encode() + bytes(1))]
    entries, rest = b"", b""
    for tag, kind, form, values in fields:
        data = struct.pack(f"<{len(values)}{form}", *values)
        entries += struct.pack("<HHI", tag, kind, len(values))
        entries += data if len(data) == 4 else struct.pack("<I", 14 + 12 * len(fields) + len(rest))
        rest += data
    return b"II*" + struct.pack("<BIH", 0, 8, len(fields)) + entries + bytes(4) + rest

misread = []
for name, keys, point, truth in json.loads(sys.argv[1]):
    with MemoryFile(tiff(keys)) as memory, memory.open() as raster:
        try:
            found = Transformer.from_crs(raster.crs.to_wkt(), 4326, always_xy=True).transform(*point)
            off = Geod(ellps="WGS84").inv(*found, *truth)[2]
        except Exception as error:
            off = str(error)[:100]
    if isinstance(off, str) or not off < 2:
        misread.append(f"{name}: {off}")
print(json.dumps(misread))
`;
