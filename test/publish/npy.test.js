import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readNpy } from "../../src/publish/npy.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";

const python = needsPython("numpy");

it.skipIf(!python)("reads what NumPy writes, in every usual type and order", () => {
  const folder = makeFolder();
  python(
    `import numpy as np, sys
for t in "u1 i1 u2 i2 u4 i4 u8 i8 f2 f4 f8".split():
    for i, (e, o, v) in enumerate([("<", "C", 1), (">", "F", 2), (">", "C", 3), ("<", "F", 1)]):
        with open(f"{sys.argv[1]}/{t}-{i}", "wb") as f:
            np.lib.format.write_array(f, np.arange(24).reshape(2, 3, 4).astype(e + t, order=o), (v, 0))`,
    folder,
  );
  expect(readdirSync(folder)).toHaveLength(44);
  for (const name of readdirSync(folder)) {
    const data = Float32Array.from({ length: 24 }, (_, i) => i);
    expect(readNpy(readFileSync(join(folder, name)), name), name).toEqual({ shape: [2, 3, 4], data });
  }
});
