import { isRemote } from "../../../io/href.js";
import type { Io } from "../../../io/io.js";
import type { Dataset, DatasetBand, ImageFormat } from "../format.js";
import { parseNodata, readMetadataTag } from "../gdal-xml.js";
import { halveSize, isEven } from "../implicit-overview.js";
import { TIFF_SIGNATURE } from "../sidecars.js";
import { JPEG } from "./codecs.js";
import { readGeoreferencing } from "./geotiff.js";
import { TiffImage } from "./image.js";
import { PHOTOMETRIC, type TiffLayout } from "./layout.js";
import { withMasks } from "./mask.js";
import { openPyramid, openSidecarPyramid } from "./pyramid.js";
import { getSampleType } from "./samples.js";

/** The values of ExtraSamples that mean alpha: premultiplied, and not. */
const ALPHA_SAMPLES = [1, 2];
/** An image no larger than this gains too little from an .ovr file to be worth a request to a server. */
const SMALL_SIDE = 1024;

async function readColours({ ifd, photometric, bands }: TiffLayout): Promise<DatasetBand[]> {
  const inColour = photometric === PHOTOMETRIC.rgb || photometric === PHOTOMETRIC.ycbcr;
  const colours: DatasetBand["colour"][] = inColour && bands >= 3 ? ["red", "green", "blue"] : ["grey"];
  const extras = await ifd.numbers("ExtraSamples");
  return Array.from({ length: bands }, (_, band) => {
    const alpha = band > 0 && ALPHA_SAMPLES.includes(extras[band - bands + extras.length]);
    const colour = alpha ? "alpha" : colours[band];
    return colour ? { colour } : {};
  });
}

async function readPalette({ ifd, photometric, bits, kind }: TiffLayout): Promise<Uint8Array | undefined> {
  const entries = 2 ** bits;
  if (photometric !== PHOTOMETRIC.palette || kind !== "uint" || ifd.count("ColorMap") !== 3 * entries) return undefined;
  const map = await ifd.numbers("ColorMap");
  // The values should have 16 bits, and some programs write 8.
  const shift = map.some((value) => value > 255) ? 8 : 0;
  const palette = new Uint8Array(4 * entries).fill(255);
  for (const [at, value] of map.entries()) palette[4 * (at % entries) + Math.floor(at / entries)] = value >> shift;
  return palette;
}

/** Leaves out thumbnails, and whatever else is not a smaller copy of the same bands. */
function selectOverviews({ layout: full }: TiffImage, images: TiffImage[]): TiffImage[] {
  const smaller = ({ width, height }: TiffLayout) =>
    width <= full.width && height <= full.height && width * height < full.width * full.height;
  // Each side of an overview is rounded by less than a pixel. A thumbnail may be cropped or padded.
  const sameShape = ({ width, height }: TiffLayout) =>
    Math.abs(width * full.height - height * full.width) <= full.width + full.height;
  const sameBands = (layout: TiffLayout) =>
    layout.bands === full.bands && getSampleType(layout) === getSampleType(full);
  return images
    .filter(({ layout }) => smaller(layout) && sameShape(layout) && sameBands(layout))
    .sort((a, b) => b.layout.width - a.layout.width);
}

function openHalvedImage(layout: TiffLayout, io: Io): TiffImage | undefined {
  const { compression, channels, block, rowBytes } = layout;
  if (compression !== JPEG || channels > 3 || !isEven(layout) || !isEven(block)) return undefined;
  const sizes = { ...halveSize(layout), block: halveSize(block), rowBytes: rowBytes / 2 };
  return new TiffImage({ ...layout, ...sizes, halved: true }, io);
}

export const tiff: ImageFormat = {
  signature: TIFF_SIGNATURE,
  worldFiles: [".tfw", ".tifw"],

  async open(input) {
    const own = await openPyramid(input, input.io, input.headerOnly);
    const [full] = own.images;
    const { layout } = full;
    const { ifd } = layout;
    const isWorthLooking = !isRemote(layout.href) || Math.max(layout.width, layout.height) > SMALL_SIDE;
    const external = own.images.length === 1 && isWorthLooking ? await openSidecarPyramid(input, "+.ovr") : undefined;
    const images = [full, ...selectOverviews(full, (external ?? own).images)];

    const bands = await readColours(layout);
    const metadata = readMetadataTag(await ifd.text("GdalMetadata"), bands);
    const nodata = parseNodata(await ifd.text("GdalNodata"));
    if (nodata !== undefined) for (const band of bands) band.nodata = nodata;

    const dataset: Dataset = {
      ...(await readGeoreferencing(ifd)),
      type: getSampleType(layout),
      isFloat: layout.kind === "float" || undefined,
      bands,
      metadata,
      palette: await readPalette(layout),
      levels: images.map((image) => image.level),
      decode: (level, indices, wanted) => images[level].read(indices, wanted, nodata),
      openHalved: () => openHalvedImage(layout, input.io),
    };
    return withMasks(dataset, [...own.masks, ...(external?.masks ?? [])]);
  },
};
