import { spawn } from "node:child_process";
import { describe, expect, it, onTestFinished } from "vitest";
import { makeFolder } from "../support/folders.js";
import { program } from "../support/needs.js";
import { BRIGHT, CAN_CAP, makeJobFolder, runCapped } from "./support.js";

const rclone = program("rclone");
const KEYS = { AWS_ACCESS_KEY_ID: "tester", AWS_SECRET_ACCESS_KEY: "not-a-real-secret" };

/** Gives the variables that lead to a bucket with these files, and to none of the machine's own settings. */
function startBucket(files) {
  const folder = makeFolder(files);
  const flags = ["--addr", "127.0.0.1:0", "--config", "", "--auth-key", Object.values(KEYS).join()];
  const server = spawn(rclone, ["serve", "s3", folder, ...flags], { env: {} });
  onTestFinished(() => server.kill());
  const absent = `${folder}/absent`;
  const inherited = Object.keys(process.env).filter((name) => name.startsWith("AWS_"));
  const env = { ...Object.fromEntries(inherited.map((name) => [name, undefined])), ...KEYS };
  let log = "";
  return new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error(log)));
    server.stderr.on("data", (text) => {
      log += text;
      const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(log) ?? [];
      if (url) resolve({ ...env, AWS_ENDPOINT_URL: url, AWS_CONFIG_FILE: absent, AWS_SHARED_CREDENTIALS_FILE: absent });
    });
  });
}

describe.skipIf(!rclone || !CAN_CAP)("imagery in a bucket", () => {
  it("gives the features of the local file, and names a wrong key without showing it", async () => {
    const scene = JSON.stringify({ type: "Feature", id: "scene", assets: { visual: { href: "./scene.tif" } } });
    const env = await startBucket({ "bucket/a b/scene.tif": BRIGHT, "bucket/a b/scene.json": scene });
    const cwd = makeJobFolder();
    const { stdout } = await runCapped(cwd, ["item.json", "scene.tif"]);
    for (const name of ["scene.tif", "scene.json"]) {
      expect(await runCapped(cwd, ["item.json", `s3://bucket/a b/${name}`], { env })).toMatchObject({
        status: 0,
        stdout,
      });
    }
    const wrong = { env: { ...env, AWS_SECRET_ACCESS_KEY: "mistyped" } };
    const { stderr } = await runCapped(cwd, ["item.json", "s3://bucket/a b/scene.tif", "--verbose"], wrong);
    expect(stderr).toContain("AWS_SECRET_ACCESS_KEY");
    expect(stderr).not.toContain("mistyped");
  });
});
