import lerc from "lerc";
import type { Codecs } from "../../../assets/io.js";
import { latin1, viewOf } from "../format.js";
import type { Layout } from "./layout.js";
import { arrayOf } from "./samples.js";

const WRAPPER = { deflate: 1, zstd: 2 };
/** Room for a header and a mask, beyond twice the size of the pixels. */
const SLACK_BYTES = 4096;

/** The decoder allocates whatever the header asks for. */
function checkHeader(blob: Uint8Array, { block, channels }: Layout, rows: number): void {
  const view = viewOf(blob);
  const version = view.getInt32(6, true);
  const at = version >= 3 ? 14 : 10;
  const [height, width, depth] = [0, 4, 8].map((field) => view.getInt32(at + field, true));
  const fits = width === block.width && height >= rows && height <= block.height;
  if (latin1(view, 0, 6) !== "Lerc2 " || !fits || (version >= 4 ? depth : 1) !== channels)
    throw new Error(`it is not LERC of ${block.width} by ${rows} pixels`);
}

async function unwrap(bytes: Uint8Array, layout: Layout, host: Codecs): Promise<Uint8Array> {
  const wrapper = await layout.directory.number("LercParameters", 1);
  const size = 2 * layout.block.height * layout.rowBytes + SLACK_BYTES;
  if (wrapper === WRAPPER.deflate) return host.inflate(bytes, size);
  return wrapper === WRAPPER.zstd ? (await import("./zstd.js")).unzstd(bytes, size) : bytes;
}

export async function decodeLerc(bytes: Uint8Array, layout: Layout, rows: number, host: Codecs) {
  const blob = await unwrap(bytes, layout, host);
  checkHeader(blob, layout, rows);
  const { pixels, mask } = lerc.decode(new Uint8Array(blob).buffer, { returnPixelInterleavedDims: true });
  return { data: new (arrayOf(layout))(pixels[0]), valid: mask ?? undefined };
}
