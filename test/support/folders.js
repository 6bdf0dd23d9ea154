import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { toBytes } from "./bytes.js";

function createFolder(prefix, files, atEnd) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), toBytes(content));
  }
  return folder;
}

/** A folder with these files in it, for one test. */
export const makeFolder = (files = {}) => createFolder("mlm-infer-", files, onTestFinished);

/** The same for a whole file or suite. The space in its name catches paths that are not quoted or decoded. */
export const makeSharedFolder = (files = {}) => createFolder("mlm-infer ", files, afterAll);
