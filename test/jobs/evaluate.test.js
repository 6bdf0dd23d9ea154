import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EVALUATE } from "../../src/jobs/compare/evaluate.js";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { catchErrorText } from "../support/outcomes.js";
import { compare, path, point, rectangle, square } from "./compare.js";

const evaluate = (found, truth, settings) => compare(EVALUATE, [found, truth], settings);
const scored = (...pairs) => pairs.map(([x, score]) => square(x, { score }));

describe("the layer of eval", () => {
  it("has the predictions as hits and false alarms, and the ground truth that was missed", async () => {
    const { properties } = await evaluate(scored([2, 0.9], [50, 0.8]), [square(0), square(20, { name: "barn" })]);
    expect(properties).toMatchObject([
      { outcome: "hit", iou: 0.6667, score: 0.9 },
      { outcome: "false_alarm", iou: null, score: 0.8 },
      { outcome: "miss", iou: null, name: "barn" },
    ]);
  });
});

it("warns when predictions match only for want of a class", async () => {
  const truth = [0, 20].map((x) => square(x, { class: "ruin" }));
  const { warnings } = await evaluate([truth[0], square(20, { class: null })], truth);
  expect(warnings).toEqual([expect.stringMatching(/^1 of the matches are predictions with no class/)]);
});

describe("eval in an area", () => {
  const aoi = [rectangle([6, 0, 36, 10]), rectangle([20, 0, 36, 10])];

  it("counts nothing outside it, but lets a prediction match across its edge", async () => {
    const { report } = await evaluate([square(2), square(80)], [square(0), square(20), square(50)], { aoi });
    // In the area, the columns from 6 to 12 are found, and those from 6 to 10 and from 20 to 30 are true.
    expect(report).toMatchObject({ found: 1, truth: 2, matched: 1, iou: 0.25 });
  });

  it("warns when nothing is in it", async () => {
    expect((await evaluate([square(80)], [square(80)], { aoi })).warnings).toEqual([expect.stringMatching(/--aoi/)]);
  });
});

describe("eval of points and lines", () => {
  it.each([
    ["points", [point(0, 0), point(9, 0)], [point(0.2, 0)]],
    ["lines", [path([0, 0, 9, 0]), path([0, 5, 9, 5])], [path([0, 0.2, 9, 0.2])]],
  ])("matches %s only at a distance that is given", async (_, found, truth) => {
    expect(await catchErrorText(evaluate(found, truth))).toMatch(/^option: .* --distance METRES/);
    expect((await evaluate(found, truth, { distance: 3 })).report).toMatchObject({ matched: 1, iou: null });
  });
});

describe("average precision and the best threshold", () => {
  const truth = [0, 20, 40, 60].map((x) => square(x));

  it("follow the interpolated curve", async () => {
    // Hit, false alarm, hit, hit, false alarm: precisions of 1, 3/4 and 3/4, each for a quarter of the recall.
    const { report } = await evaluate(scored([100, 0.8], [0, 0.9], [20, 0.7], [40, 0.6], [120, 0.5]), truth);
    expect(report).toMatchObject({ averagePrecision: 0.625, bestF1: 0.75, bestThreshold: 0.59995, f1: 0.666667 });
  });

  it("do not depend on the order of equal scores", async () => {
    const found = scored([0, 0.5], [100, 0.5]);
    for (const order of [found, found.toReversed()])
      expect((await evaluate(order, truth)).report.averagePrecision).toBe(0.125);
  });

  it("give the ground truth to the better score, though another overlaps it more", async () => {
    const { report } = await evaluate(scored([0, 0.3], [2, 0.9]), [square(0)]);
    expect(report).toMatchObject({ averagePrecision: 1, bestF1: 1, bestThreshold: 0.89995 });
  });

  it("are null without scores, with a warning if only some lack one", async () => {
    const none = { averagePrecision: null, bestF1: null, bestThreshold: null };
    expect(await evaluate(truth, truth)).toMatchObject({ report: { ...none, unscored: 4 }, warnings: [] });
    expect(await evaluate([...scored([0, 0.5]), square(20)], truth)).toMatchObject({
      report: { ...none, unscored: 1 },
      warnings: [expect.stringMatching(/1 of the 2 predictions have no score/)],
    });
  });

  const python = needsPython("shapely>=2.0", "numpy");
  it.skipIf(!python)("are those of PASCAL VOC's procedure, and of trying every threshold", async () => {
    const { found, truth, precisions, f1, lowest } = JSON.parse(python(BY_PYTHON));
    const folder = makeFolder();
    writeFileSync(join(folder, "found.geojson"), JSON.stringify(found));
    const { report } = await evaluate(join(folder, "found.geojson"), truth);
    expect(report.classes.map((row) => row.averagePrecision)).toEqual(precisions.map((ap) => expect.closeTo(ap, 5)));
    expect(report.averagePrecision).toBeCloseTo((precisions[0] + precisions[1]) / 2, 5);
    expect(report).toMatchObject({ bestF1: expect.closeTo(f1, 5), bestThreshold: expect.closeTo(lowest - 5e-5, 9) });
    const kept = found.filter(({ properties }) => properties.score >= report.bestThreshold);
    expect((await evaluate(kept, truth)).report.f1).toBe(report.bestF1);
  });
});

const BY_PYTHON = `
import json, random, numpy as np, shapely
random.seed(2)
def draw(cell, slip):
    x, y = (10 + (20 * along + random.uniform(-slip, slip)) / 1e5 for along in divmod(cell, 10))
    return shapely.box(x, y, x + 1e-4, y + 1e-4)
truth = [(draw(cell, 0), random.choice("ab")) for cell in range(80)]
found = []
for score in random.sample(range(1, 10000), 160):
    cell = random.randrange(100)
    name = truth[cell][1] if cell < 80 and random.random() < 0.9 else random.choice("ab")
    found.append((draw(cell, 6 - score / 2000), name, score / 1e4))
def match(predictions):
    taken, hits = set(), []
    for box, name, _ in sorted(predictions, key=lambda one: -one[2]):
        iou, best = max(((box & other).area / (box | other).area, i) for i, (other, kind) in enumerate(truth) if kind == name)
        hits.append(iou >= 0.5 and best not in taken)
        if hits[-1]: taken.add(best)
    return np.cumsum(hits)
def average_precision(name):
    hits = match([one for one in found if one[1] == name])
    recall = np.r_[0, hits / sum(kind == name for _, kind in truth)]
    precision = np.maximum.accumulate((hits / np.arange(1, len(hits) + 1))[::-1])[::-1]
    return float(np.diff(recall) @ precision)
f1 = 2 * match(found) / (np.arange(1, len(found) + 1) + len(truth))
feature = lambda box, name, score=None: {"type": "Feature", "properties": {"class": name, "score": score}, "geometry": box.__geo_interface__}
print(json.dumps({
    "found": [feature(*one) for one in found], "truth": [feature(*one) for one in truth],
    "precisions": [average_precision(name) for name in "ab"],
    "f1": f1.max(), "lowest": sorted(one[2] for one in found)[::-1][f1.argmax()],
}))
`;
