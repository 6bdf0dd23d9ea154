// Starts the service, and calls it, for the load tests.
import { spawn } from "node:child_process";
import { get, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
export const PROBE_MS = 100;

export async function startService(item, ...flags) {
  const child = spawn(process.execPath, [CLI, "serve", item, "--port", "0", "--quiet", ...flags]);
  let said = "";
  const url = await new Promise((resolve, reject) => {
    child.on("close", () => reject(new Error(`The service stopped: ${said}`)));
    child.stderr.on("data", (chunk) => {
      said += chunk;
      const [, address] = /Listening on (\S+)\n/.exec(said) ?? [];
      if (address) resolve(address);
    });
  });
  return { url, child };
}

/** Clients share the cores with the service, so they use neither fetch nor stream consumers, which cost several times more. */
function answerTo(sent) {
  return new Promise((resolve) => {
    const fail = ({ message }) => resolve({ status: message });
    sent.on("error", fail).on("response", (answer) => {
      const chunks = [];
      answer.on("error", fail).on("data", (chunk) => chunks.push(chunk));
      answer.on("end", () => resolve({ status: answer.statusCode, bytes: Buffer.concat(chunks) }));
    });
  });
}

export function post(url, agent, { body, query = "", leave }) {
  const sent = request(url + query, { method: "POST", agent, headers: { "content-length": body.length } });
  const hangUp = () => setTimeout(() => sent.destroy(), 5);
  if (leave === "uploading") sent.write(body.subarray(0, body.length >> 1), hangUp);
  else sent.end(body, leave && hangUp);
  return answerTo(sent);
}

export async function readMetrics(url) {
  const lines = String((await answerTo(get(`${url}/metrics`))).bytes);
  const value = (name) => Number(new RegExp(`^${name} (.+)`, "m").exec(lines)[1]);
  return {
    memory: value("process_resident_memory_bytes"),
    cpu: value("process_cpu_seconds_total"),
    disk: value("mlm_infer_disk_bytes"),
    open: value("mlm_infer_predictions_running") + value("mlm_infer_predictions_waiting"),
  };
}

/** Asks for /health until stopped, and gives each delay in milliseconds: Infinity where it failed. */
export function watchHealth(url) {
  const delays = [];
  let watching = true;
  const watched = (async () => {
    while (watching) {
      const since = performance.now();
      const { status, bytes } = await answerTo(get(`${url}/health`));
      delays.push(status === 200 && JSON.parse(bytes).status === "ok" ? performance.now() - since : Infinity);
      await sleep(PROBE_MS);
    }
    return delays;
  })();
  return () => {
    watching = false;
    return watched;
  };
}

/** The highest value in each of `count` equal parts. */
export function findPeaks(values, count) {
  const cut = (i) => (i * values.length) / count;
  return Array.from({ length: count }, (_, i) => Math.max(...values.slice(cut(i), cut(i + 1))));
}
