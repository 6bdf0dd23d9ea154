import { writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { beforeAll, describe, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";

const folder = makeSharedFolder();

const check = (...args) =>
  runCli(["check", "--threads", 1, ...args], { cwd: folder, env: { MLM_INFER_CACHE: join(folder, "cache") } });

const SCENE = ["scene.png", "--src-crs", "EPSG:32633"];

beforeAll(async () => {
  await sharp({ create: { width: 192, height: 128, channels: 3, background: "white" } }).toFile(
    join(folder, "scene.png"),
  );
  writeFileSync(join(folder, "scene.pgw"), "1\n0\n0\n-1\n500000.5\n4999999.5\n");
});

describe("mlm-infer check", () => {
  it("passes a sound item, and tells the plan with its tile count", async () => {
    const { status, stdout } = await check(writeModel(join(folder, "sound")), ...SCENE, "--overlap", "0");
    expect(stdout).toMatch(/takes: red, green, blue.*x \/ 255.*6 tiles.*It can run: no problems/s);
    expect(status).toBe(0);
  });

  it("tells the faults of the item, the model and the imagery at once, and shows no token", async () => {
    const item = writeModel(join(folder, "faulty"), {
      bands: ["B08", "B11", "B12", "B04", "B03"],
      input: { value_scaling: null, pre_processing_function: { format: "python", expression: "lab:prepare" } },
      asset: { href: "http://127.0.0.1/model.onnx?token=SECRET" },
      properties: { "mlm:hyperparameters": { "inference.iou": 2 } },
    });
    const { status, stdout } = await check(item, ...SCENE, "--offline", "--json");
    const { problems, ...facts } = JSON.parse(stdout);
    expect(facts).toMatchObject({
      runnable: false,
      model: "http://127.0.0.1/model.onnx?token=***",
      classes: ["background", "bright"],
    });
    expect(problems.filter(({ level }) => level === "error").map(({ where }) => where)).toEqual([
      "properties.mlm:hyperparameters.inference.iou",
      "assets.model.href",
      "scaling",
      "imagery",
    ]);
    expect(stdout).not.toContain("SECRET");
    expect(status).toBe(2);
  });

  it("answers in JSON for a file that is not there", async () => {
    const { status, stdout } = await check("missing.json", "--json");
    expect(JSON.parse(stdout)).toMatchObject({
      runnable: false,
      model: null,
      bands: [],
      problems: [{ level: "error" }],
    });
    expect(status).toBe(2);
  });
});
