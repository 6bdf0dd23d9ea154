// How `diff` and `eval` scale with the number of features. Each run is a process of its own, which reports what it used.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatFigure } from "../src/bench/table.js";
import { CLI } from "./process.mjs";
import { randomFloats } from "./random.mjs";

const MAX_RATIO = 11;
/** About a metre, in degrees, where the town lies. */
const METRE = 1e-5;
const PLOT = 12;
const CLASSES = ["house", "house", "house", "shed"];

const toPosition = (x, y) => [85 + x * METRE, 27 + y * METRE].map((degrees) => Number(degrees.toFixed(8)));

function toFeature(corners, properties) {
  const ring = [...corners, corners[0]].map(([x, y]) => toPosition(x, y));
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
}

/** L-shaped houses, so close that each overlaps its neighbours' boxes. Every `seed` moves them a little. */
function drawTown(count, seed) {
  const across = Math.ceil(Math.sqrt(count));
  const random = randomFloats(5 * count, 0, 1, seed);
  const shape = [
    [-5, -5],
    [5, -5],
    [5, 1],
    [2, 1],
    [2, 5],
    [-5, 5],
  ];
  return Array.from({ length: count }, (_, i) => {
    const [dx, dy, turn, kind, score] = random.subarray(5 * i, 5 * i + 5);
    const [x, y] = [(i % across) * PLOT + 2 * dx, Math.floor(i / across) * PLOT + 2 * dy];
    const [cos, sin] = [Math.cos(0.4 + turn / 5), Math.sin(0.4 + turn / 5)];
    // A shrunken one matches nothing.
    const size = score < 0.1 ? 0.4 : 1;
    const corners = shape.map(([u, v]) => [x + size * (u * cos - v * sin), y + size * (u * sin + v * cos)]);
    return toFeature(corners, { class: CLASSES[Math.floor(4 * kind)], score: Number(score.toFixed(4)) });
  });
}

/** One polygon over most of that town, with a vertex for each house. */
function drawDistrict(count) {
  const radius = (Math.sqrt(count) * PLOT) / 2;
  const corners = Array.from({ length: count }, (_, i) => {
    const [angle, reach] = [(2 * Math.PI * i) / count, radius - (i % 2) / 10];
    return [radius + reach * Math.cos(angle), radius + reach * Math.sin(angle)];
  });
  return [toFeature(corners, { class: "house" })];
}

const CASES = [
  ["two towns", (count) => drawTown(count, 2)],
  ["one polygon and a town", drawDistrict],
];

/** CPU seconds on all threads, and peak megabytes. */
function measureCommand(folder, args) {
  const [hook, usage] = [join(folder, "usage.cjs"), join(folder, "usage.json")];
  const write = `require("fs").writeFileSync(${JSON.stringify(usage)}, JSON.stringify(process.resourceUsage()))`;
  writeFileSync(hook, `process.on("exit", () => ${write});`);
  const [node, cli] = CLI;
  execFileSync(node, ["--require", hook, cli, ...args], { cwd: folder, stdio: "pipe" });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(usage, "utf8"));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1000 };
}

export async function benchChange({ folder, quick }) {
  const counts = quick ? [1000, 10_000] : [10_000, 100_000];
  const save = (name, features) =>
    writeFileSync(join(folder, name), JSON.stringify({ type: "FeatureCollection", features }));
  for (const count of counts) save(`town-${count}.geojson`, drawTown(count, 1));
  const rows = CASES.flatMap(([name, draw]) => {
    for (const count of counts) save(`other-${count}.geojson`, draw(count));
    return ["diff", "eval"].map((command) => {
      const [few, many] = counts.map((count) =>
        measureCommand(folder, [command, `town-${count}.geojson`, `other-${count}.geojson`, "-o", "result.geojson"]),
      );
      const figures = [few.seconds, many.seconds, many.seconds / few.seconds].map((figure) => formatFigure(figure));
      return [`${command}, ${name}`, ...figures, many.megabytes.toFixed(0)];
    });
  });
  return {
    title: "Comparing footprints, from GeoJSON to GeoJSON",
    rows: [["", ...counts.map((count) => `CPU s for ${count}`), "ratio", "peak MB"], ...rows],
    notes: [`Ten times the features should take at most ${MAX_RATIO} times as long. Start-up is included.`],
  };
}
