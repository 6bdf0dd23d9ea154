import { request } from "node:http";
import { expect } from "vitest";
import { eventually } from "../support/outcomes.js";
import { startCli } from "../support/run.js";

/** Starts the built service on a free port. */
export async function startService(args, settings) {
  const { child, printed, done } = startCli(["serve", ...args, "--port", 0, "--threads", 1], settings);
  const url = await new Promise((resolve, reject) => {
    child.stderr.on("data", () => {
      const [, address] = /Listening on (\S+)\n/.exec(printed.stderr) ?? [];
      if (address) resolve(address);
    });
    done.then(({ stderr }) => reject(new Error(stderr)));
  });
  const get = (path, init) => fetch(url + path, init);
  const post = (path, body, init) =>
    get(path, {
      method: "POST",
      body: body instanceof Uint8Array || body instanceof FormData ? body : JSON.stringify(body),
      ...init,
    });
  return {
    url,
    child,
    printed,
    done,
    get,
    post,
    predict: (body, query = "", init = {}) => post(`/v1/models/bright/predict${query}`, body, init),
    /** Gives the job's path. */
    async submit(body, query = "", init = {}) {
      const answer = await post(`/v1/models/bright/jobs${query}`, body, init);
      expect(answer.status, await answer.text()).toBe(202);
      return answer.headers.get("location");
    },
    /** Gives a job once it has this status, or has ended with another. */
    awaitJob: (path, wanted, init) =>
      eventually(async () => {
        const job = await (await get(path, init)).json();
        expect(job.status === wanted || job.ended !== undefined, JSON.stringify(job)).toBe(true);
        return job;
      }),
    download: async (path) => Buffer.from(await (await get(path)).arrayBuffer()),
    async metric(name) {
      const lines = (await (await get("/metrics")).text()).split("\n");
      return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length));
    },
    /** A request as it is written: `fetch` would tidy its path and headers. */
    raw: (path, options, onResponse) => request(url, { path, agent: false, ...options }, onResponse),
    stop() {
      child.kill("SIGKILL");
      return done;
    },
  };
}

/** Each part is `[field, text]` or `[field, bytes, name]`. */
export function makeForm(...parts) {
  const form = new FormData();
  for (const [field, value, name] of parts) {
    if (name === undefined) form.append(field, value);
    else form.append(field, new Blob([value]), name);
  }
  return form;
}

/** An answer's status, with the fields of its JSON. */
export async function readAnswer(answer) {
  const response = await answer;
  return { status: response.status, ...(await response.json()) };
}
