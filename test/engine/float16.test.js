// From Node 24 on there is a Float16Array, which the runtime mishandles. CI runs this file there too.
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { infer } from "../../dist/index.js";
import { expectSuccess, startRedis } from "../cluster/support.js";
import { float16Model } from "../support/float16.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { program } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";

const folder = makeSharedFolder({ "scene.tif": squares() });
const scene = join(folder, "scene.tif");
const item = writeModel(join(folder, "halves"), { model: float16Model() });
const geometries = ({ features }) => features.map(({ geometry }) => geometry);
const run = async (...args) => geometries(JSON.parse((await expectSuccess(runCli(args))).stdout));

describe("a float16 model finds what a float32 one does", () => {
  let expected;
  beforeAll(async () => {
    expected = await run(writeModel(join(folder, "floats")), scene);
    expect(expected.length).toBeGreaterThan(0);
  });

  it("in the command", async () => {
    expect(await run(item, scene, "--batch-size", 2)).toEqual(expected);
  });

  it("in the library, and leaves the application its Float16Array", async () => {
    const before = globalThis.Float16Array;
    expect(geometries(await infer(item, scene))).toEqual(expected);
    expect(globalThis.Float16Array).toBe(before);
  });

  it.skipIf(!program("redis-server"))("on a queue's worker", async () => {
    const redis = await startRedis();
    redis.worker();
    expect(await run(item, scene, "--queue", redis.url)).toEqual(expected);
  });
});
