import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createCsvWriter } from "../../src/output/csv.js";
import { createGeoJsonLinesWriter, createGeoJsonWriter } from "../../src/output/geojson.js";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { makeFolder } from "../support/folders.js";
import { createRandom } from "../support/fuzz.js";
import { needsPython } from "../support/needs.js";
import { COLUMNS, createMemorySink, makeFeature, makeSchema, square, write } from "./support.js";

const python = needsPython("osgeo.gdal", "osgeo_utils", "shapely>=2.0", "pyarrow.parquet");

const FORMATS = ["geojson", "geojsonl", "fgb", "parquet", "gpkg", "csv"];
const HOSTILE = `x"); DROP TABLE features; --`;
const columns = [
  ...COLUMNS,
  { name: "scores", type: "json" },
  { name: "embedding", type: "numbers" },
  { name: "surveyed", type: "boolean" },
  { name: "fid", type: "integer" },
  { name: "addr.street", type: "string" },
  { name: "constructor", type: "string" },
  { name: HOSTILE, type: "string" },
];
const full = {
  class: "घर 🏠",
  class_value: 1,
  area_m2: -12.25,
  scores: { a: 0.75, b: 0.25 },
  embedding: [0.5, -1.25],
  surveyed: false,
  fid: 2 ** 40,
  "addr.street": "two\nlines, too",
  constructor: "mason",
  [HOSTILE]: `'); "quoted"`,
};
const line = (x) => Float64Array.of(x, -1.123456789, x + 0.5, 0.00000004, x + 1, 2);
const PARTS = {
  polygon: [[square(-179.987654321, -0.5, 1), square(-179.5, 0, 0.1)], [square(10, 20, 0.123456789)]],
  line: [[line(-3)], [line(100)]],
  point: [[Float64Array.of(85.123456789, 27)], [Float64Array.of(-0.00000001, -89.5)]],
};

function samples(kind) {
  return [
    { kind, parts: PARTS[kind].slice(0, 1), decimals: 7, properties: full },
    { kind, parts: PARTS[kind], decimals: 9, properties: { class: "bare", class_value: 2, area_m2: 3 } },
  ];
}

async function encode(createWriter, features, layer) {
  const sink = createMemorySink();
  const writer = createWriter(sink, layer);
  await writer.write({ features, rasters: [] });
  await writer.finish();
  return sink.bytes().toString();
}

async function writeAll(features, kind, folder = makeFolder(), batches = [{ features }]) {
  const paths = FORMATS.map((format) => join(folder, `out.${format}`));
  await write({ paths }, makeSchema({ features: { kind, columns } }), batches);
  return paths;
}

describe("GeoJSON", () => {
  it("has digits that parse to exactly the library's coordinates", async () => {
    const halfway = fc.integer({ min: -1.8e9, max: 1.8e9 }).map((n) => (n + 0.5) / 1e7);
    const number = fc.oneof(fc.double({ min: -1200, max: 1200, noNaN: true }), halfway, fc.constant(99.9999999999999));
    const path = fc.array(fc.tuple(number, number), { minLength: 3 }).map((points) => Float64Array.from(points.flat()));
    const property = fc.asyncProperty(path, fc.integer({ min: 0, max: 15 }), async (ring, decimals) => {
      const feature = { kind: "polygon", parts: [[ring]], decimals, properties: {} };
      expect(JSON.parse(await encode(createGeoJsonLinesWriter, [feature]))).toEqual(toGeoJson(feature));
    });
    await fc.assert(property, { numRuns: 2000, seed: 1 });
  });

  it("has the same digits for points that are close together, across zero too", async () => {
    const start = fc.constantFrom(0, -0.0001, 0.0001, -179.9999, 85.51, 9.9999, 99.9999, 1000);
    const steps = fc.array(fc.constantFrom(0, 1, -1, 10, 100, -1000, 9999, 10_000, -10_001), { minLength: 6 });
    const property = fc.asyncProperty(start, steps, fc.integer({ min: 0, max: 13 }), async (from, moves, decimals) => {
      const ring = Float64Array.from([...moves, ...moves], (move) => from + move / 10 ** decimals);
      const feature = { kind: "polygon", parts: [[ring]], decimals, properties: {} };
      expect(JSON.parse(await encode(createGeoJsonLinesWriter, [feature]))).toEqual(toGeoJson(feature));
    });
    await fc.assert(property, { numRuns: 2000, seed: 1 });
  });

  it("writes properties as JSON.stringify does", async () => {
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 1, stringUnit: "binary" }),
      fc.double(),
      fc.integer().map((n) => n / 1e6),
      fc.constant(undefined),
    );
    const property = fc.asyncProperty(fc.dictionary(fc.string({ unit: "binary" }), value), async (properties) => {
      const text = await encode(createGeoJsonLinesWriter, [{ ...makeFeature(), properties }]);
      expect(text).toContain(`"properties":${JSON.stringify(properties)},"geometry"`);
    });
    await fc.assert(property, { numRuns: 500, seed: 1 });
  });

  it.each(Object.keys(PARTS))("puts each %s on a line of its own, in one part or several", async (kind) => {
    const text = await encode(createGeoJsonWriter, samples(kind));
    expect(JSON.parse(text)).toEqual({ type: "FeatureCollection", features: samples(kind).map(toGeoJson) });
    expect(text.trim().split("\n")).toHaveLength(4);
  });

  it("waits for a slow sink, and hands it about a megabyte at a time", async () => {
    const sink = createMemorySink();
    const slow = { write: (bytes) => new Promise(setImmediate).then(() => sink.write(bytes)) };
    const writer = createGeoJsonWriter(slow);
    await writer.write({ features: Array(15_000).fill(makeFeature()), rasters: [] });
    await writer.finish();
    expect(JSON.parse(sink.bytes()).features).toHaveLength(15_000);
    expect(Math.max(...sink.chunks.map((chunk) => chunk.length))).toBeLessThan(1.1 * 2 ** 20);
  });
});

describe("CSV", () => {
  it.each([
    ["=1+1", "'=1+1"],
    ["@SUM(A1)", "'@SUM(A1)"],
    ["+1+1", "'+1+1"],
    ["-2+3", "'-2+3"],
    ["  =1", "'  =1"],
    ["\t=1", `"'\t=1"`],
    ['=A("b",1)', `"'=A(""b"",1)"`],
    ["-12.5", "-12.5"],
  ])("writes the header and the cell %j as %j", async (text, cell) => {
    const layer = { kind: "point", columns: [{ name: text, type: "string" }, COLUMNS[2]] };
    const properties = { [text]: text, area_m2: -3 };
    const feature = { kind: "point", parts: [[Float64Array.of(-1, 2)]], decimals: 7, properties };
    expect(await encode(createCsvWriter, [feature], layer)).toBe(`WKT,${cell},area_m2\n"POINT (-1 2)",${cell},-3\n`);
  });
});

it("writes the same bytes in every format, however the features are batched", async () => {
  const features = samples("polygon");
  const batches = [{}, ...features.map((feature) => ({ features: [feature] }))];
  const [first, second] = [await writeAll(features, "polygon"), await writeAll([], "polygon", makeFolder(), batches)];
  for (const [index, path] of first.entries())
    expect(readFileSync(path).equals(readFileSync(second[index]))).toBe(true);
});

// The kit's GDAL has no Parquet driver, so pyarrow and GEOS read that format.
const READ = `
import json, sys, shapely, pyarrow.parquet as pq
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
gdal.UseExceptions()
def shape(wkb): return wkb and shapely.from_wkb(bytes(wkb)).__geo_interface__
def read(path, box):
    if path.endswith(".parquet"):
        table = pq.read_table(path)
        rows = [{"geometry": shape(row.pop("geometry")), "properties": row} for row in table.to_pylist()]
        return {"features": rows, "geo": json.loads(table.schema.metadata[b"geo"]), "groups": pq.ParquetFile(path).num_row_groups}
    if path.endswith(".gpkg"): validate_gpkg.check(path, extra_checks="dates" not in path, warning_as_error=True)
    source = gdal.OpenEx(path, gdal.OF_VECTOR, open_options=["KEEP_GEOM_COLUMNS=NO", "EMPTY_STRING_AS_NULL=YES"] * path.endswith(".csv"))
    layer = source.GetLayer()
    if box: layer.SetSpatialFilterRect(*box)
    rows = [{"geometry": shape(f.geometry() and f.geometry().ExportToWkb()), "properties": {k: f.GetField(i) if f.IsFieldSetAndNotNull(i) else None for i, k in enumerate(f.keys())}} for f in layer]
    crs = layer.GetSpatialRef()
    return {"features": rows, "type": ogr.GeometryTypeToName(layer.GetGeomType()), "fields": [f.name for f in layer.schema],
            "types": [f.GetTypeName() for f in layer.schema], "extent": layer.GetExtent(can_return_null=True),
            "name": layer.GetName(), "epsg": crs and crs.GetAuthorityCode(None), "indexed": layer.TestCapability(ogr.OLCFastSpatialFilter)}
print(json.dumps({path.split(".")[-1]: read(path, json.loads(sys.argv[1])) for path in sys.argv[2:]}, default=str))`;

const readBack = (paths, box = null) => JSON.parse(python(READ, JSON.stringify(box), ...paths));

/** Tables give lists and objects as JSON text. */
function asWritten(properties) {
  const present = columns.filter(({ name }) => Object.hasOwn(properties, name) && properties[name] !== null);
  const parse = (value, type) =>
    typeof value === "string" && ["json", "numbers"].includes(type) ? JSON.parse(value) : value;
  return Object.fromEntries(present.map(({ name, type }) => [name, parse(properties[name], type)]));
}

describe.skipIf(!python)("GDAL", () => {
  it.each(Object.keys(PARTS))("reads each format's %ss back with the same coordinates and properties", async (kind) => {
    const found = readBack(await writeAll(samples(kind), kind));
    for (const format of FORMATS) {
      const features = found[format].features.map(({ geometry, properties }) => {
        return { type: "Feature", geometry, properties: asWritten(properties) };
      });
      expect(features, format).toEqual(samples(kind).map(toGeoJson));
    }
    expect([found.fgb.epsg, found.gpkg.epsg, found.csv.epsg]).toEqual(["4326", "4326", "4326"]);
    expect([found.fgb.name, found.gpkg.name]).toEqual(["features", "features"]);
  });

  it("reads mixed kinds, with a null geometry in its place and outside the bounds", async () => {
    const [[polygon], [point]] = [samples("polygon"), samples("point")];
    const empty = { ...polygon, parts: [], properties: { class: null, class_value: null, fid: 7 } };
    const batches = [{ features: [empty] }, { features: [polygon, empty, point] }];
    const paths = await writeAll([], undefined, makeFolder(), batches);
    const found = readBack(paths);
    for (const format of FORMATS) {
      const { features } = found[format];
      expect(
        features.map(({ geometry }) => geometry?.type),
        format,
      ).toEqual([undefined, "Polygon", undefined, "Point"]);
      expect(asWritten(features[2].properties), format).toEqual({ fid: 7 });
    }
    const layer = { type: "Unknown (any)", extent: [-179.9876543, 85.1234568, -0.5, 27] };
    expect(found).toMatchObject({ fgb: layer, gpkg: layer });
    expect(found.parquet.geo.columns.geometry.geometry_types).toEqual(["Point", "Polygon"]);
    expect(readBack([paths[2]], [0, 0, 90, 90]).fgb.features).toHaveLength(1);
  });

  it("reads dates and times as such, with their zones", async () => {
    const dates = [
      { name: "day", type: "date" },
      { name: "zoned", type: "datetime" },
      { name: "local", type: "datetime" },
    ];
    const rows = [
      { day: "1934-01-15", zoned: "2015-04-25T11:56:25.25+05:45", local: "2015-05-12T12:50" },
      { day: null, zoned: "2015-04-25T06:11:25Z", local: null },
    ];
    // The validator's extra checks want UTC, but GDAL itself writes a time with its own zone.
    const paths = ["fgb", "parquet", "gpkg", "csv"].map((format) => join(makeFolder(), `dates.${format}`));
    const features = rows.map((properties) => ({ ...makeFeature(), properties }));
    await write({ paths }, makeSchema({ features: { kind: "polygon", columns: dates } }), [{ features }]);
    const { fgb, parquet, gpkg, csv } = readBack(paths);
    const values = ({ features }) => features.flatMap(({ properties }) => Object.values(properties));
    const times = ["2015/04/25 11:56:25.250+0545", "2015/05/12 12:50:00", null, "2015/04/25 06:11:25+00", null];
    for (const layer of [gpkg, csv]) {
      expect(layer.types).toEqual(["Date", "DateTime", "DateTime"]);
      expect(values(layer)).toEqual(["1934/01/15", ...times]);
    }
    // FlatGeobuf has no type for a date alone.
    expect(values(fgb)).toEqual(["1934/01/15 00:00:00", ...times]);
    expect(values(parquet).slice(0, 3)).toEqual([
      "1934-01-15",
      "2015-04-25 06:11:25.250000+00:00",
      "2015-05-12 12:50:00",
    ]);
  });

  it("reads an empty result, with its columns and geometry type", async () => {
    const paths = await writeAll([], "line");
    // No lines make a file of no bytes, which GDAL does not recognise.
    expect(readFileSync(paths.splice(1, 1)[0])).toHaveLength(0);
    const found = readBack(paths);
    for (const { features } of Object.values(found)) expect(features).toEqual([]);
    const layer = { type: "Line String", fields: columns.map(({ name }) => name) };
    expect(found).toMatchObject({ fgb: layer, gpkg: layer });
    expect(found.parquet.geo.columns.geometry).toEqual({ encoding: "WKB", geometry_types: [] });
  });

  it("finds features through FlatGeobuf's index, in a file too large to buffer", async () => {
    const random = createRandom(1);
    const features = Array.from({ length: 30_000 }, (_, i) => makeFeature(random(), random(), 1, i));
    const path = join(makeFolder(), "out.fgb");
    await write({ paths: [path] }, makeSchema(), [{ features }]);
    const { fgb } = readBack([path], [0.5, 0.5, 0.55, 0.55]);
    const inside = features.filter(({ parts }) => parts[0][0].slice(0, 2).every((at) => at > 0.4999 && at < 0.55));
    expect(fgb).toMatchObject({ type: "Polygon", indexed: true });
    expect(inside.length).toBeGreaterThan(50);
    expect(fgb.features.map((f) => f.properties.area_m2)).toEqual(inside.map((f) => f.properties.area_m2));
  });

  it("reads GeoParquet of several row groups, with its bounds", async () => {
    const features = Array.from({ length: 20 }, (_, i) => makeFeature(i, -i));
    for (const [i, feature] of features.entries()) feature.properties.class = String(i % 10).repeat(1 << 20);
    const path = join(makeFolder(), "out.parquet");
    await write({ paths: [path] }, makeSchema(), [{ features }]);
    const { parquet } = readBack([path]);
    expect(parquet.groups).toBe(2);
    expect(parquet.features.map(({ geometry }) => geometry)).toEqual(features.map((f) => toGeoJson(f).geometry));
    expect(parquet.geo.columns.geometry).toMatchObject({
      geometry_types: ["Polygon"],
      bbox: [0, -19, 19.0001, 0.0001],
    });
  });
});
