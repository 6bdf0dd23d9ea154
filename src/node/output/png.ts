import sharp, { type OverlayOptions } from "sharp";
import { ClassCounter } from "../../output/class-counter.js";
import { getClassColour } from "../../output/colours.js";
import { BACKGROUND, drawLegend, type Legend, MIN_WIDTH } from "../../output/picture/legend.js";
import { drawFeature, wrapInSvg } from "../../output/picture/shapes.js";
import { sampleValues } from "../../output/picture/values.js";
import { createPictureView, type PictureView, paintImagery } from "../../output/picture/view.js";
import type { OutputSink, ResultBatch, ResultSchema, ResultWriter } from "../../output/results.js";
import { NAME_FIELD } from "./paths.js";
import { type OutputTarget, sceneByScene, toFile } from "./target.js";

/** Shapes are rasterized whenever this much SVG has accumulated, so that memory does not grow with their number. */
const SVG_CHARACTERS = 2 << 20;
const UNCLASSED = { value: 1, name: "features" };

/** A result, drawn on a transparent layer of the picture's size. */
interface Overlay {
  add(batch: ResultBatch): Promise<void>;
  finish(): Promise<{ layer: OverlayOptions; key: Pick<Legend, "entries" | "ramp"> }>;
}

const toRaw = ({ width, height }: PictureView) => ({ width, height, channels: 4 }) as const;

function featureOverlay(view: PictureView, { classes }: ResultSchema): Overlay {
  const raw = toRaw(view);
  const counter = new ClassCounter(classes);
  let sheet: Buffer = Buffer.alloc(4 * view.width * view.height);
  let elements = "";

  async function draw(): Promise<void> {
    const input = Buffer.from(wrapInSvg(elements, view));
    elements = "";
    // One region of land cover can be longer than the XML parser's usual limit.
    const drawn = await sharp(input, { unlimited: true }).raw().toBuffer();
    sheet = await sharp(sheet, { raw })
      .composite([{ input: drawn, raw }])
      .raw()
      .toBuffer();
  }

  return {
    async add({ features }) {
      for (const feature of features) {
        elements += drawFeature(feature, getClassColour(counter.add(feature) ?? UNCLASSED), view);
        if (elements.length >= SVG_CHARACTERS) await draw();
      }
    },
    async finish() {
      await draw();
      const counts = counter.counts().sort((a, b) => b[1] - a[1]);
      // A few absent classes are worth a mention. The 79 others of a general detector are not.
      const shown = counts.filter(([, count]) => count > 0 || counts.length <= 8);
      const entries = shown.map(([entry, count]) => ({ name: entry.name, colour: getClassColour(entry), count }));
      return { layer: { input: sheet, raw }, key: { entries } };
    },
  };
}

function valueOverlay(view: PictureView, bands: string[], { features }: ResultSchema, firstScene: number): Overlay {
  const values = sampleValues(view, bands);
  // A result of several bands is usually an image itself, so it is not blended with the imagery.
  // Values that describe features, as embeddings do, are no image.
  const opacity = features ? 0.55 : bands.length < 3 ? 0.75 : 1;
  return {
    async add({ rasters }) {
      for (const piece of rasters) values.add(piece, view.transforms[piece.scene - firstScene]);
    },
    async finish() {
      const { pixels, key } = values.paint(opacity);
      return { layer: { input: Buffer.from(pixels.buffer), raw: toRaw(view) }, key };
    },
  };
}

/** One picture of the scenes from `first` up to, but not including, `end`. */
async function openPicture(sink: OutputSink, target: OutputTarget, first: number, end: number): Promise<ResultWriter> {
  const { schema, render } = target;
  const { raster, model, scenes } = schema;
  const grids = scenes.slice(first, end).map(({ grid }) => grid);
  const view = await createPictureView(grids);
  const overlay =
    raster?.type === "float32" ? valueOverlay(view, raster.bands, schema, first) : featureOverlay(view, schema);
  return {
    write: overlay.add,
    async finish() {
      const imagery = await paintImagery(view, grids, (scene, size) => render(first + scene, size));
      const { layer, key } = await overlay.finish();
      const title = grids.length < scenes.length ? `${model.name} · ${scenes[first].name}` : model.name;
      const width = Math.max(view.width, MIN_WIDTH);
      const legend = drawLegend({ title, gsd: view.gsd, ...key }, width);
      const corner = { left: (width - view.width) >> 1, top: 0 };
      const png = await sharp({
        create: { width, height: view.height + legend.height, channels: 3, background: BACKGROUND },
      })
        .composite([
          { input: Buffer.from(imagery.buffer), raw: toRaw(view), ...corner },
          { ...layer, ...corner },
          { input: Buffer.from(legend.svg), left: 0, top: view.height },
        ])
        .removeAlpha()
        .png({ adaptiveFiltering: true })
        .toBuffer();
      await sink.write(png);
    },
  };
}

/** The imagery with the result drawn over it: all scenes in one picture, or with `{name}` one each. */
export async function pngWriter(target: OutputTarget): Promise<ResultWriter> {
  if (target.path.includes(NAME_FIELD))
    return sceneByScene(target, (sink, scene) => openPicture(sink, target, scene, scene + 1));
  return toFile(target.destination, (sink) => openPicture(sink, target, 0, target.schema.scenes.length));
}
