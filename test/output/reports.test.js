import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { WGS84 } from "../../src/geo/crs.js";
import { makeFolder } from "../support/folders.js";
import { CLASSES, makeFeature, makeGrid, makeSchema, write } from "./support.js";

const text = (path) => readFileSync(path, "utf8");

describe("--tags", () => {
  it("replaces the properties of the features, and leaves the summary its classes", async () => {
    const folder = makeFolder();
    const [json, csv, summary] = ["x.geojson", "x.csv", "summary.json"].map((name) => join(folder, name));
    const tags = "building=yes, note=a=b\\, c,__proto__=x";
    await write({ paths: [json, csv], tags, summary }, makeSchema(), [{ features: [makeFeature()] }]);
    expect(text(json)).toContain('"properties":{"building":"yes","note":"a=b, c","__proto__":"x"}');
    expect(text(csv)).toMatch(/^WKT,building,note,__proto__\n"POLYGON .*",yes,"a=b, c",x\n$/);
    expect(JSON.parse(text(summary))).toEqual([
      { class: "building", class_value: 1, count: 1, area_m2: 10 },
      { class: CLASSES[1].name, class_value: 2, count: 0, area_m2: 0 },
    ]);
  });
});

describe("--summary", () => {
  async function summarise(schema, features) {
    const folder = makeFolder();
    const summary = join(folder, "summary.csv");
    await write({ paths: [join(folder, "x.geojson")], summary }, makeSchema(schema), [{ features }]);
    return text(summary).trim().split("\n");
  }

  it("has a row for each polygon and class, with zeros and the polygon's properties", async () => {
    const zones = [{ plot: "=A1", count: 9 }, { plot: "north" }];
    const features = [0.1, 0.2].map((size) => ({ ...makeFeature(85, 27, 1, size), zone: 1 }));
    expect(await summarise({ zones, classes: CLASSES.slice(0, 1) }, features)).toEqual([
      "aoi,plot,count_2,class,class_value,count,area_m2",
      "1,'=A1,9,building,1,0,0",
      "2,north,,building,1,2,0.3",
    ]);
  });

  it("adds up the length of lines, also of a class that the item never named", async () => {
    const layer = { kind: "line", columns: [{ name: "length_m", type: "number" }] };
    const road = { ...makeFeature(), kind: "line", properties: { class: "7", class_value: 7, length_m: 2.5 } };
    const lines = await summarise({ classes: [], features: layer }, [road, road]);
    expect(lines).toEqual(["class,class_value,count,length_m", "7,7,2,5"]);
  });

  it("counts cells that have no class", async () => {
    const schema = { classes: [], features: { kind: "polygon", columns: [] } };
    expect(await summarise(schema, [{ ...makeFeature(), properties: {} }])).toEqual(["count", "1"]);
  });
});

describe("--stac", () => {
  async function describeRun(changes, folder = makeFolder()) {
    mkdirSync(join(folder, "data"));
    const stac = join(folder, "result.json");
    const paths = ["a b#.fgb", "x.tif"].map((name) => join(folder, "data", name));
    await write({ paths, stac }, makeSchema(changes), [{ features: [makeFeature()] }]);
    return JSON.parse(text(stac));
  }

  it("lists each file by a relative link, with its checksum, and what it holds", async () => {
    const folder = makeFolder();
    const model = { name: "U-Net", sha256: "00", href: join(folder, "models", "item.json") };
    const item = await describeRun({ model }, folder);
    expect(Object.values(item.assets).map(({ href }) => href)).toEqual(["./data/a%20b%23.fgb", "./data/x.tif"]);
    for (const asset of Object.values(item.assets)) {
      const bytes = readFileSync(join(folder, decodeURIComponent(asset.href)));
      const checksum = `1220${createHash("sha256").update(bytes).digest("hex")}`;
      expect(asset).toMatchObject({ "file:size": bytes.length, "file:checksum": checksum });
    }
    expect(item.links).toMatchObject([{ rel: "derived_from", href: "./models/item.json", "mlm:name": "U-Net" }]);
    expect(item.stac_extensions).toHaveLength(5);
    expect(item.properties).toMatchObject({
      "processing:level": "L4",
      "table:row_count": 1,
      "vector:geometry_types": ["Polygon"],
      "classification:classes": [
        { value: 1, name: "building", count: 1, color_hint: "FF0000" },
        { value: 2, name: expect.stringMatching(/^[\w-]+$/), title: CLASSES[1].name, count: 0 },
      ],
    });
  });

  it("keeps tokens out", async () => {
    const href = "https://me:secret@example.com/item.json?sig=secret";
    const item = await describeRun({ model: { name: "m", sha256: "00", href }, decisions: [`model: ${href}`] });
    expect(item.links[0].href).toContain("example.com/item.json");
    expect(JSON.stringify(item)).not.toContain("secret");
  });

  it("has a footprint that is cut at the antimeridian", async () => {
    const item = await describeRun({ scenes: [{ name: "s", grid: makeGrid(4, 2, [0.5, 0, 179, 0, -0.5, 1], WGS84) }] });
    expect(item).toMatchObject({ bbox: [179, 0, -179, 1], geometry: { type: "MultiPolygon" } });
  });
});
