import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CLI, startCli } from "../support/run.js";

describe("a reader that has closed the pipe, as head does", () => {
  const helps = "run check init test models eval diff serve worker bench".split(" ").map((name) => `${name} --help`);

  it.each([...helps, "--help", "--version", "models"])("is no failure of `%s`", async (words) => {
    const { child, done } = startCli(words.split(" "));
    child.stdout.destroy();
    expect(await done).toMatchObject({ status: 0, stderr: "" });
  });

  it("does not change the exit status of a mistake", async () => {
    const { child, done } = startCli(["bench", "--seconds", "0"]);
    child.stderr.destroy();
    expect((await done).status).toBe(2);
  });
});

it.skipIf(!existsSync("/dev/full")).each(["bench", "run"])("fails when the help of %s meets a full disk", (name) => {
  const full = openSync("/dev/full", "w");
  const { status, stderr } = spawnSync(process.execPath, [CLI, name, "--help"], { stdio: ["ignore", full, "pipe"] });
  closeSync(full);
  expect(String(stderr)).toMatch(/^error: ENOSPC.*\n$/);
  expect(status).toBe(1);
});
