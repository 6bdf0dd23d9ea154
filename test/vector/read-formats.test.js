import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, it } from "vitest";
import { createIo } from "../../src/io/create-io.js";
import { readFeatures } from "../../src/vector/read/read-features.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { expectRefusal, fixture, readLayer, rounded, shapefile, VECTORS, zip } from "./files.js";

const RINGS = [
  [
    [15, 45, 15.004, 45, 15.004, 45.004, 15, 45.004],
    [15.001, 45.001, 15.001, 45.003, 15.003, 45.003],
    [15.005, 45, 15.006, 45, 15.006, 45.001],
  ],
  [[15.01, 45, 15.011, 45, 15.011, 45.001]],
  [],
];
const ATTRIBUTES = [
  { owner: "Zoë Łoś", parcel: 617700169958293503n, share: 2, sold: true, seen: "2024-05-17" },
  { owner: "東京", parcel: -7, share: 0.25, sold: false, seen: "1969-12-31" },
  { owner: null, parcel: null, share: null, sold: null, seen: null },
];
const TYPES = { owner: "string", parcel: "integer", share: "number", sold: "boolean", seen: "date" };

const read = (name, access) => readLayer(VECTORS + name, {}, access);
const listRings = ({ features }) => features.map(({ rings }) => rounded(rings));
const listTypes = ({ columns }) => Object.fromEntries(columns.map(({ name, type }) => [name, type]));

/** A copy of the fixtures' GeoPackage after some SQL, and its write-ahead log. */
function editGeoPackage(sql) {
  const path = join(makeFolder({ "a.gpkg": fixture("plots.gpkg") }), "a.gpkg");
  const database = new sqlite.Database(path);
  database.exec(sql);
  const files = { "a.gpkg": readFileSync(path), ...(/WAL/.test(sql) && { "a.gpkg-wal": readFileSync(`${path}-wal`) }) };
  database.close();
  return files;
}

describe("files that GDAL and Arrow wrote", () => {
  it.each(["gpkg", "shp", "shp.zip", "fgb", "parquet", "kml", "kmz"])("gives the polygons of a .%s", async (type) => {
    const layer = await read(`plots.${type}`);
    expect(listRings(layer)).toEqual(RINGS);
    expect(layer.warnings).toEqual([]);
  });

  it.each(["gpkg", "shp", "parquet"])("keeps the attributes of a .%s, and their types", async (type) => {
    const layer = await read(`plots.${type}`);
    expect(layer.properties).toMatchObject(ATTRIBUTES);
    expect(listTypes(layer)).toEqual(TYPES);
  });

  it.each(["gpkg", "shp.zip", "fgb", "parquet", "kml", "kmz"])("tells a .%s by its content", async (type) => {
    expect(listRings(await readLayer("a.json", { "a.json": fixture(`plots.${type}`) }))).toEqual(RINGS);
  });

  it.each(["layers.gpkg#others", "others.fgb"])("gives the points and lines of %s, without z and m", async (name) => {
    const { features } = await read(name);
    const found = features.map(({ points, lines }) => rounded([...points, ...lines]).join(" "));
    expect(found.filter(Boolean)).toEqual(["15,45", "15,45,16,46 1,2,3,4", "1,2 3,4 5,6,7,8"]);
  });

  it.each(["layers.gpkg#arcs", "arcs.fgb"])("refuses the curves of %s by name", (name) =>
    expectRefusal(read(name), /has a CurvePolygon/, /-nlt CONVERT_TO_LINEAR/),
  );

  it.each(["no-crs.fgb", "no-crs.parquet"])("refuses %s", (name) =>
    expectRefusal(read(name), /not define its CRS/, /-a_srs/),
  );

  it.each(["gpkg", "shp", "dbf", "shp.zip", "fgb", "parquet", "kml"])("refuses a .%s that is cut short", (type) => {
    const [name, whole] = [`plots.${type}`, fixture(`plots.${type}`)];
    const files = { ...shapefile(), [name]: whole.subarray(0, whole.length * 0.9) };
    return expectRefusal(readLayer(name.replace("dbf", "shp"), files), /cut short|not valid XML/, /again/);
  });
});

const python = needsPython("osgeo.ogr", "pyarrow");

it.skipIf(!python).each([
  ["EPSG:4326", 139.7, 35.6],
  ["EPSG:2193", 174.8, -41.3],
  ["EPSG:2263", -74, 40.7],
  ["EPSG:31467", 9.2, 48.8],
  ["EPSG:28992", 4.9, 52.4],
  ["EPSG:7415", 4.9, 52.4],
  ["EPSG:2056", 7.4, 46.9],
  ["EPSG:5514", 14.4, 50.1],
  ["EPSG:23030", -3.7, 40.4],
  ["EPSG:3031", 166.7, -77.8],
  ["ESRI:102003", -100, 40],
  ["+proj=utm +zone=33 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7", 15, 50],
])("puts a point in %s where GDAL took it from, in every format", { timeout: 60_000 }, async (crs, ...place) => {
  const folder = makeFolder();
  python(readFileSync(new URL("gdal_vectors.py", import.meta.url), "utf8"), "crs", folder, crs, ...place.map(String));
  // A .prj cannot state a datum shift.
  const names = [
    "point.gpkg",
    "point.fgb",
    "point.parquet",
    "uncoded.parquet",
    ...(crs[0] === "+" ? [] : ["point.shp"]),
  ];
  for (const name of names) {
    const [[lon, lat]] = (await readLayer(join(folder, name))).features[0].points;
    expect(Math.hypot((lon - place[0]) * Math.cos(lat / 57.3), lat - place[1]) * 111e3, name).toBeLessThan(2);
  }
});

describe("a GeoPackage", () => {
  it("gives its fid, and for zones under a name that no feature's own key has", async () => {
    expect((await read("plots.gpkg")).properties.map(({ fid }) => fid)).toEqual([1, 2, 3]);
    expect((await read("plots.gpkg", { role: "--aoi" })).properties[1]).toEqual({ ...ATTRIBUTES[1], zone_fid: 2 });
  });

  it("has the edits that are still in its write-ahead log", async () => {
    const sql = "PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; UPDATE plots SET owner = 'new'";
    expect((await readLayer("a.gpkg", editGeoPackage(sql))).properties[0].owner).toBe("new");
  });

  it("reads a column of dates as text when it holds anything else", async () => {
    const layer = await readLayer("a.gpkg", editGeoPackage("UPDATE plots SET seen = 'spring' WHERE fid = 2"));
    expect([layer.properties[1].seen, listTypes(layer).seen]).toEqual(["spring", "string"]);
  });

  it.each([
    ["UPDATE gpkg_geometry_columns SET srs_id = 0", /not define its CRS/, /-a_srs/],
    [
      "UPDATE gpkg_spatial_ref_sys SET organization_coordsys_id = 1, definition = 'undefined'",
      /EPSG:1 is not/,
      /ogr2ogr/,
    ],
    ["DELETE FROM gpkg_geometry_columns", /no layer of features/, /vector layer/],
    ["DROP TABLE gpkg_contents", /SQLite database, and no GeoPackage/, /ogr2ogr/],
  ])("is refused after %s", (sql, message, hint) =>
    expectRefusal(readLayer("a.gpkg", editGeoPackage(`PRAGMA foreign_keys = OFF; ${sql}`)), message, hint),
  );

  it("is refused by a host that has no SQLite", () =>
    expectRefusal(readFeatures(fixture("plots.gpkg"), "--aoi", createIo({}, {})), /not read in a browser/, /ogr2ogr/));
});

describe("a Shapefile", () => {
  const readWith = (files) => readLayer("plots.shp", { ...shapefile(), ...files });

  /** The fixture's table with these bytes as its first owner. */
  function withOwner(bytes, language = 0) {
    const dbf = fixture("plots.dbf");
    const start = dbf.readUInt16LE(8) + 1;
    dbf.fill(" ", start, start + 20).set(bytes, start);
    // The second owner is not in these encodings.
    dbf.fill(" ", start + dbf.readUInt16LE(10), start + dbf.readUInt16LE(10) + 20);
    return dbf.fill(language, 29, 30);
  }

  it.each([
    ["1251", 0, [0xca, 0xe8, 0xbf, 0xe2], "Київ"],
    ["ANSI 1252\r\n", 0, [0x80, 0xe9], "€é"],
    ["88592", 0, [0xa3, 0xf3], "Łó"],
    ["CP936", 0, [0xb1, 0xb1], "北"],
    ["OEM 850", 201, [0x82], "é"],
    [undefined, 201, [0xca], "К"],
    [undefined, 19, [0x93, 0x8c], "東"],
    [undefined, 87, [0x5a, 0xeb], "Zë"],
    [undefined, 87, [0x5a, 0xc3, 0xab], "Zë"],
  ])("decodes text by the .cpg %j and the language byte %i", async (cpg, language, bytes, owner) => {
    const { properties, warnings } = await readWith({ "plots.cpg": cpg, "plots.dbf": withOwner(bytes, language) });
    expect([properties[0].owner, warnings]).toEqual([owner, []]);
  });

  it.each(["UTF-8", "Klingon"])("warns when its text cannot be read as %s", async (cpg) => {
    const { warnings } = await readWith({ "plots.cpg": cpg, "plots.dbf": withOwner([0xe9, 0x41]) });
    expect(warnings).toEqual([expect.stringMatching(/accents may be wrong/)]);
  });

  it("leaves out a deleted record", async () => {
    const dbf = fixture("plots.dbf");
    dbf[dbf.readUInt16LE(8)] = "*".charCodeAt(0);
    expect(listRings(await readWith({ "plots.dbf": dbf }))).toEqual(RINGS.slice(1));
  });

  it("needs no .shx, and finds sidecars in any case", async () => {
    const files = { "A.SHP": fixture("plots.shp"), "A.Dbf": fixture("plots.dbf"), "A.prj": fixture("plots.prj") };
    expect(listRings(await readLayer("A.SHP", files))).toEqual(RINGS);
  });

  it("takes a ring within another for a hole, whichever way it is wound", async () => {
    const shp = fixture("plots.shp");
    const getVertex = (index) => shp.subarray(164 + 16 * index, 180 + 16 * index);
    const second = Buffer.from(getVertex(6));
    getVertex(6).set(getVertex(7));
    getVertex(7).set(second);
    expect(listRings(await readWith({ "plots.shp": shp }))).toEqual(RINGS);
  });

  it.each([
    [{ "plots.prj": undefined }, /no \.prj file/, /together.*-a_srs/],
    [{ "plots.dbf": undefined }, /no \.dbf file/, /together/],
    [{ "plots.prj": "" }, /not define its CRS/, /-a_srs/],
    [{ "plots.prj": 'LOCAL_CS["Site grid"]' }, /CRS of plots.shp cannot be used.*Site grid/, /ogr2ogr/],
    [{ "plots.prj": "EPSG:4326" }, /outside the valid range of EPSG:4326/, /-s_srs/],
    [{ "plots.dbf": fixture("plots.dbf").fill(2, 4, 5) }, /3 shapes, and its .dbf has 2 records/, /again/],
  ])("names the cause of fault %#", (files, message, hint) => expectRefusal(readWith(files), message, hint));

  it("is asked for by its .shp", () => expectRefusal(readLayer("plots.dbf", shapefile()), /one part of/, /\.shp/));
});

describe("FlatGeobuf", () => {
  it("keeps its attributes and their types, among which every date has a time", async () => {
    const layer = await read("plots.fgb");
    expect(layer.properties).toEqual(ATTRIBUTES.map((row) => ({ ...row, seen: row.seen && `${row.seen}T00:00:00` })));
    expect(listTypes(layer)).toEqual({ ...TYPES, seen: "datetime" });
  });

  it("is read past its index", async () => {
    expect(listRings(await read("indexed.fgb"))).toEqual(expect.arrayContaining(RINGS.slice(0, 2)));
  });
});

describe("GeoParquet", () => {
  it.each(["zstd", "gzip", "brotli", "lz4", "none"])("is read with the compression %s, and no CRS", async (codec) => {
    expect(listRings(await read(`${codec}.parquet`))).toEqual([RINGS[1]]);
  });

  it("keeps times, decimals and nested values, and leaves out the box of each geometry", async () => {
    expect((await read("types.parquet")).properties).toEqual([
      {
        utc: "2024-05-17T10:30:00.120034Z",
        local: "2024-05-17T10:30:00.12",
        single: 0.1,
        whole: -617700169958293503n,
        price: 12.5,
        list: [1, 2],
        names: { primary: "Zoë", cell: 617700169958293503n },
      },
    ]);
  });

  it("is found by Parquet's own geometry type, and refused with no geometry at all", async () => {
    const write = (type, value) => parquetWriteBuffer({ columnData: [{ name: "place", type, data: [value] }] });
    const { features } = await readLayer(write("GEOMETRY", { type: "Point", coordinates: [15, 45] }));
    expect(rounded(features[0].points)).toEqual([[15, 45]]);
    await expectRefusal(readLayer(write("STRING", "Rome")), /no geometry column/, /GeoParquet/);
  });

  it("is refused before it unpacks past the limit", () =>
    expectRefusal(read("bomb.parquet"), /unpacks to more than 524.3 MB/, /ogr2ogr/, "limit"));
});

describe("KML", () => {
  const point = (name) =>
    `<Placemark><name>${name}</name><Point><coordinates>1, 2, 3</coordinates></Point></Placemark>`;
  const folder = (name, content) => `<Folder><name>${name}</name>${content}</Folder>`;
  const kml = (content, prolog = "") => `<?xml version="1.0"?>${prolog}<kml><Document>${content}</Document></kml>`;
  const readKml = (content, layer = "") => readLayer(`a.kml${layer}`, { "a.kml": content });
  const FARM = kml(folder("North", point("a") + folder("Wells", point("b"))) + folder("South", point("c")));

  it("types SchemaData by its schema", async () => {
    expect((await read("plots.kmz")).properties[0]).toMatchObject({ owner: "Zoë Łoś", share: 2, sold: true });
  });

  it("gives a placemark's name, description, time and Data as text", async () => {
    const placemark = `<Placemark><name>A &amp; B</name><description><![CDATA[<b>new</b>]]></description>
      <TimeStamp><when>2024-05</when></TimeStamp><LookAt><TimeSpan><end>2020</end></TimeSpan></LookAt>
      <ExtendedData><Data name="code"><displayName>Code</displayName><value>007</value></Data></ExtendedData>
      <gx:Track><when>2024</when><gx:coord>1 2 3</gx:coord><gx:coord>4 5 6</gx:coord></gx:Track></Placemark>`;
    const { properties, features } = await readKml(kml(placemark));
    expect(properties).toEqual([{ name: "A & B", description: "<b>new</b>", timestamp: "2024-05", code: "007" }]);
    expect(rounded(features[0].lines)).toEqual([[1, 2, 4, 5]]);
  });

  it("gives all its folders, and says so", async () => {
    const { properties, warnings } = await readKml(FARM);
    expect(properties.map(({ name, folder }) => `${folder}/${name}`)).toEqual(["North/a", "Wells/b", "South/c"]);
    expect(warnings).toEqual([expect.stringMatching(/3 folders \(North, Wells, South\), and all are read/)]);
  });

  it("gives a named folder with those within it", async () => {
    const { properties, warnings } = await readKml(FARM, "#North");
    expect([properties.map(({ name }) => name), warnings]).toEqual([["a", "b"], []]);
    await expectRefusal(readKml(FARM, "#East"), /no layer "East". It has: North, Wells, South/, /#North/);
  });

  it("follows links within a KMZ, and no others", async () => {
    expect(rounded((await read("layers.kmz#wells")).features[0].points)).toEqual([[15, 45]]);
    const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
    await expectRefusal(readLayer("a.kml", { "a.kml": kml(link("b.kml")), "b.kml": FARM }), /not followed/, /Download/);
    const looped = await readLayer(await zip({ "doc.kml": kml(link("doc.kml") + link("../b.kml") + point("a")) }));
    expect([looped.properties, looped.warnings]).toEqual([[{ name: "a" }], [expect.stringMatching(/1 network link/)]]);
  });

  it.each(['"text"', 'SYSTEM "b.txt"'])("does not expand an entity that is %s", (definition) => {
    const files = { "a.kml": kml(point("&e;"), `<!DOCTYPE kml [<!ENTITY e ${definition}>]>`), "b.txt": "text" };
    return expectRefusal(readLayer("a.kml", files), /not valid XML, at line 1: undefined entity/, /Google Earth/);
  });

  it("is decoded as it declares", async () => {
    const text = kml(point("\xca\xe8")).replace("?>", ' encoding="windows-1251"?>');
    expect((await readKml(Buffer.from(text, "latin1"))).properties).toEqual([{ name: "Ки" }]);
  });
});

describe("a zip", () => {
  it("may have its Shapefile in a folder, beside macOS's litter", async () => {
    const litter = { "__MACOSX/My plots/._a.shp": "x", "My plots/._a.shp": "x", "My plots/notes.json": "{}" };
    expect(listRings(await readLayer(await zip({ ...litter, ...shapefile("My plots/a") })))).toEqual(RINGS);
  });

  it.each(["../../a", "/tmp/a", "plots\\a"])("reads a file that is named %s like any other", async (stem) => {
    expect(listRings(await readLayer(await zip(shapefile(stem))))).toEqual(RINGS);
  });

  it("names its files by their paths where their stems repeat", async () => {
    const files = {
      "a.zip": await zip({ ...shapefile("old/a"), ...shapefile("new/a"), "b.gpkg": fixture("layers.gpkg") }),
    };
    await expectRefusal(readLayer("a.zip", files), /3 layers.*old\/a.shp, new\/a.shp, b.gpkg/, /a.zip#old\/a.shp/);
    expect(listRings(await readLayer("a.zip#new/a.shp", files))).toEqual(RINGS);
    expect(listRings(await readLayer("a.zip#b.gpkg#Plot #1", files))).toEqual([RINGS[1]]);
  });

  /** An archive whose headers claim another size for its one file. */
  async function claiming(size) {
    const bytes = await zip({ "a.geojson": " ".repeat(1 << 22) }, { dataDescriptor: false, zip64: false });
    bytes.writeUInt32LE(size, 22);
    bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
    return bytes;
  }

  it("is refused when it claims more than the limit", async () =>
    expectRefusal(readLayer(await claiming(2 ** 30)), /unpacks to more than 524.3 MB/, /ogr2ogr/, "limit"));

  it("unpacks no more than it claims", async () =>
    expectRefusal(readLayer(await claiming(100)), /damaged.*size/, /again/));

  it("is refused when a byte has changed", async () => {
    const bytes = await zip(shapefile(), { level: 0 });
    bytes[bytes.indexOf("Zo")]++;
    await expectRefusal(readLayer(bytes), /damaged/, /again/);
  });

  it.each([
    [shapefile(), { password: "secret" }, /is encrypted/, /password/],
    [{ "a.dxf": "0" }, {}, /no vector file that is read, but only a.dxf/, /Unpack/],
    [{ "a.gdb/a.gdbtable": "0" }, {}, /no vector file/, /ogr2ogr/],
    [{ "a.shp": fixture("plots.shp"), "a.dbf": fixture("plots.dbf") }, {}, /a.shp in .* has no \.prj/, /-a_srs/],
  ])("names the cause of fault %#", async (files, options, message, hint) =>
    expectRefusal(readLayer(await zip(files, options)), message, hint),
  );
});
