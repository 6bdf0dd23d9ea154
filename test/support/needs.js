import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

/** Gives `found`, or says what is skipped for want of it. In CI nothing may be skipped. */
function need(what, found) {
  if (found) return found;
  if (process.env.CI) throw new Error(`${what} is missing, and CI skips nothing.`);
  console.warn(`Skipping the tests that need ${what}.`);
  return undefined;
}

/** The path of a program, for `describe.skipIf(!program("redis-server"))`. */
export function program(name) {
  const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  return need(name, paths.find(existsSync));
}

const KIT = fileURLToPath(new URL("../../../shared/kit", import.meta.url));

/** The folder of the test kit: real data, and a Python with GDAL to judge by. */
export function kit() {
  return need("the test kit in ../shared/kit", existsSync(KIT) && KIT);
}

/** Runs a script in the kit's Python, and gives what it printed. */
export function python(script, ...args) {
  return execFileSync("bash", [join(KIT, "python"), "-c", script, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
}
