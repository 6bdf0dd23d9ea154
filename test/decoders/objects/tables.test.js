import { describe, expect, it } from "vitest";
import { floats, integers, planFor, runScene, runTile, summarise, table, transposed } from "./support.js";

/** Boxes of one pixel that do not touch. */
const specks = (count, score = 0.9, label = 0) =>
  Array.from({ length: count }, (_, at) => {
    const [x, y] = [2 * (at % 32), 2 * Math.floor(at / 32)];
    return [x, y, x + 1, y + 1, score, label];
  });

function separate(rows, more) {
  const column = (from, to) => rows.map((row) => row.slice(from, to));
  return {
    boxes: floats([rows.length, 4], column(0, 4)),
    scores: floats([rows.length], column(4, 5)),
    labels: integers([rows.length], column(5, 6)),
    ...more,
  };
}

function warningsFor(outputs, given) {
  const warnings = new Set();
  runTile(outputs, { ...given, warn: (message) => warnings.add(message) });
  return [...warnings];
}

describe("a full table", () => {
  const declared = { model: { outputs: [{ name: "boxes", shape: [40, 4] }] } };
  const growing = { sample: separate([]) };
  const limited = { ...growing, model: { outputs: [{ name: "boxes", shape: [-1, 4], rowLimits: [25, 400] }] } };

  it.each([
    ["an end-to-end table", 120, { output: table(120, 6, specks(120)) }],
    [
      "one whose classes are not asked for",
      120,
      { output: table(120, 6, specks(120)) },
      { options: { classes: ["2"] } },
    ],
    ["separate outputs of a fixed length", 40, separate(specks(40)), declared],
    ["a count that reaches the length", 40, separate(specks(40), { num: integers([1], [40]) }), declared],
    ["outputs that stop growing at the graph's limit", 25, separate(specks(25)), limited],
    ["outputs that stop growing at a usual limit", 100, separate(specks(100)), growing],
  ])("is warned of for %s", (_, rows, outputs, given) => {
    expect(warningsFor(outputs, given)).toEqual([expect.stringMatching(`all ${rows} rows .* --resolution`)]);
  });

  it.each([
    ["a row is to spare", { output: table(120, 6, specks(119)) }],
    ["its last row is under the threshold", separate([...specks(99), ...specks(1, 0.1)]), growing],
    ["the count is short of the length", separate(specks(40), { num: integers([1], [39]) }), declared],
    ["a usual limit is not this graph's", separate(specks(100)), limited],
    ["its rows are the cells of a grid", { output: transposed(table(16, 7, Array(16).fill([9, 9, 4, 4, 0.9, 0, 0]))) }],
    ["it only lists what was found", separate(specks(40)), growing],
  ])("is not warned of when %s", (_, outputs, given) => {
    expect(warningsFor(outputs, given)).toEqual([]);
  });
});

describe("a table of seven columns", () => {
  const flat = (rows) => ({ output: floats([rows.length, 7], rows) });
  const read = (lastTwo, sample = flat([])) =>
    summarise(runTile(flat(lastTwo.map((pair, at) => [0, 20 * at, 0, 20 * at + 10, 10, ...pair])), { sample })).map(
      (row) => row.slice(4),
    );

  it.each([
    ["a score that is a fraction", [0.5, 2], [0.75, 0]],
    ["a label above 1", [1, 2], [1, 1]],
    ["a label of 0", [1, 0], [1, 1]],
  ])("is read either way round, by %s", (_, ...rows) => {
    expect(read(rows)).toEqual(rows);
    expect(read(rows.map((row) => row.toReversed()))).toEqual(rows);
  });

  it("may have rows for the blank tile", () => {
    expect(read([[0.5, 2]], flat([[0, 1, 1, 9, 9, 0.01, 1]]))).toEqual([[0.5, 2]]);
  });

  it("gives the same whichever tile comes first in a block", () => {
    const model = ({ x }) => flat([[0, 20, 20, 30, 30, ...(x === 0 ? [0.5, 1] : [1, 0])]]);
    for (const across of [1, 2]) {
      const found = runScene(planFor(flat([])), { width: 112, height: 64 }, model, { range: [across, 1] });
      expect(summarise(found)).toEqual([
        [20, 20, 30, 30, 0.5, 1],
        [68, 20, 78, 30, 1, 0],
      ]);
    }
  });

  it("is refused from a graph that takes only several tiles at once", () => {
    expect(() => planFor(flat([]), { model: { batch: { fixed: 2 } } })).toThrow("the objects of 2 tiles");
  });
});

describe("the label called background", () => {
  const given = { names: ["background", "car"] };
  const outputs = separate(specks(2, 0.9, 0));

  it("is warned of when a confident box has it", () => {
    expect(warningsFor(outputs, given)).toEqual([expect.stringMatching(/"background" \(0\).* --classes/)]);
  });

  it("is not when it is under the threshold, or asked for", () => {
    expect(warningsFor(separate(specks(2, 0.1, 0)), given)).toEqual([]);
    expect(warningsFor(outputs, { ...given, options: { classes: ["background"] } })).toEqual([]);
  });
});
