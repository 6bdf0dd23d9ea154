import { describe, expect, it } from "vitest";
import { AS_IS, makeModel, makeRow, run } from "./support.js";

const calc = (name, expression, format = "gdal-calc") => ({ name, format, expression });

async function resultOf(bands, { task = "regression", ...output } = {}) {
  const model = makeModel(2, AS_IS, { task, output: { bands, ...output } });
  const { raster, schema, warnings } = await run(model, makeRow([[15, 5]]), {}, { raster: true });
  return { values: [...raster], names: schema.raster.bands, warnings };
}

describe("an output band's expression", () => {
  it.each([
    ["A alone, its own value", ["low", calc("high", "A * 100")], [15, 500]],
    ["letters that count through the bands", [calc("sum", "A + B"), "high"], [20, 5]],
    ["the bands' names", [calc("low", "low * 2", "rio-calc"), calc("high", "high - low")], [30, -10]],
    ["the others, as a band more", ["nir", "red", calc("ndvi", "(nir - red) / (nir + red)")], [15, 5, 0.5]],
  ])("is run on %s", async (_form, bands, values) => {
    expect(await resultOf(bands)).toEqual({ values, names: bands.map((band) => band.name ?? band), warnings: [] });
  });

  it("comes after the post-processing function", async () => {
    const post_processing_function = { format: "gdal-calc", expression: "A + 1" };
    expect((await resultOf([calc("a", "A * 100"), "b"], { post_processing_function })).values).toEqual([1600, 6]);
  });

  it.each([
    ["is code", [calc("a", "lab.bands:scale", "python"), "b"]],
    ["names no band of the output", [calc("a", "A * slope"), "b"]],
    ["is in a list too short", [calc("a", "A * 100")]],
    ["is in a list too long", [calc("a", "A * 100"), "b", "c"]],
  ])("is left out with a warning when it %s", async (_fault, bands) => {
    expect(await resultOf(bands)).toMatchObject({ values: [15, 5], warnings: [expect.stringContaining("not run")] });
  });

  it("gets a warning for any other task", async () => {
    const { warnings } = await resultOf(["a", calc("b", "A * 100")], { task: "semantic-segmentation" });
    expect(warnings).toEqual([expect.stringContaining('"A * 100" is not run')]);
  });
});
