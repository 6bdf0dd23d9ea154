// The colours of a raster result. Each pixel of a picture looks up its nearest, so a low zoom costs no more than a high one.
import { isBackground } from "../decoders/classes.js";
import type { RasterData } from "../decoders/decoder.js";
import type { Affine, Size } from "../geo/grid.js";
import type { Class } from "../model/model.js";
import { formatColour, type Rgb } from "../output/colours.js";
import { getVisibleColour } from "../output/picture/symbology.js";
import { chooseBands, measureRange, RAMP, sampleValues } from "../output/picture/values.js";
import { forEachPixel } from "../output/picture/view.js";
import type { RasterPiece } from "../output/results.js";
import type { HeldRaster } from "./held-raster.js";

/** Colours are CSS's, such as #19d3f3. `rgb` names the bands that are drawn as red, green and blue. */
export type RasterLegend =
  | { kind: "classes"; classes: { value: number; name: string; colour: string }[] }
  | { kind: "ramp"; min: number; max: number; colours: string[]; band: string }
  | { kind: "rgb"; bands: string[] };

export interface RasterPainter {
  /** Sees each piece as it comes. */
  add?(piece: RasterPiece): void;
  /** RGBA. `transform` leads from the scene's pixels to the picture's. */
  paint(pieces: RasterPiece[], transform: Affine, size: Size, hiddenClasses: number[]): Uint8ClampedArray;
  /** Undefined while there is no value to make a range of. */
  describe(): RasterLegend | undefined;
}

/** The most values of a band that are kept to measure its range. */
const MAX_SAMPLES = 100_000;

const toCss = (colour: Rgb) => `#${formatColour(colour)}`;
const toPixel = (colour: Rgb) => new Uint32Array(Uint8Array.of(...colour, 255).buffer)[0];

function paintClasses({ format }: HeldRaster, classes: Class[]): RasterPainter {
  const shown = classes.filter((entry) => !isBackground(entry));
  const count = format.bands.length;
  return {
    paint(pieces, transform, size, hidden) {
      const visible = shown.filter(({ value }) => !hidden.includes(value));
      const colours = new Map(visible.map((entry) => [entry.value, toPixel(getVisibleColour(entry))]));
      const bandColours = classes.map(({ value }) => colours.get(value));
      /** Where a pixel has several classes the last shows. */
      function findLabelColour(data: RasterData, pixel: number): number | undefined {
        return bandColours.findLast((colour, band) => colour && data[pixel * count + band] === 1);
      }
      const pixels = new Uint32Array(size.width * size.height);
      for (const { window, data } of pieces) {
        forEachPixel(size, transform, window, (to, from) => {
          pixels[to] = (format.multiLabel ? findLabelColour(data, from) : colours.get(data[from])) ?? 0;
        });
      }
      return new Uint8ClampedArray(pixels.buffer);
    },
    describe: () => ({
      kind: "classes",
      classes: shown.map((entry) => ({ value: entry.value, name: entry.name, colour: toCss(getVisibleColour(entry)) })),
    }),
  };
}

/** All scenes share one range, which follows the values as they come. */
function paintValues({ format: { bands: names } }: HeldRaster): RasterPainter {
  const bands = chooseBands(names).map((band) => ({ band, seen: 0, step: 1, sample: [] as number[] }));
  let ranges: [number, number][] | undefined;
  function getRanges() {
    ranges ??= bands.map(({ sample }) => measureRange(Float32Array.from(sample)));
    return ranges;
  }
  return {
    add({ data }) {
      ranges = undefined;
      for (const own of bands) {
        for (let at = own.band; at < data.length; at += names.length) {
          if (!Number.isFinite(data[at]) || own.seen++ % own.step > 0 || own.sample.push(data[at]) < MAX_SAMPLES)
            continue;
          // An odd step does not fall in with the rows of a tile.
          own.sample = own.sample.filter((_, i) => i % 3 === 0);
          own.step *= 3;
        }
      }
    },
    paint(pieces, transform, size) {
      const values = sampleValues(size, names);
      for (const piece of pieces) values.add(piece, transform);
      return values.paint(1, getRanges()).pixels;
    },
    describe() {
      if (bands.length > 1) return { kind: "rgb", bands: bands.map(({ band }) => names[band]) };
      const [[min, max]] = getRanges();
      return bands[0].seen > 0 ? { kind: "ramp", min, max, colours: RAMP.map(toCss), band: names[0] } : undefined;
    },
  };
}

export const createPainter = (raster: HeldRaster, classes: Class[]): RasterPainter =>
  raster.format.type === "float32" ? paintValues(raster) : paintClasses(raster, classes);
