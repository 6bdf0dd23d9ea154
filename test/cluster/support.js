import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runCli, startCli } from "../support/run.js";
import { serve } from "../support/servers.js";
import { ANSWER_KINDS, blobs, KINDS } from "./kinds.js";

export const SCENE = geotiff({ size: 512, tile: 64, value: blobs });

export const waitUntil = (condition) => expect.poll(condition, { timeout: 100_000, interval: 10 }).toBeTruthy();

/** Starts the command, and ends it with the test. `waitForStderr` waits for words on standard error. */
export function startTestCli(args, settings) {
  const started = startCli(args, settings);
  const kill = (signal = "SIGKILL") => {
    started.child.kill(signal);
    return started.done;
  };
  onTestFinished(() => kill());
  const waitForStderr = (words) =>
    expect.poll(() => started.printed.stderr, { timeout: 100_000, interval: 10 }).toContain(words);
  return { ...started, kill, waitForStderr };
}

export async function expectSuccess(done) {
  const ended = await done;
  expect(ended.status, ended.stderr).toBe(0);
  return ended;
}

/**
 * Serves the scene, and can hold back or refuse its pixels, which stops a process in the middle of a block for as
 * long as a test likes. Planning reads only the file's two ends, which are always served.
 */
async function serveGatedScene() {
  const gate = { allowance: Infinity, refusal: undefined, held: [], requests: 0 };
  const { origin } = await serve((request, response) => {
    const [startTestCli, last] = /bytes=(\d+)-(\d+)/.exec(request.headers.range)?.slice(1).map(Number) ?? [];
    if (!request.url.split("?")[0].endsWith("/scene.tif")) return response.writeHead(404).end();
    const body = SCENE.subarray(startTestCli, last + 1);
    const range = `bytes ${startTestCli}-${startTestCli + body.length - 1}/${SCENE.length}`;
    const send = () => response.writeHead(206, { "content-range": range, etag: gate.etag ?? '"1"' }).end(body);
    if (startTestCli === 0 || startTestCli >= 512 * 512 * 3) return send();
    gate.requests++;
    gate.lastHeaders = request.headers;
    if (gate.refusal) return response.writeHead(gate.refusal).end();
    if (gate.allowance-- > 0) return send();
    gate.held.push(send);
  });
  function allow(allowance = Infinity) {
    const held = gate.held.splice(0);
    gate.allowance = allowance;
    for (const send of held) send();
  }
  return Object.assign(gate, { url: `${origin}/scene.tif`, allow });
}

const digests = new Map();

/** A folder with a model of this kind and a scene, on disk or behind a gate. */
export async function makeJob(kind, { gated = false } = {}) {
  const { settings, outputs, files, flags = [], write = writeModel } = KINDS[kind] ?? ANSWER_KINDS[kind];
  const cwd = makeFolder({ "scene.tif": SCENE, ...files });
  write(cwd, settings);
  const gate = gated ? await serveGatedScene() : undefined;
  const toArgs = (imagery, stem) => [
    ...["item.json", imagery, "--threads", 1, ...flags],
    ...outputs.flatMap((extension) => ["-o", stem + extension]),
  ];
  const hashOutputs = (stem) =>
    outputs.map((extension) =>
      createHash("sha256")
        .update(readFileSync(join(cwd, stem + extension)))
        .digest("hex"),
    );
  const partial = join(cwd, `out${outputs[0]}.partial`);
  const job = {
    cwd,
    gate,
    partial,
    imagery: gate?.url ?? "scene.tif",
    args: () => toArgs(job.imagery, "out"),
    start: (flags, env) => startTestCli([...job.args(), ...flags], { cwd, env }),
    run: (...flags) => job.start(flags).done,
    /** The files of the finished blocks. */
    kept: () =>
      existsSync(join(partial, "blocks-0"))
        ? readdirSync(join(partial, "blocks-0"))
            .filter((name) => name.endsWith(".block"))
            .map((name) => join(partial, "blocks-0", name))
        : [],
    /** Checks that the outputs have a plain run's bytes, and that nothing else is left. */
    async expectPlainResult() {
      if (!digests.has(kind)) {
        const { stdout } = await expectSuccess(runCli([...toArgs("scene.tif", "plain"), "--json"], { cwd }));
        if (kind !== "rasters") expect(JSON.parse(stdout).features).toBeGreaterThan(20);
        digests.set(kind, hashOutputs("plain"));
      }
      expect(hashOutputs("out")).toEqual(digests.get(kind));
      expect(readdirSync(cwd).filter((name) => /partial|^\.mlm/.test(name))).toEqual([]);
    },
  };
  return job;
}

async function findFreePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A real Redis for one test. REDIS_SERVER names another program, such as valkey-server. */
export async function startRedis(password = "hunter2") {
  const [port, dir] = [await findFreePort(), makeFolder()];
  let server;
  let closed;
  async function launch() {
    const args = ["--port", port, "--bind", "127.0.0.1", "--dir", dir, "--save", "", "--requirepass", password];
    server = spawn(process.env.REDIS_SERVER ?? "redis-server", args.map(String));
    closed = once(server, "close");
    let log = "";
    server.stdout.on("data", (text) => {
      log += text;
    });
    await waitUntil(() => /ready to accept/i.test(log));
  }
  async function stop() {
    server.kill("SIGKILL");
    await closed;
  }
  await launch();
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const client = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => {
    client.disconnect();
    return stop();
  });
  return {
    url,
    port,
    client,
    launch,
    stop,
    worker: (flags = [], env) =>
      startTestCli(["worker", "--queue", url, "--threads", 1, "--lease", 4, ...flags], { env }),
    waitUntilEmpty: () => expect.poll(() => client.keys("*"), { timeout: 30_000 }).toEqual([]),
  };
}
