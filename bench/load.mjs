// A bounded load test of the service, on loopback. Build first.
// Usage: node bench/load.mjs [--item buildings-v1] [--chips samples/chips] [--clients 32] [--requests 2000]
//   [--jobs 400] [--job-clients 8]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { Agent } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { loadJobs } from "./load-jobs.mjs";
import { CLI, findPeaks, PROBE_MS, post, readMetrics, startService, watchHealth } from "./service.mjs";

const SAMPLE_CHIPS = fileURLToPath(new URL("../samples/chips", import.meta.url));
const REPORT_CPU = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.cpuUsage())))';
const LEAST_RATIO = 0.8;
/** From the second quarter of the run to the last. */
const MOST_GROWTH = 1.1;
const PROBE_PATIENCE_MS = 2000;

/** What a client does wrong. Each must get a 4xx, but for those that leave. */
const FAULTS = [
  () => ({ body: Buffer.from("This is no image.") }),
  (chip) => ({ body: chip, leave: "uploading" }),
  (chip) => ({ body: chip.subarray(0, 100) }),
  (chip) => ({ body: chip, query: "&threshold=7" }),
  (chip) => ({ body: chip, leave: "waiting" }),
  () => ({ body: Buffer.from('{"imagery": ') }),
  () => ({ body: Buffer.from(JSON.stringify({ imagery: CLI })) }),
  (chip) => ({ body: chip.subarray(0, chip.length >> 1) }),
];

async function runCommand(item, folder) {
  const since = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_CPU, CLI, item, folder, "--per-chip", "--quiet"]);
  const [result, said, [status]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, "close")]);
  const seconds = (performance.now() - since) / 1000;
  if (status !== 0) throw new Error(`The command failed: ${said}`);
  const { user, system } = JSON.parse(said.trim().split("\n").at(-1));
  return { seconds, cpu: (user + system) / 1e6, result };
}

const withoutSource = (result) =>
  JSON.parse(result).features.map((feature) => ({ ...feature, properties: { ...feature.properties, source: "" } }));

/** Each chip's right answer, and the command's throughput over `count` chips with its start-up taken off. */
async function askCommand(item, paths, count) {
  const folder = mkdtempSync(join(tmpdir(), "mlm-infer-load-"));
  try {
    const alone = [];
    for (const path of paths) alone.push(await runCommand(item, path));
    const link = process.platform === "win32" ? copyFileSync : symlinkSync;
    for (let i = 0; i <= count; i++) link(paths[i % paths.length], join(folder, `chip-${i}.tif`));
    const all = await runCommand(item, folder);
    const past = (key) => all[key] - Math.min(...alone.map((run) => run[key]));
    const answers = alone.map(({ result }) => withoutSource(result));
    return { answers, secondsPerChip: past("seconds") / count, cpuPerChip: past("cpu") / count };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function loadTest({ item, chips: folder, clients, requests }) {
  const names = readdirSync(folder).filter((name) => /\.tiff?$/i.test(name));
  const paths = names.map((name) => join(folder, name));
  const chips = paths.map((path) => readFileSync(path));
  const good = requests - Math.floor(requests / 10);
  // Half before the service and half after, since a shared machine's speed drifts.
  const askHalf = () => askCommand(item, paths, Math.ceil(good / 2));
  const { answers, ...first } = await askHalf();

  const { url, child } = await startService(item);
  const agent = new Agent({ keepAlive: true });
  try {
    const [{ id }] = (await (await fetch(`${url}/v1/models`)).json()).models;
    const route = `${url}/v1/models/${encodeURIComponent(id)}/predict?per_chip=true`;
    const [wrong, samples, approved] = [[], [], []];

    async function send(n) {
      const chip = (n - Math.floor(n / 10)) % chips.length;
      const fault = n % 10 === 9 && FAULTS[Math.floor(n / 10) % FAULTS.length](chips[chip]);
      const { status, bytes } = await post(route, agent, fault || { body: chips[chip] });
      if (fault) {
        const isRefused = status >= 400 && status < 500 && JSON.parse(bytes).code;
        if (!fault.leave && !isRefused) wrong.push(`Bad request ${n} got ${status}.`);
      } else if (status !== 200) wrong.push(`Good request ${n} got ${status}.`);
      else if (approved[chip]?.equals(bytes) || isDeepStrictEqual(withoutSource(bytes), answers[chip])) {
        approved[chip] = bytes;
      } else wrong.push(`Good request ${n} got another answer than the command's.`);
      if (n % Math.ceil(requests / 40) === 0) samples.push(readMetrics(url));
    }

    const before = await readMetrics(url);
    const stopWatching = watchHealth(url);
    const since = performance.now();
    let next = 0;
    await Promise.all(
      Array.from({ length: clients }, async () => {
        while (next < requests) await send(next++);
      }),
    );
    const seconds = (performance.now() - since) / 1000;
    const delays = await stopWatching();
    const memory = (await Promise.all(samples)).map((sample) => sample.memory);
    let after = await readMetrics(url);
    for (let tries = 0; after.open > 0 && tries < 100; tries++)
      after = await sleep(PROBE_MS).then(() => readMetrics(url));
    const second = await askHalf();
    const mean = (key) => (first[key] + second[key]) / 2;
    return {
      wrong,
      features: answers.flat().length,
      leftOpen: after.open,
      slowestHealth: Math.max(...delays),
      memory: findPeaks(memory, 4),
      service: { chipsPerSecond: good / seconds, cpuPerChip: (after.cpu - before.cpu) / good },
      command: { chipsPerSecond: 1 / mean("secondsPerChip"), cpuPerChip: mean("cpuPerChip") },
    };
  } finally {
    agent.destroy();
    child.kill();
  }
}

const formatPeaks = (peaks) => `${peaks.map((bytes) => Math.round(bytes / 1e6)).join(", ")} MB`;

async function checkPredictions(settings) {
  const { clients, requests } = settings;
  const found = await loadTest(settings);
  const { wrong, leftOpen, slowestHealth, memory, service, command } = found;
  const ratio = service.chipsPerSecond / command.chipsPerSecond;
  const pace = (run) =>
    `${run.chipsPerSecond.toFixed(1)} chips/s, ${(1000 * run.cpuPerChip).toFixed(1)} ms of CPU a chip`;
  return [
    [
      wrong.length === 0,
      `${wrong.length} wrong answers to ${requests} requests of ${clients} clients ${wrong[0] ?? ""}`,
    ],
    [leftOpen === 0, `${leftOpen} predictions left open`],
    [slowestHealth < PROBE_PATIENCE_MS, `/health answered in at most ${slowestHealth.toFixed(0)} ms`],
    [memory[3] <= MOST_GROWTH * memory[1], `peak memory by quarter: ${formatPeaks(memory)}`],
    [
      ratio >= LEAST_RATIO,
      `${ratio.toFixed(2)} of the command's pace (service: ${pace(service)}; command: ${pace(command)})`,
    ],
  ];
}

async function checkJobs(settings) {
  const { wrong, counts, left, memory, slowestHealth, slowestPrediction, jobsPerSecond } = await loadJobs(settings);
  const ends = `${counts.done} done, ${counts.cancelled} cancelled, ${counts.outlived} held at the kill`;
  return [
    [
      wrong.length === 0,
      `${wrong.length} jobs wrong or lost (${ends}; ${jobsPerSecond.toFixed(1)} a second) ${wrong[0] ?? ""}`,
    ],
    [left === 0, `${left} bytes and folders left on disk`],
    [
      slowestHealth < PROBE_PATIENCE_MS,
      `among jobs, /health took at most ${slowestHealth.toFixed(0)} ms, and a prediction ${slowestPrediction.toFixed(0)} ms`,
    ],
    [memory[2] <= MOST_GROWTH * memory[1], `peak memory by third, after the kill: ${formatPeaks(memory)}`],
  ];
}

async function main() {
  const given = {
    item: "buildings-v1",
    chips: SAMPLE_CHIPS,
    clients: "32",
    requests: "2000",
    jobs: "400",
    "job-clients": "8",
  };
  const options = Object.entries(given).map(([name, value]) => [name, { type: "string", default: value }]);
  const { item, chips, ...counts } = parseArgs({ options: Object.fromEntries(options) }).values;
  const [clients, requests, jobs, jobClients] = ["clients", "requests", "jobs", "job-clients"].map((name) =>
    Number(counts[name]),
  );
  const subject = { item, chips: resolve(chips) };
  // Either part is left out by a count of 0.
  const checks = [
    ...(requests > 0 ? await checkPredictions({ ...subject, clients, requests }) : []),
    ...(jobs > 0 ? await checkJobs({ ...subject, clients: jobClients, jobs }) : []),
  ];
  for (const [passed, line] of checks) console.log(`${passed ? "ok  " : "FAIL"} ${line}`);
  process.exitCode = checks.every(([passed]) => passed) ? 0 : 1;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await main();
