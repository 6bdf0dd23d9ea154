import { describe, expect, it } from "vitest";
import { readFeatures } from "../../src/vector/read/read-features.js";
import { ioWith } from "./ground.js";

const ring = [
  [15, 0],
  [16, 0],
  [16, 1],
  [15, 0],
];
const geometry = { type: "Polygon", coordinates: [ring] };
const feature = { type: "Feature", properties: { name: "Zoë" }, geometry };
const collection = { type: "FeatureCollection", features: [feature] };
const json = (value) => JSON.stringify(value, null, 1);
const withRing = (positions) => json({ ...feature, geometry: { type: "Polygon", coordinates: [positions] } });
const read = async (content) => (await readFeatures("plots", "--aoi", ioWith({ plots: content }))).features;
const clean = { rings: [Float64Array.of(15, 0, 16, 0, 16, 1)], lines: [], points: [], properties: { name: "Zoë" } };

describe("reading GeoJSON as people save it", () => {
  it.each([
    ["a byte order mark", `\ufeff${json(collection)}`],
    ["Windows line ends", json(collection).replaceAll("\n", "\r\n")],
    ["UTF-16", Buffer.from(`\ufeff${json(collection)}`, "utf16le")],
    ["Windows-1252", Buffer.from(json(collection), "latin1")],
    ["a bare feature", json(feature)],
    ["a list of features", json([feature])],
    ["a GeometryCollection", json({ ...feature, geometry: { type: "GeometryCollection", geometries: [geometry] } })],
    ["an unclosed ring", withRing(ring.slice(0, 3))],
    ["a clockwise ring", withRing(ring.toReversed())],
    ["heights", withRing(ring.map((position) => [...position, 120]))],
    ["numbers in quotes", withRing(ring.map((position) => position.map(String)))],
    [
      "QGIS's crs member",
      json({ ...collection, crs: { type: "name", properties: { name: "urn:ogc:def:crs:OGC:1.3:CRS84" } } }),
    ],
  ])("takes %s", async (_name, content) => expect(await read(content)).toEqual([clean]));

  it("takes a bare geometry, and a feature with none", async () => {
    expect(await read(json(geometry))).toEqual([{ ...clean, properties: {} }]);
    expect(await read(json({ ...feature, geometry: null }))).toEqual([{ ...clean, rings: [] }]);
  });

  it("takes a feature on each line, or in each record", async () => {
    expect(await read(`${JSON.stringify(feature)}\r\n\r\n`.repeat(2))).toEqual([clean, clean]);
    expect(await read(`\u001e${json(feature)}\n`.repeat(2))).toEqual([clean, clean]);
  });

  it("reprojects under a legacy crs member", async () => {
    const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32633" } };
    const [{ points }] = await read(json({ type: "Point", coordinates: [500000, 0], crs }));
    expect([...points[0]]).toEqual([15, 0]);
  });

  it("keeps a feature's id as a property, unless that would replace one", async () => {
    const text = `[{"id": 617700169958293503, "geometry": null}, {"id": 1, "geometry": null, "properties": {"id": 1}},
      {"id": "a", "geometry": null, "properties": {"id": 1}}]`;
    const { features } = await readFeatures("plots", "--features", ioWith({ plots: text }));
    const expected = [{ id: 617700169958293503n }, { id: 1 }, { id: 1, feature_id: "a" }];
    expect(features.map(({ properties }) => properties)).toEqual(expected);
    expect((await read(text))[2].properties).toEqual({ id: 1, zone_id: "a" });
  });

  it("reads a long collection whose crs comes last, and tells the line of a fault in it", async () => {
    const features = Array.from({ length: 3000 }, (_, i) => ({
      geometry: { type: "Point", coordinates: [500000, 0] },
      properties: { text: `"],\\${i}`, features: [i] },
    }));
    const text = json({ type: "FeatureCollection", features, crs: "EPSG:32633" });
    const expected = features.map(({ properties }) => ({ points: [Float64Array.of(15, 0)], properties }));
    expect(await read(text)).toMatchObject(expected);
    const line = text.slice(0, text.lastIndexOf("500000")).split("\n").length;
    await expect(read(text.replace(/500000(?!.*500000)/s, "NaN"))).rejects.toThrow(`at line ${line},`);
  });

  it("folds longitudes past 180", async () => {
    const [{ rings }] = await read(withRing(ring.map(([lon, lat]) => [lon + 200, lat])));
    expect([...rings[0]]).toEqual([-145, 0, -144, 0, -144, 1]);
  });

  it.each([
    [withRing([[500000, 3000000]]), /projected, but names no CRS/, /ogr2ogr -s_srs/],
    [withRing([[35, 139]]), /latitude first/, /longitude first/],
    [withRing([[15, null]]), /nothing where a coordinate was expected/, /GeoJSON/],
    [json({ ...geometry, crs: { type: "link" } }), /"crs" member that cannot be used/, /ogr2ogr/],
    [json({ type: "Topology" }), /TopoJSON/, /ogr2ogr/],
    [json({ type: "Circle" }), /"Circle" as its type/, /GeoJSON/],
    [`${"[".repeat(99)}${"]".repeat(99)}`, /nested more than 32 deep/, /GeoJSON/],
    ['<?xml version="1.0"?>\n<gpx version="1.1">', /is GPX/, /ogr2ogr -t_srs EPSG:4326 features.geojson plots/],
    ["lon,lat\n15,45", /is not GeoJSON, GeoPackage/, /ogr2ogr/],
    ["II*\0", /is an image/, /--aoi takes a vector file/],
    [Buffer.from([0x1f, 0x8b, 8, 0]), /archive that is not read/, /Unpack/],
    ["<!DOCTYPE html><html>", /web page/, /link/],
    [" \n", /is empty/, /--aoi/],
  ])("names the cause of fault %#", async (content, message, hint) => {
    const refusal = { code: "option", message: expect.stringMatching(message), hint: expect.stringMatching(hint) };
    await expect(read(content)).rejects.toMatchObject(refusal);
  });
});
