// JPEG decodes faster at half its size, which GDAL calls an implicit overview. Its pixels differ a little from the
// means of the full ones, so it is used only when asked for.
import type { Size } from "../../geo/grid.js";
import type { DecodedImage, HostCodecs } from "../../io/io.js";
import { decodeBaselineJpeg } from "./baseline-jpeg.js";
import type { Dataset } from "./format.js";

export const isEven = ({ width, height }: Size): boolean => width % 2 === 0 && height % 2 === 0;
export const halveSize = ({ width, height }: Size): Size => ({ width: width >> 1, height: height >> 1 });

/** The rounded mean of each 2 by 2 pixels. */
export function halvePicture(image: DecodedImage): DecodedImage {
  const { data, channels } = image;
  const [size, row] = [halveSize(image), image.width * channels];
  const means = new Uint8Array(size.width * size.height * channels);
  for (let y = 0, to = 0; y < size.height; y++) {
    for (let x = 0, at = 2 * y * row; x < size.width; x++, at += channels) {
      for (const end = at + channels; at < end; at++)
        means[to++] = (data[at] + data[at + channels] + data[at + row] + data[at + row + channels] + 2) >> 2;
    }
  }
  return { ...size, channels, data: means };
}

export async function decodeHalvedJpeg(file: Uint8Array, host: HostCodecs): Promise<DecodedImage> {
  return decodeBaselineJpeg(file, true) ?? halvePicture(await host.decodePicture(file));
}

/** Not beside real overviews, nor where a mean would mix missing pixels with others. */
export function withImplicitOverview(dataset: Dataset): Dataset {
  const { levels, masked, palette, bands, metadata } = dataset;
  const hasGaps =
    masked || metadata?.NODATA_VALUES || bands.some(({ nodata, colour }) => nodata !== undefined || colour === "alpha");
  const halved = levels.length === 1 && !hasGaps && !palette && dataset.openHalved?.();
  if (!halved) return dataset;
  return {
    ...dataset,
    levels: [...levels, halved.level],
    decode: (level, indices, wanted) =>
      level === 0 ? dataset.decode(0, indices, wanted) : halved.read(indices, wanted),
  };
}
