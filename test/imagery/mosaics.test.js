import { describe, expect, it } from "vitest";
import { apply } from "../../src/geo/grid.js";
import { loadProjection } from "../../src/geo/project.js";
import { findChipName, narrowScene } from "../../src/imagery/layers.js";
import { bandFile, geotiff, tileBounds } from "../support/images.js";
import { catchOpenError, open } from "./support.js";

const inFolder = (files, settings) => open(files, { args: ["chips"], ...settings });

function chipGrid(across, down, settings = () => ({})) {
  const files = {};
  for (let row = 0; row < down; row++) {
    for (let column = 0; column < across; column++) {
      files[`chips/${row}_${column}.tif`] = geotiff({ x: 8 * column, y: 8 * row, ...settings(column, row) });
    }
  }
  return files;
}

/** The furthest that a file's corner lies from `truth`, in pixels. */
async function worstShift(scenes, truth) {
  let worst = 0;
  for (const { grid, layers } of scenes) {
    const { fromLonLat } = await loadProjection(grid.crs);
    for (const { name, window } of layers[0].source.files) {
      const place = truth(name);
      const [x, y] = grid.crs.epsg === 3857 ? fromLonLat(...place) : place;
      const [u, v] = apply(grid.transform, window.x, window.y);
      worst = Math.max(worst, Math.abs((u - x) / grid.transform[0]), Math.abs((v - y) / grid.transform[4]));
    }
  }
  return worst;
}

describe("chips", () => {
  it("that touch are one scene, named after their folder", async () => {
    const { scene, names } = await inFolder(chipGrid(3, 2));
    expect(names).toEqual(["chips"]);
    expect(scene.grid).toMatchObject({ width: 24, height: 16, transform: [1, 0, 500000, 0, -1, 4000000] });
    expect(scene.chip).toEqual({ width: 8, height: 8 });
  });

  it("start the grid at the corner, wherever the first file lies", async () => {
    const { scene } = await inFolder({ "chips/a.tif": geotiff({ x: 8, y: 4 }), "chips/b.tif": geotiff() });
    expect(scene.grid.transform).toEqual([1, 0, 500000, 0, -1, 4000000]);
    expect(scene.layers[0].source.files.map(({ window: { x, y } }) => `${x},${y}`)).toEqual(["8,4", "0,0"]);
  });

  it("that are rotated alike are one scene", async () => {
    const turned = (along) =>
      geotiff({ transform: [0.8, 0.6, 500000 + 0.8 * along, 0.6, -0.8, 4000000 + 0.6 * along] });
    const { scenes } = await inFolder({ "chips/a.tif": turned(0), "chips/b.tif": turned(8) });
    expect(scenes.map(({ grid }) => [grid.width, grid.height])).toEqual([[16, 8]]);
  });

  it("are separate scenes, in path order, when apart or off the grid", async () => {
    const places = { a: 100, b: 0, c: 8.2, d: 108.5, e: 200, f: 208 };
    const files = Object.fromEntries(Object.entries(places).map(([name, x]) => [`chips/${name}.tif`, geotiff({ x })]));
    expect((await inFolder(files)).names).toEqual(["a", "chips", "d", "chips-2"]);
  });

  it("each stand alone with --per-chip", async () => {
    expect((await inFolder(chipGrid(2, 1), { perChip: true })).names).toEqual(["0_0", "0_1"]);
  });

  it("of two dates are two mosaics, even where the first date lacks one", async () => {
    const files = {};
    for (const year of [2024, 2025]) for (const x of [0, 8, 16]) files[`chips/${x}_${year}.tif`] = geotiff({ x });
    delete files["chips/16_2024.tif"];
    const { scenes } = await inFolder(files);
    expect(scenes.map(({ layers }) => layers[0].source.files.map(({ name }) => name))).toEqual([
      ["0_2024", "8_2024"],
      ["0_2025", "16_2025", "8_2025"],
    ]);
    expect(scenes.map(({ layers }) => layers[0].hiddenBy)).toEqual([undefined, undefined]);
  });

  it("with one name are told apart by their folders", async () => {
    const { names } = await inFolder({
      "chips/2024/a.tif": geotiff(),
      "chips/2025/a.tif": geotiff({ size: 4, pixel: 2 }),
    });
    expect(names).toEqual(["2024-a", "2025-a"]);
  });

  it.each([
    [8, 4326],
    [2000, 3857],
  ])("of %i rows of map tiles in degrees are one scene in EPSG:%i, with none misplaced", async (rows, epsg) => {
    const corner = (row) => tileBounds(1500, 800 + Number(row), rows > 8 ? 13 : 19);
    const files = chipGrid(1, rows, (_, row) => {
      const [west, south, east, north] = corner(row);
      return { epsg: 4326, transform: [(east - west) / 8, 0, west, 0, (south - north) / 8, north] };
    });
    const { scenes } = await inFolder(files);
    expect(scenes.map(({ grid }) => [grid.crs.epsg, grid.height])).toEqual([[epsg, 8 * rows]]);
    const truth = (name) => corner(name.split("_")[0]).filter((_, i) => i % 3 === 0);
    expect(await worstShift(scenes, truth)).toBeLessThan(0.01);
  });

  it("are split before a drift that fits no grid can misplace them", async () => {
    const south = (row) => 8 * row + 0.002 * row ** 2;
    const { scenes } = await inFolder(chipGrid(1, 50, (_, row) => ({ y: south(row) })));
    expect(scenes.length).toBeLessThan(5);
    expect(await worstShift(scenes, (name) => [500000, 4000000 - south(name.split("_")[0])])).toBeLessThanOrEqual(0.25);
  });

  it("of mixed types are widened, with a warning", async () => {
    const types = [{ value: 200 }, { type: "int16", value: -5 }, { type: "uint16", value: 60000 }];
    const { scene, readPixel, warnings } = await inFolder(chipGrid(3, 1, (column) => types[column]));
    expect([scene.layers[0].type, warnings.length]).toEqual(["float32", 1]);
    expect(await Promise.all([0, 8, 16].map(async (x) => (await readPixel(scene, x))[0]))).toEqual([200, -5, 60000]);
  });

  it("share the overviews that all of them have", async () => {
    const files = chipGrid(2, 1, (column) => ({ x: 2048 * column, width: 2048 }));
    files["chips/0_0.tif.ovr"] = geotiff({ width: 1024, height: 4, value: 7 });
    expect((await inFolder(files)).scene.layers[0].levels).toHaveLength(1);
    files["chips/0_1.tif.ovr"] = geotiff({ width: 1024, height: 4, value: 9 });
    const { scene, read } = await inFolder(files);
    const { data } = await read(scene.layers[0], { x: 1023, y: 3, width: 2, height: 1 }, 1);
    expect([scene.layers[0].levels[1].width, ...data]).toEqual([2048, 7, 7, 7, 9, 9, 9]);
  });
});

describe("where scenes overlap", () => {
  it("the first has the ground on which it has pixels", async () => {
    const collared = geotiff({ nodata: 0, value: (_, y) => (y < 4 ? 5 : 0) });
    const { scenes, read } = await open({ "a.tif": collared, "b.tif": geotiff({ x: 4, size: 4, pixel: 2 }) });
    const { data, mask } = await read(scenes[1].layers[0]);
    expect(mask.join("")).toBe("0011" + "0011" + "1111" + "1111");
    expect([data[0], data[6], scenes[0].layers[0].hiddenBy]).toEqual([0, 1, undefined]);
  });

  it("in different CRSs, no ground is read twice", async () => {
    const [utm33, utm34] = await Promise.all(
      [32633, 32634].map(async (epsg) => loadProjection((await open({ a: geotiff({ epsg }) })).scene.grid.crs)),
    );
    const [x, y] = utm34.fromLonLat(...utm33.toLonLat(770100, 3999900));
    const { scenes, read } = await open({
      "a.tif": geotiff({ size: 50, transform: [1, 0, 770150, 0, -1, 3999850] }),
      "b.tif": geotiff({ size: 200, epsg: 32634, transform: [1, 0, x, 0, -1, y] }),
    });
    const { mask } = await read(scenes[1].layers[0]);
    const hidden = Array.from(mask, (_, i) => {
      const [east, north] = utm33.fromLonLat(...utm34.toLonLat(x + (i % 200) + 0.5, y - Math.floor(i / 200) - 0.5));
      return east > 770150 && east < 770200 && north < 3999850 && north > 3999800 ? 0 : 1;
    });
    expect(hidden.filter((state) => state === 0).length).toBeCloseTo(2500, -1.5);
    expect(hidden.filter((state, i) => state !== mask[i]).length).toBeLessThan(2);
  });
});

describe("a file's place", () => {
  it("needs a CRS, which --src-crs gives", async () => {
    const files = { "scene.tif": geotiff({ epsg: 0 }) };
    expect(await catchOpenError(files)).toMatch(/scene\.tif.*--src-crs/);
    expect((await open(files, { srcCrs: "EPSG:32645" })).scene.grid.crs.epsg).toBe(32645);
  });

  it("follows --src-crs against the files' own, with one warning", async () => {
    const { scene, warnings } = await inFolder(chipGrid(2, 1), { srcCrs: "EPSG:32645" });
    expect([scene.grid.crs.epsg, warnings.length]).toEqual([32645, 1]);
  });

  it("needs pixels with an area", async () => {
    expect(await catchOpenError({ "flat.tif": geotiff({ transform: [1, 1, 5, 1, 1, 5] }) })).toMatch(
      /^imagery: flat\.tif/,
    );
  });
});

describe("narrowing", () => {
  it("keeps the files that a window touches, and names the chip under a pixel", async () => {
    const files = chipGrid(10, 10);
    delete files["chips/5_5.tif"];
    const { scene } = await inFolder(files);
    const narrowed = narrowScene(scene, { x: 8, y: 15, width: 9, height: 2 });
    expect(narrowed.layers[0].source.files.map(({ name }) => name)).toEqual(["1_1", "1_2", "2_1", "2_2"]);
    expect(narrowScene(scene, { x: 40, y: 40, width: 8, height: 8 })).toBeUndefined();
    expect([findChipName(scene, 16, 7.9), findChipName(scene, 44, 44)]).toEqual(["0_2", undefined]);
  });
});

describe("files that differ", () => {
  it("are one mosaic when they only spell their CRS differently", async () => {
    const lambert = "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=44 +lat_2=49 +x_0=700000 +y_0=6600000 +ellps=GRS80";
    const count = async (crs) => {
      const files = { "a.tif": geotiff({ epsg: 2154 }), "b.tif": geotiff({ x: 8, epsg: 0 }), "b.prj": crs };
      return (await open(files, { args: ["a.tif", "b.tif"] })).scenes.length;
    };
    expect([await count(lambert), await count(lambert.replace("700000", "700001"))]).toEqual([1, 2]);
  });

  it("fill each other's clouds, whatever the mask's resolution", async () => {
    const files = {};
    for (const [name, x, clouds] of [
      ["a", 0, [1, 3]],
      ["b", 4, [2]],
    ]) {
      files[`${name}_B04.tif`] = bandFile(x + 1, { x });
      files[`${name}_SCL.tif`] = bandFile((column) => (clouds.includes(column) ? 9 : 4), { x, size: 4, pixel: 2 });
    }
    const { scene, read } = await open(files, { wanted: ["B04"], mask: "scl:9" });
    const { data, mask } = await read(scene.layers[0], { x: 1, y: 3, width: 11, height: 1 });
    expect([data.join(""), mask.map(Boolean).join("")]).toEqual(["10011550055", "10011110011"]);
  });
});

describe("a datum with a shift for each region", () => {
  const at = (epsg, east, north) => geotiff({ epsg, x: east - 500000, y: 4000000 - north });

  // The places are pyproj's.
  it.each([
    ["Madrid", at(23030, 440000, 4470000), [-3.7080880437, 40.3765503492]],
    ["Edinburgh", at(23030, 500000, 6200000), [-3.0016063106, 55.9433818208]],
    ["Nairobi", at(21037, 277000, 9856000), [36.9967221453, -1.304715168]],
  ])("puts %s where PROJ does", async (_, file, place) => {
    const { grid } = (await open({ "a.tif": file })).scene;
    const found = (await loadProjection(grid.crs)).toLonLat(...apply(grid.transform, 0, 0));
    expect(found).toEqual(place.map((degrees) => expect.closeTo(degrees, 6)));
  });

  it("warns of imagery in several regions", async () => {
    const { warnings } = await open({ "a.tif": at(23030, 440000, 4470000), "b.tif": at(23030, 500000, 6200000) });
    expect(warnings).toEqual([expect.stringContaining("different shifts")]);
  });
});
