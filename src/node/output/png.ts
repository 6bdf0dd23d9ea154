import sharp, { type OverlayOptions } from "sharp";
import type { Grid } from "../../geo/grid.js";
import { formatColour } from "../../output/colours.js";
import { drawLegend, type LegendKey, MIN_WIDTH } from "../../output/picture/legend.js";
import { drawFeature, wrapInSvg } from "../../output/picture/shapes.js";
import { createSymbology, type Symbology } from "../../output/picture/symbology.js";
import { BACKGROUND } from "../../output/picture/text.js";
import { sampleValues } from "../../output/picture/values.js";
import {
  createPictureView,
  cropToFrame,
  framePaths,
  type PictureView,
  paintImagery,
} from "../../output/picture/view.js";
import { trackZones } from "../../output/picture/zones.js";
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

/** What one picture shows. */
interface Subject {
  /** Each has its imagery, unless it is of no scene. */
  grounds: { grid: Grid; scene?: number }[];
  symbology: Symbology;
  /** Follows the title. */
  subtitle?: string;
}

type Zones = ReturnType<typeof trackZones>;

const toRaw = ({ width, height }: PictureView) => ({ width, height, channels: 4 }) as const;

/** One region of land cover can be longer than the XML parser's usual limit. */
const rasterize = (elements: string, view: PictureView) =>
  sharp(Buffer.from(wrapInSvg(elements, view)), { unlimited: true })
    .raw()
    .toBuffer();

function featureOverlay(view: PictureView, symbology: Symbology, zones: Zones): Overlay {
  const raw = toRaw(view);
  let sheet: Buffer = Buffer.alloc(4 * view.width * view.height);
  let elements = "";

  async function draw(): Promise<void> {
    const input = await rasterize(elements, view);
    elements = "";
    sheet = await sharp(sheet, { raw }).composite([{ input, raw }]).raw().toBuffer();
  }

  return {
    async add({ features, scene = 0 }) {
      for (const feature of features) {
        const colour = `#${formatColour(symbology.add(feature))}`;
        if (feature.zone !== undefined) zones.add(feature.zone, scene, symbology.isRamp ? undefined : colour);
        elements += drawFeature(feature, colour, view, symbology.isRamp);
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

async function openPicture(
  sink: OutputSink,
  { schema, render }: OutputTarget,
  subject: Subject,
): Promise<ResultWriter> {
  const { grounds, symbology, subtitle } = subject;
  const { raster, model, task, scenesOverlap = false } = schema;
  const grids = grounds.map(({ grid }) => grid);
  const view = await createPictureView(grids);
  const zones = trackZones(schema, view, scenesOverlap && grounds.length > 1);
  const values = raster?.type === "float32" && valueOverlay(view, raster.bands, schema, grounds[0].scene ?? 0);
  const overlay = values || featureOverlay(view, symbology, zones);
  const paint = () =>
    render && grounds[0].scene !== undefined
      ? paintImagery(view, grids, (index, size) => render(grounds[index].scene as number, size, grids[index]))
      : undefined;
  return {
    write: overlay.add,
    async finish() {
      const imagery = await paint();
      const { layer, key } = await overlay.finish();
      const { svg, notes } = zones.draw(imagery, !values);
      const title = [model?.name ?? task, subtitle].filter(Boolean).join(" · ");
      const width = Math.max(view.width, MIN_WIDTH);
      const legend = drawLegend({ title, gsd: view.gsd, ...key, notes }, width);
      const layers = [
        imagery && { input: Buffer.from(imagery.buffer), raw: toRaw(view) },
        layer,
        schema.zoneRings?.length ? { input: await rasterize(svg, view), raw: toRaw(view) } : undefined,
      ];
      const png = await sharp({
        create: { width, height: view.height + legend.height, channels: 3, background: BACKGROUND },
      })
        .composite([
          ...layers.flatMap((layer) => (layer ? { ...layer, left: (width - view.width) >> 1, top: 0 } : [])),
          { input: Buffer.from(legend.svg), left: 0, top: view.height },
        ])
        .removeAlpha()
        .png({ adaptiveFiltering: true })
        .toBuffer();
      await sink.write(png);
    },
  };
}

/** The imagery around the features and the zones, or with none there a plain ground. */
async function frameFeatures(
  { scenes, zoneRings = [] }: ResultSchema,
  features: Feature[],
): Promise<Subject["grounds"]> {
  const outlines = features.flatMap(({ parts }) => parts.map(([outline]) => outline));
  const frame = framePaths([...outlines, ...zoneRings.flat().map((ring) => Float64Array.from(ring))]);
  const grounds: Subject["grounds"] = [];
  for (const [scene, whole] of scenes.entries()) {
    const grid = await cropToFrame(whole.grid, frame);
    if (grid) grounds.push({ grid, scene });
  }
  return grounds.length > 0 ? grounds : [{ grid: frame }];
}

/** For features that decide the view and the colours, which are then known only once all of them are. */
function openPictureLast(sink: OutputSink, target: OutputTarget): ResultWriter {
  const batches: Feature[][] = [];
  return {
    write: async ({ features }) => void batches.push(features),
    async finish() {
      const features = batches.flat();
      const grounds = await frameFeatures(target.schema, features);
      const picture = await openPicture(sink, target, { grounds, symbology: createSymbology(target.schema, features) });
      await picture.write({ features, rasters: [] });
      await picture.finish();
    },
  };
}

/** The imagery with the result drawn over it: all scenes in one picture, or with `{name}` one each. */
export async function pngWriter(target: OutputTarget): Promise<ResultWriter> {
  const { schema, destination, path } = target;
  const { scenes } = schema;
  if (scenes.length === 0 || schema.answer) return toFile(destination, (sink) => openPictureLast(sink, target));
  const grounds = scenes.map(({ grid }, scene) => ({ grid, scene }));
  const open = (sink: OutputSink, subject: Omit<Subject, "symbology">) =>
    openPicture(sink, target, { ...subject, symbology: createSymbology(schema) });
  if (!path.includes(NAME_FIELD)) return toFile(destination, (sink) => open(sink, { grounds }));
  return sceneByScene(target, (sink, scene) =>
    open(sink, { grounds: [grounds[scene]], subtitle: scenes.length > 1 ? scenes[scene].name : undefined }),
  );
}
