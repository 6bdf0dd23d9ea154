import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { float16Model } from "../support/float16.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { ROOT } from "../support/run.js";
import { areaIou, CHROMIUM, launch, runCliSync, serveFolders, visitPage } from "./support.js";

const WEB = join(ROOT, "dist/web");
/** Makes SwiftShader pass for a real GPU. */
const DISGUISE = 'Object.defineProperty(GPUAdapter.prototype, "info", { get: () => ({ vendor: "stand-in" }) });';

describe.skipIf(!CHROMIUM)("the browser's runtime", () => {
  const folder = makeSharedFolder({
    "blank.html": '<link rel="icon" href="data:,">',
    "scene.tif": squares(),
    "disguised.js": DISGUISE + readFileSync(join(WEB, "mlm-infer-worker.js"), "utf8"),
  });
  const halves = writeModel(join(folder, "halves"), { model: float16Model() });
  writeModel(join(folder, "floats"));
  let browser;
  let server;

  beforeAll(async () => {
    server = await serveFolders({ "/": folder, "/lib/": WEB });
    browser = await launch({ webgpu: true });
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  async function withLibrary(script) {
    const { page } = await visitPage(browser, `${server.url}/blank.html`);
    return page.evaluate(`import("/lib/mlm-infer.js").then(${script})`).finally(() => page.close());
  }

  it("runs a float16 model where there is a Float16Array", async () => {
    const { kind, found } = await withLibrary(async ({ infer }) => {
      const scene = await (await fetch("/scene.tif")).blob();
      return { kind: typeof Float16Array, found: await infer("/halves/item.json", scene) };
    });
    expect(kind).toBe("function");
    expect(areaIou(found, runCliSync(halves, join(folder, "scene.tif")))).toBeCloseTo(1, 3);
  });

  it("tries WebGPU against WebAssembly, and goes by the verdict that it keeps", async () => {
    const { verdict, providers } = await withLibrary(async ({ loadModel, setLocations }) => {
      setLocations({ worker: "/disguised.js", wasm: "/lib/mlm-infer-runtime.wasm" });
      await (await loadModel("/floats/item.json")).close();
      const cache = await caches.open("mlm-infer-verdicts");
      const [key] = await cache.keys();
      const verdict = await (await cache.match(key)).json();
      const providers = [];
      for (const outcome of ["slower", "faster"]) {
        await cache.put(key, Response.json({ ...verdict, outcome }));
        const model = await loadModel("/floats/item.json");
        providers.push(model.provider);
        await model.close();
      }
      return { verdict, providers };
    });
    expect(verdict.reason).toMatch(/^a trial tile took/);
    expect(providers).toEqual(["cpu", "webgpu"]);
  });
});
