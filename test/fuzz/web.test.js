import sharp from "sharp";
import { it } from "vitest";
import { parseFlags } from "../../src/demo/options/flags.js";
import { openRaster } from "../../src/imagery/formats/open.js";
import { createIo } from "../../src/io/create-io.js";
import { webCodecs } from "../../src/web/codecs.js";
import { fuzz } from "../support/fuzz.js";

const WORLD_FILE = new TextEncoder().encode("0.001\n0\n0\n-0.001\n3\n1\n");
const PRJ = new TextEncoder().encode("EPSG:4326");

it("reads a damaged PNG with the browser's decoder, or refuses it", async () => {
  const raw = { width: 19, height: 11, channels: 4 };
  const noise = () =>
    sharp(
      Uint8Array.from({ length: 19 * 11 * 4 }, (_, i) => (i * i) % 251),
      { raw },
    );
  const kinds = [{ adaptiveFiltering: true }, { progressive: true }, { colours: 4 }, { compressionLevel: 0 }];
  const samples = await Promise.all(kinds.map((kind) => noise().png(kind).toBuffer()));
  async function read(bytes) {
    const io = createIo({ fetch, codecs: webCodecs }, { blobs: { "a.png": bytes, "a.pgw": WORLD_FILE, "a.prj": PRJ } });
    const raster = await openRaster("a.png", io);
    await raster.readChunks([0], { level: 0, bands: [0] });
  }
  await fuzz(samples, read, { runs: 100 });
});

it("reads damaged flags, or refuses them", async () => {
  const sample = new TextEncoder().encode(`--bands=3,2,1 --tta --header "A: b c" --classes 'a b,c' --min-area 4`);
  await fuzz([sample], (bytes) => parseFlags(new TextDecoder().decode(bytes)));
});
