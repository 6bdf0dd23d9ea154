import { rmSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { readNpy } from "../../src/publish/npy.js";
import { encodeNpy, makeNoise } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { identityModel, onnx, writeModel } from "../support/onnx.js";
import { catchError } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { init, runItemTest } from "./support.js";

const PLANE = 64 * 64;
const interleaved = Uint8Array.from(makeNoise(3 * PLANE));
const planar = Float32Array.from(interleaved, (_, i) => interleaved[3 * (i % PLANE) + Math.floor(i / PLANE)]);
const scaled = planar.map((value) => value / 100);
const picture = (format, side = 64) =>
  sharp(interleaved, { raw: { width: 64, height: 64, channels: 3 } })
    .resize(side, side, { kernel: "nearest" })
    .toFormat(format, { compression: "deflate" })
    .toBuffer();

/** The item of a model that gives back its input divided by 100. */
async function recorded({
  inputs = { "x.npy": encodeNpy(planar, [3, 64, 64]) },
  output = encodeNpy(scaled, [1, 3, 64, 64]),
  model = identityModel(),
  ...wishes
} = {}) {
  const folder = makeFolder({ "m.onnx": model, ...inputs, "y.npy": output });
  const testImages = Object.keys(inputs).map((name) => join(folder, name));
  const all = {
    task: "regression",
    options: { divideBy: 100, resolution: 10 },
    testImages,
    testOutputs: [join(folder, "y.npy")],
  };
  return (await init(folder, "m.onnx", { ...all, ...wishes })).path;
}
const outcome = async (settings, options) => (await runItemTest(await recorded(settings), options)).outputs[0];

describe("a test input", () => {
  it.each([
    ["x.png", () => picture("png")],
    ["x.tif", () => picture("tiff")],
    ["bands-last.npy", () => encodeNpy(interleaved, [64, 64, 3], "|u1")],
    ["batch.npy", () => encodeNpy(planar, [1, 3, 64, 64])],
  ])("may be %s, with no place on the ground", async (name, make) => {
    expect(await outcome({ inputs: { [name]: await make() } }, { tolerance: 1e-6 })).toMatchObject({ passed: true });
  });

  it("is resized as the item says, and refused when it does not say", async () => {
    const inputs = { "x.png": await picture("png", 128) };
    expect((await outcome({ inputs, resize: "area" })).passed).toBe(true);
    expect((await catchError(outcome({ inputs }))).message).toMatch(/128 by 128 px, and the model takes 64 by 64/);
  });

  it("keeps its own size where the graph leaves that free", async () => {
    const [input, output] = [planar, scaled].map((data) => encodeNpy(data, [3, 32, 128]));
    expect((await outcome({ model: identityModel({ size: "free" }), inputs: { "x.npy": input }, output })).passed).toBe(
      true,
    );
  });

  it.each(["png", "npy"])("may be a %s for each date", async (kind) => {
    const tensor = (name) => ({ name, shape: [1, 3, 64, 64] });
    const model = onnx({
      inputs: ["before", "after"].map(tensor),
      outputs: [tensor("y")],
      nodes: [["Sub", ["after", "before"], "y"]],
    });
    const grey = sharp({ create: { width: 64, height: 64, channels: 3, background: "#646464" } });
    const [before, after] =
      kind === "png"
        ? [await grey.png().toBuffer(), await picture("png")]
        : [planar.map(() => 100), planar].map((data) => encodeNpy(data, [3, 64, 64]));
    const output = encodeNpy(
      scaled.map((value) => value - 1),
      [3, 64, 64],
    );
    expect((await outcome({ model, inputs: { [`a.${kind}`]: before, [`b.${kind}`]: after }, output })).passed).toBe(
      true,
    );
  });

  it("must have the model's bands", async () => {
    const inputs = { "x.npy": encodeNpy(planar, [2, 96, 64]) };
    expect((await catchError(outcome({ inputs }))).message).toBe(
      "x.npy is [2, 96, 64]; expected one image of 3 bands.",
    );
  });
});

describe("a mismatch", () => {
  const changed = (change, shape = [3, 64, 64]) => ({ output: encodeNpy(scaled.map(change), shape) });

  it.each([
    ["another scaling", changed((value) => value / 2.55), /divided by 255 and no more/],
    [
      "another band order",
      changed((_, i) => scaled[(i % PLANE) + PLANE * (2 - Math.floor(i / PLANE))]),
      /reverse order/,
    ],
    ["an activation", changed((value) => 1 / (1 + Math.exp(-value))), /after a sigmoid/],
    ["rounding", changed((value) => value + 0.001), /--tolerance 0.002/],
    ["a NaN", changed((value, i) => (i === 5 ? Number.NaN : value)), /Only a few values/],
    ["transposing", changed((value) => value, [64, 64, 3]), /another order/],
    ["anything else", changed((value) => value * value), /value_scaling and band order/],
  ])("from %s is put down to that", async (_, settings, hint) => {
    expect(await outcome(settings)).toMatchObject({ passed: false, hint: expect.stringMatching(hint) });
  });

  it("is judged by the user's tolerance, or else the item's", async () => {
    const path = await recorded({ ...changed((value) => value + 0.01), tolerance: 0.02 });
    expect((await runItemTest(path)).passed).toBe(true);
    expect((await runItemTest(path, { tolerance: 0.005 })).passed).toBe(false);
  });

  it("ends the command with status 2, and says where it is", { timeout: 30_000 }, async () => {
    const path = await recorded(changed((value, i) => (i === PLANE + 64 * 2 + 3 ? value + 1 : value)));
    const { status, stdout } = await runCli(["test", path]);
    expect(status).toBe(2);
    expect(stdout).toMatch(/largest difference 1.00e\+0 at \[1, 2, 3\]/);
  });
});

it("says how to record a test when the item has none, and which file is gone", async () => {
  expect((await catchError(runItemTest(writeModel(makeFolder())))).hint).toMatch(/--test-image/);
  const path = await recorded();
  rmSync(join(path, "../y.npy"));
  expect((await catchError(runItemTest(path))).message).toMatch(/test file .*y\.npy was not found/);
});

describe("a .npy file", () => {
  it("is read in Fortran order and big-endian", () => {
    const bytes = encodeNpy(Uint8Array.of(0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 255, 250), [2, 3], ">i2", true);
    expect(readNpy(bytes, "x")).toEqual({ shape: [2, 3], data: Float32Array.of(1, 2, 3, 4, 5, -6) });
  });

  it.each([
    [encodeNpy(new Uint8Array(8), [1], "|O"), /pickled/],
    [encodeNpy(new Uint8Array(8), [1], "<c8"), /type "<c8"/],
    [encodeNpy(new Uint8Array(8), [1e9, 1e9]), /cut short/],
    [encodeNpy(new Uint8Array(8), [-1]), /shape \[-1\]/],
    [Buffer.from("PK\x03\x04 an archive"), /not a .npy/],
  ])("is refused when it is not a whole array of numbers (%#)", (bytes, message) => {
    expect(() => readNpy(bytes, "x")).toThrow(message);
  });
});
