import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/run.js";

const TSC = join(ROOT, "node_modules/typescript/bin/tsc");
const STRICT = ["--ignoreConfig", "--noEmit", "--strict", "--exactOptionalPropertyTypes", "--module", "nodenext"];

// Each is compiled with only its own host's globals, and finds the built declarations by the package's name.
it.each([
  ["node.mts program.mts", ["--lib", "es2022", "--types", "node"]],
  ["web.mts", ["--lib", "es2022,dom"]],
  ["web.mts using.mts", ["--lib", "es2022,dom,esnext.disposable"]],
])("declares every public type and field as it was released, for %s", (consumers, globals) => {
  const files = consumers.split(" ").map((name) => join("test/library/consumers", name));
  const { status, stdout } = spawnSync(process.execPath, [TSC, ...STRICT, ...globals, ...files], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
