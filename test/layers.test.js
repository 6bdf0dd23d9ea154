import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/run.js";

/** A folder may import only those after it. */
const ORDER =
  `index.ts cli server library bench optimize jobs cluster demo web node publish api run plan output decoders vector preprocess imagery
  rewrite engine model geo geometry io options.ts errors.ts base`.split(/\s+/);

const source = join(ROOT, "src");
const files = readdirSync(source, { recursive: true }).filter((path) => path.endsWith(".ts"));

function listImports(path) {
  const links = [...readFileSync(join(source, path), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)];
  return links.map(([, link]) => relative(source, join(source, dirname(path), `${link}.ts`)));
}

it("keeps imports pointing one way", () => {
  const rankOf = (path) => ORDER.indexOf(path.split(sep)[0]);
  expect(files.filter((path) => rankOf(path) < 0)).toEqual([]);

  const upwards = files.flatMap((path) => {
    const targets = listImports(path);
    return targets.filter((target) => rankOf(target) < rankOf(path)).map((target) => `${path} imports ${target}`);
  });
  expect(upwards).toEqual([]);
});

it("has no circle of imports, even lazy ones or of types", () => {
  const circles = [];
  const visited = new Set();
  function visit(path, trail) {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" > "));
    if (visited.has(path)) return;
    visited.add(path);
    for (const target of listImports(path)) visit(target, [...trail, path]);
  }
  for (const path of files) visit(path, []);
  expect(circles).toEqual([]);
});
