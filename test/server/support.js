import { request } from "node:http";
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
    get(path, { method: "POST", body: body instanceof Uint8Array ? body : JSON.stringify(body), ...init });
  return {
    url,
    child,
    printed,
    done,
    get,
    post,
    predict: (body, query = "", init = {}) => post(`/v1/models/bright/predict${query}`, body, init),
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

/** An answer's status, with the fields of its JSON. */
export async function readAnswer(answer) {
  const response = await answer;
  return { status: response.status, ...(await response.json()) };
}
