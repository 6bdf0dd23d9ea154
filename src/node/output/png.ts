import sharp, { type OverlayOptions } from "sharp";
import type { Grid } from "../../geo/grid.js";
import { BACKGROUND, drawLegend, type LegendKey, MIN_WIDTH } from "../../output/picture/legend.js";
import { drawFeature, wrapInSvg } from "../../output/picture/shapes.js";
import { createSymbology } from "../../output/picture/symbology.js";
import { sampleValues } from "../../output/picture/values.js";
import { createPictureView, framePaths, type PictureView, paintImagery } from "../../output/picture/view.js";
import type { OutputSink, ResultBatch, ResultSchema, ResultWriter } from "../../output/results.js";
import type { Feature } from "../../vector/feature.js";
import { NAME_FIELD } from "./paths.js";
import { type OutputTarget, sceneByScene, toFile } from "./target.js";

/** Shapes are rasterized whenever this much SVG has accumulated, so that memory does not grow with their number. */
const SVG_CHARACTERS = 2 << 20;

/** A result, drawn on a transparent layer of the picture's size. */
interface Overlay {
  add(batch: ResultBatch): Promise<void>;
  finish(): Promise<{ layer: OverlayOptions; key: LegendKey }>;
}

const toRaw = ({ width, height }: PictureView) => ({ width, height, channels: 4 }) as const;

function featureOverlay(view: PictureView, schema: ResultSchema): Overlay {
  const raw = toRaw(view);
  const symbology = createSymbology(schema);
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
        elements += drawFeature(feature, symbology.add(feature), view);
        if (elements.length >= SVG_CHARACTERS) await draw();
      }
    },
    async finish() {
      await draw();
      return { layer: { input: sheet, raw }, key: symbology.describe() };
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

/** One picture of these grids, which are those of the scenes from `first` on. */
async function openPicture(sink: OutputSink, target: OutputTarget, grids: Grid[], first = 0): Promise<ResultWriter> {
  const { schema, render } = target;
  const { raster, model, task, scenes } = schema;
  const view = await createPictureView(grids);
  const overlay =
    raster?.type === "float32" ? valueOverlay(view, raster.bands, schema, first) : featureOverlay(view, schema);
  return {
    write: overlay.add,
    async finish() {
      const imagery = render && (await paintImagery(view, grids, (scene, size) => render(first + scene, size)));
      const { layer, key } = await overlay.finish();
      const name = model?.name ?? task;
      const title = grids.length < scenes.length ? `${name} · ${scenes[first].name}` : name;
      const width = Math.max(view.width, MIN_WIDTH);
      const legend = drawLegend({ title, gsd: view.gsd, ...key }, width);
      const corner = { left: (width - view.width) >> 1, top: 0 };
      const png = await sharp({
        create: { width, height: view.height + legend.height, channels: 3, background: BACKGROUND },
      })
        .composite([
          ...(imagery ? [{ input: Buffer.from(imagery.buffer), raw: toRaw(view), ...corner }] : []),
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

/** With no scenes, the view is known only once all the features are. */
function frameFeatures(sink: OutputSink, target: OutputTarget): ResultWriter {
  const batches: Feature[][] = [];
  return {
    write: async ({ features }) => void batches.push(features),
    async finish() {
      const features = batches.flat();
      const grid = framePaths(features.flatMap(({ parts }) => parts.map(([outline]) => outline)));
      const picture = await openPicture(sink, { ...target, render: undefined }, [grid]);
      await picture.write({ features, rasters: [] });
      await picture.finish();
    },
  };
}

/** The imagery with the result drawn over it: all scenes in one picture, or with `{name}` one each. */
export async function pngWriter(target: OutputTarget): Promise<ResultWriter> {
  const grids = target.schema.scenes.map(({ grid }) => grid);
  if (grids.length === 0) return toFile(target.destination, (sink) => frameFeatures(sink, target));
  if (target.path.includes(NAME_FIELD))
    return sceneByScene(target, (sink, scene) => openPicture(sink, target, [grids[scene]], scene));
  return toFile(target.destination, (sink) => openPicture(sink, target, grids));
}
