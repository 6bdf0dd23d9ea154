import { describe, expect, it } from "vitest";
import { parseFlags } from "../../src/demo/options/flags.js";
import { parseOptions } from "../../src/options.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";

/** Holds the scene's two western squares, or its two eastern ones. */
const strip = (west, east) => ({
  type: "Polygon",
  // biome-ignore format: one ring
  coordinates: [[[west, 36.14], [east, 36.14], [east, 36.15], [west, 36.15], [west, 36.14]]],
});

const cwd = makeSharedFolder({
  "scene.tif": squares(),
  "2024/scene.tif": squares(),
  "west.geojson": JSON.stringify(strip(14.999, 15.0003)),
  "east.geojson": JSON.stringify(strip(15.0003, 15.001)),
  "point.geojson": JSON.stringify({ type: "Point", coordinates: [15, 36.1] }),
});
writeModel(cwd, { classes: ["dark", "bright"] });

async function run(...words) {
  const { status, stdout, stderr } = await runCli(["item.json", ...words, "--quiet"], { cwd });
  const features = status === 0 ? JSON.parse(stdout).features : [];
  return { status, stderr, count: features.length, features };
}
const bright = (...words) => run("scene.tif", "--classes", "bright", ...words);

describe("a repeated flag", () => {
  it("adds up for --classes, --aoi and --exclude", async () => {
    expect(await bright()).toMatchObject({ count: 4 });
    expect(await bright("--classes", "dark")).toMatchObject({ count: 5, stderr: "" });
    expect(await bright("--aoi", "west.geojson")).toMatchObject({ count: 2 });
    expect(await bright("--aoi", "west.geojson", "--aoi", "east.geojson")).toMatchObject({ count: 4, stderr: "" });
    const excluded = await bright("--exclude", "west.geojson", "--exclude", "east.geojson");
    expect(excluded).toMatchObject({ status: 0, count: 0, stderr: "" });
  });

  it("does not hide an --aoi file that has no polygon", async () => {
    const { status, stderr } = await bright("--aoi", "west.geojson", "--aoi", "point.geojson");
    expect([status, stderr]).toEqual([2, expect.stringContaining("point.geojson has only lines or points")]);
  });

  it("otherwise takes its last value, with one warning", async () => {
    const { count, stderr } = await bright("--min-area", "500", "--min-area=100", "--min-area", "1", "--tta", "--tta");
    expect([count, stderr]).toEqual([4, expect.stringMatching(/^warning: --min-area is given more than once.*\n$/)]);
  });

  it("is warned of in every command, without its value", async () => {
    const { stderr } = await runCli(["serve", "none.json", "--token", "SECRET1", "--token", "SECRET2"], { cwd });
    expect(stderr).toContain("warning: --token is given more than once");
    expect(stderr).not.toContain("SECRET");
  });

  it("is read in the page as on the command line", () => {
    const warnings = [];
    const options = parseFlags("--classes a --classes b,c --grow 1 --grow 2", (message) => warnings.push(message));
    expect(options).toEqual({ classes: ["a", "b", "c"], grow: 2 });
    expect(warnings).toEqual([expect.stringContaining("--grow")]);
  });
});

describe("a list of numbers", () => {
  it.each([
    [["14.999,36.14,15.0003,36.15"]],
    [["14.999 36.14 15.0003 36.15"]],
    [["-14.999", "36.14", "15.0003", "36.15"]],
    [["14.999,", "36.14,", "15.0003,", "36.15"]],
  ])("may be typed as %j", async (words) => {
    expect(await bright("--bbox", ...words)).toMatchObject({ status: 0, count: 2 });
  });

  it("ends before imagery that is named by a number", async () => {
    expect(await run("--bands", "1", "2", "3", "2024")).toMatchObject({ status: 0, count: 5 });
  });

  it("has no empty entry, and a list of names keeps its spaces", () => {
    expect(() => parseOptions({ bands: "1,,2" }, "owner")).toThrow(/expected band numbers/);
    expect(parseOptions({ classes: "bare soil, tree", mask: "band 4:3 8 9" }, "owner")).toEqual({
      classes: ["bare soil", "tree"],
      mask: "band 4:3,8,9",
    });
  });
});

describe("a choice", () => {
  it("may be in any case", async () => {
    const given = { provider: "CPU", resolution: "Native", boxLayout: "YOLOv8", tta: "True" };
    expect(Object.values(parseOptions(given, "owner"))).toEqual(["cpu", "native", "yolov8", true]);
    const { stdout } = await runCli(["init", "item.json", "--resize", "Cubic"], { cwd });
    expect(stdout).toContain("interpolation-cubic");
  });
});
