import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/run.js";

/** A folder may import only those after it. */
const ORDER =
  `index.ts cli server library bench jobs cluster demo web node publish api run plan output decoders vector preprocess imagery
  engine model geo geometry io options.ts errors.ts base`.split(/\s+/);

it("keeps imports pointing one way", () => {
  const source = join(ROOT, "src");
  const rankOf = (path) => ORDER.indexOf(path.split(sep)[0].replace(/\.js$/, ".ts"));
  const files = readdirSync(source, { recursive: true }).filter((path) => path.endsWith(".ts"));
  expect(files.filter((path) => rankOf(path) < 0)).toEqual([]);

  const upwards = files.flatMap((path) => {
    const links = [...readFileSync(join(source, path), "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)];
    const targets = links.map(([, link]) => relative(source, join(source, dirname(path), link)));
    return targets.filter((target) => rankOf(target) < rankOf(path)).map((target) => `${path} imports ${target}`);
  });
  expect(upwards).toEqual([]);
});
