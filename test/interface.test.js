// What is listed in interface.json has been released, and has to work in every later release. Add to it; never take away.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as library from "../dist/index.js";
import { OPTION_LIST } from "../src/options.js";
import { describeService } from "../src/server/openapi.js";
import { ROOT, runCli } from "./support/run.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const promised = JSON.parse(read("test/interface.json"));
const expectWords = (found, words) => expect([...found].sort()).toEqual(words.split(" ").sort());
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, word]) => word);

describe("the released interface", () => {
  it("has these commands", async () => {
    const { stdout } = await runCli(["--help"]);
    const listed = matches(stdout.split("Commands:")[1].split("\n\n")[0], /^ {2}(\w+)/gm);
    expectWords(listed, `help ${Object.keys(promised.flags).join(" ")}`);
  });

  it.each(Object.entries(promised.flags))("has these flags of %s", async (name, flags) => {
    const { stdout } = await runCli([name, "--help"]);
    expectWords(matches(stdout, /^ {2}(?:-\w, )?--(?!help)([\w-]+)/gm), flags);
  });

  it.each(Object.entries(promised.options))("has these options and aliases for %s to set", (setter, names) => {
    const own = OPTION_LIST.filter(([, { setBy }]) => setBy === setter);
    expectWords(
      own.flatMap(([name, { aliases = [] }]) => [name, ...aliases]),
      names,
    );
  });

  it("has these entry points", () => {
    expectWords(Object.keys(JSON.parse(read("package.json")).exports), promised.entries);
  });

  it.each(Object.entries(promised.exports))("exports these names and types from %s", (file, names) => {
    const lists = matches(read(file), /^export (?:type )?\{([^}]+)\}/gm);
    expectWords(matches(`${lists.join(",")},`, /(\w+)\s*,/g), names);
  });

  it("has these routes", () => {
    const { paths } = describeService(false);
    const routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method}:${path}`),
    );
    expectWords(routes, promised.routes);
  });

  it("has these error codes", () => {
    expectWords(matches(read("src/errors.ts"), /^ {2}\| "(\w+)"/gm), promised.errorCodes);
  });

  it("gives a model these members, and a feature these properties", async () => {
    const model = await library.loadModel("buildings");
    const { features } = await model.infer(join(ROOT, "samples/chips")).finally(model.close);
    expectWords(Object.keys(model), promised.model);
    expectWords(Object.keys(features[0].properties), promised.properties);
  });

  it("gives these fields in JSON", async () => {
    const truth = join(ROOT, "samples/buildings.geojson");
    const [check, score] = await Promise.all([
      runCli(["check", "buildings", "--json"]),
      runCli(["eval", truth, truth, "--json"]),
    ]);
    expect(Object.keys(JSON.parse(check.stdout))).toEqual(expect.arrayContaining(promised.check.split(" ")));
    expect(Object.keys(JSON.parse(score.stdout))).toEqual(expect.arrayContaining(promised.eval.split(" ")));
  });
});
