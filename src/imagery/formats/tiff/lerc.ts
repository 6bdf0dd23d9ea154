import * as lerc from "lerc";
import type { HostCodecs } from "../../../io/io.js";
import type { TiffLayout } from "./layout.js";
import { getArrayType } from "./samples.js";

const WRAPPER = { deflate: 1, zstd: 2 };
/** Room for headers and masks, beyond twice the size of the pixels. */
const SLACK_BYTES = 4096;

async function unwrap(bytes: Uint8Array, layout: TiffLayout, host: HostCodecs): Promise<Uint8Array> {
  const wrapper = await layout.ifd.number("LercParameters", 1);
  const size = 2 * layout.block.height * layout.rowBytes + SLACK_BYTES;
  if (wrapper === WRAPPER.deflate) return host.inflate(bytes, size);
  return wrapper === WRAPPER.zstd ? (await import("./zstd.js")).unzstd(bytes, size) : bytes;
}

export async function decodeLerc(bytes: Uint8Array, layout: TiffLayout, rows: number, host: HostCodecs) {
  const { block, channels, kind } = layout;
  const blob = await unwrap(bytes, layout, host);
  await lerc.load();
  // The decoder allocates whatever the header asks for.
  const { width, height, bandCount, depthCount } = lerc.getBlobInfo(blob);
  if (width !== block.width || height < rows || height > block.height || bandCount * depthCount !== channels)
    throw new Error(`it is not LERC of ${block.width} by ${rows} pixels`);

  // The samples come as one band with depth, or as a band each when their NaNs are in different places.
  const { pixels, mask, bandMasks } = lerc.decode(blob, { returnInterleaved: true });
  const data = new (getArrayType(layout))(width * rows * channels);
  const missing = kind === "float" ? Number.NaN : 0;
  for (const [band, values] of pixels.entries()) {
    const valid = bandMasks?.[band] ?? mask;
    for (let pixel = 0, from = 0; pixel < width * rows; pixel++)
      for (let to = pixel * channels + band * depthCount, end = to + depthCount; to < end; to++, from++)
        data[to] = valid?.[pixel] === 0 ? missing : values[from];
  }
  return { data, valid: kind === "float" ? undefined : (mask ?? undefined) };
}
