import { join } from "node:path";
import sharp from "sharp";
import { free } from "../src/base/memory.js";
import { cpuSeconds } from "../src/bench/pass.js";
import { percentile } from "../src/bench/report.js";
import { formatFigure } from "../src/bench/table.js";
import { decodeBaselineJpeg } from "../src/imagery/formats/baseline-jpeg.js";
import { PACKAGE_ROOT } from "../src/node/package.js";

const TILES = 20;

async function measureMs(decode) {
  const start = cpuSeconds();
  for (let tile = 0; tile < TILES; tile++) free(await decode());
  return (1000 * (cpuSeconds() - start)) / TILES;
}

export async function benchJpeg({ quick }) {
  const file = await sharp(join(PACKAGE_ROOT, "samples/chips/village-0-0.tif"))
    .resize(512)
    .jpeg({ quality: 95 })
    .toBuffer();
  const ways = [() => decodeBaselineJpeg(file).data, async () => (await sharp(file).raw().toUint8Array()).data];
  if (Buffer.compare(ways[0](), await ways[1]()) !== 0) throw new Error("The JPEG kernel and sharp disagree.");
  const rounds = [];
  for (let round = 0; round < (quick ? 4 : 12); round++)
    rounds.push([await measureMs(ways[0]), await measureMs(ways[1])]);
  const [kernel, library] = [0, 1].map((way) =>
    percentile(
      rounds.slice(1).map((times) => times[way]),
      0.5,
    ),
  );
  return {
    title: "The JPEG kernel, beside a call of sharp that gives the same pixels",
    rows: [
      ["work", "kernel ms", "sharp ms", "times"],
      [
        `512 px, ${Math.round(file.length / 1000)} kB`,
        formatFigure(kernel),
        formatFigure(library),
        (library / kernel).toFixed(1),
      ],
    ],
    notes: ["CPU time of one tile on all threads, the median of the rounds after the first."],
  };
}
