// The load test's second part: jobs of each kind of body, with cancels, predictions among them, and a kill.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, parse } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { CLI, findPeaks, readMetrics, startService, watchHealth } from "./service.mjs";

const FORMATS = ["geojson", "tif"];
const POLL_MS = 50;
const CANCEL_EVERY = 5;
const PREDICT_EVERY = 4;
/** The share of the jobs that has been sent when the service is killed. */
const KILL_AT = 0.25;

/** The bytes that the command writes in each format, with the scenes' rasters end to end. */
async function askCommand(item, imagery, parent) {
  const folder = mkdtempSync(join(parent, "expected-"));
  const outputs = ["result.geojson", "result-{name}.tif"].flatMap((name) => ["-o", join(folder, name)]);
  await promisify(execFile)(process.execPath, [CLI, item, ...imagery, ...outputs]);
  const names = readdirSync(folder).sort();
  const read = (format) =>
    names.filter((name) => name.endsWith(format)).map((name) => readFileSync(join(folder, name)));
  return FORMATS.map((format) => Buffer.concat(read(format)));
}

function toForm(paths) {
  const form = new FormData();
  for (const path of paths)
    form.append("imagery", new Blob([readFileSync(path)]), `${basename(join(path, ".."))}/${basename(path)}`);
  return form;
}

/** Each body that is sent, with its right answer. A bare upload is called "imagery". */
async function listCases(item, chips, folder) {
  const paths = readdirSync(chips)
    .filter((name) => /\.tiff?$/i.test(name))
    .map((name) => join(chips, name));
  const all = await askCommand(item, [chips], folder);
  const cases = [toForm(paths), JSON.stringify({ imagery: chips })].map((body) => ({ body, expected: all }));
  for (const path of paths) {
    const [features, raster] = await askCommand(item, [path], folder);
    const renamed = String(features).replaceAll(`"source":"${parse(path).name}"`, '"source":"imagery"');
    cases.push({ body: readFileSync(path), expected: [Buffer.from(renamed), raster] });
  }
  return cases;
}

export async function loadJobs({ item, chips, clients, jobs }) {
  const folder = mkdtempSync(join(tmpdir(), "mlm-infer-load-"));
  const launch = () => startService(item, "--jobs-dir", join(folder, "jobs"), "--allow-dir", chips);
  let service;
  try {
    const cases = await listCases(item, chips, folder);
    service = await launch();
    const [{ id }] = (await (await fetch(`${service.url}/v1/models`)).json()).models;
    const model = `/v1/models/${encodeURIComponent(id)}`;
    const [wrong, memory, predictions] = [[], [], []];
    const counts = { done: 0, cancelled: 0, outlived: 0 };
    const [held, deleted] = [new Set(), []];
    let [restart, stopWatching] = [];

    /** What the kill cuts off is sent again, as a client would. Any other failure ends the test. */
    async function call(path, init) {
      const asked = service;
      try {
        const answer = await fetch(asked.url + path, init);
        return { status: answer.status, bytes: Buffer.from(await answer.arrayBuffer()) };
      } catch (error) {
        if (!asked.child.killed) throw error;
        await restart;
        return { ...(await call(path, init)), isRepeat: true };
      }
    }

    async function kill() {
      counts.outlived = held.size;
      service.child.kill("SIGKILL");
      await once(service.child, "close");
      service = await launch();
      stopWatching = watchHealth(service.url);
    }

    async function checkResults(n, path, expected) {
      let job = {};
      for (; !job.ended && !job.error; await sleep(POLL_MS)) job = JSON.parse((await call(path)).bytes);
      if (job.status !== "done") return wrong.push(`Job ${n} ended so: ${job.error}`);
      for (const [i, format] of FORMATS.entries()) {
        const answers = await Promise.all(
          job.files.filter(({ path }) => path.endsWith(format)).map(({ path }) => call(path)),
        );
        const bytes = Buffer.concat(answers.map(({ bytes }) => bytes));
        if (!bytes.equals(expected[i])) wrong.push(`Job ${n} gave another ${format} than the command.`);
      }
      counts.done++;
    }

    /** A job whose 202 the kill cut off is on disk, and its id is lost. At most this many are. */
    let unclaimed = 0;
    async function runJob(n) {
      const { body, expected } = cases[n % cases.length];
      const sent = await call(`${model}/jobs?formats=${FORMATS}`, { method: "POST", body });
      if (sent.isRepeat) unclaimed++;
      if (sent.status !== 202) return wrong.push(`Job ${n} got ${sent.status}.`);
      const path = `/v1/jobs/${JSON.parse(sent.bytes).id}`;
      held.add(path);
      if (n === Math.floor(jobs * KILL_AT)) restart = kill();
      // Some are cancelled as they wait, and some as they run.
      if (n % CANCEL_EVERY === CANCEL_EVERY - 1) await sleep((n * 37) % 400);
      else await checkResults(n, path, expected);
      const { status, bytes, isRepeat } = await call(path, { method: "DELETE" });
      if (status !== 200 && !isRepeat) wrong.push(`The DELETE of job ${n} got ${status}.`);
      if (JSON.parse(bytes).status === "cancelled") counts.cancelled++;
      held.delete(path);
      deleted.push(path);
    }

    async function predict(n) {
      const { body, expected } = cases[n % cases.length];
      const since = performance.now();
      const { bytes, isRepeat } = await call(`${model}/predict`, { method: "POST", body });
      if (!isRepeat) predictions.push(performance.now() - since);
      if (!bytes.equals(expected[0])) wrong.push(`Prediction ${n} got another answer than the command's.`);
    }

    const since = performance.now();
    let next = 0;
    async function runClient() {
      while (next < jobs) {
        const n = next++;
        await Promise.all([runJob(n), n % PREDICT_EVERY === 0 && predict(n / PREDICT_EVERY)]);
        if (stopWatching) memory.push((await readMetrics(service.url)).memory);
      }
    }
    await Promise.all(Array.from({ length: clients }, runClient));
    const seconds = (performance.now() - since) / 1000;
    await restart;
    const delays = await stopWatching();
    for (const path of deleted) if ((await call(path)).status !== 404) wrong.push(`${path} outlived its DELETE.`);

    const folders = readdirSync(join(folder, "jobs")).filter((name) => !name.startsWith(".")).length;
    return {
      wrong,
      counts,
      left: folders > 0 ? Math.max(0, folders - unclaimed) : (await readMetrics(service.url)).disk,
      memory: findPeaks(memory, 3),
      slowestHealth: Math.max(...delays),
      slowestPrediction: Math.max(...predictions),
      jobsPerSecond: jobs / seconds,
    };
  } finally {
    if (service?.child.kill()) await once(service.child, "close");
    rmSync(folder, { recursive: true });
  }
}
