// The two class rasters of a comparison, and the layer of the regions where they differ.
import { firstFew } from "../../base/format.js";
import { inChunks } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { crop } from "../../geo/grid.js";
import { computeBounds } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import { type ClassRaster, checkSameGrid, openClassRaster } from "../../imagery/class-raster.js";
import { formatColour, getClassColour } from "../../output/colours.js";
import { type ClassPair, crossRasters } from "../../vector/eval/cross-tabulate.js";
import type { Column } from "../../vector/feature.js";
import { createGeoreferencer } from "../../vector/georeference/georeference.js";
import type { CompareContext, ComparedLayer } from "./comparer.js";
import { describeZones } from "./match-layer.js";

/** What a command calls a region's class in each raster, and the pair of them in a picture. */
interface RegionStyle {
  task: string;
  columns: [first: string, second: string];
  /** The column of `describe`'s words. */
  label: string;
  describe(first: string, second: string): string;
}

const BATCH = 512;

/** Opens both, and counts the pixels of each pair of classes. `passes` is 2 if the layer will be read too. */
export async function readRasters(context: CompareContext, passes: number) {
  const { sources, options, io, aoi, warn, cleanups } = context;
  if (options.iou !== undefined || context.distance !== undefined || context.ignoreClass)
    warn("--iou, --distance and --ignore-class have no effect: rasters are compared pixel by pixel.");
  const rasters: ClassRaster[] = [];
  for (const href of sources as string[]) {
    const raster = await openClassRaster(href, options, io, warn);
    cleanups.push(raster.close);
    rasters.push(raster);
  }
  const [first, second] = rasters;
  checkSameGrid(first, second);
  const { grid } = first;
  if (grid.crs.warning) warn(grid.crs.warning);
  const projection = await loadProjection(grid.crs);
  const area = aoi?.on(grid, projection);
  if (area && !area.window) {
    throw new InferError("option", `The area of interest lies outside ${first.name}.`, {
      hint: "Check --aoi and --bbox: they are longitude first.",
    });
  }
  let done = 0;
  const crossing = crossRasters(rasters, area, (total) => {
    context.onProgress({ done: ++done, total: passes * total });
    return context.pause();
  });
  const pairs = await crossing.tabulate();
  if (!pairs.some(({ pixels }) => pixels > 0)) warn("No pixel has a class in both rasters, so nothing is compared.");
  warnOfRenaming(first, second, warn);

  const isNamed = rasters.some(({ classNames }) => Object.keys(classNames).length > 0);
  /** One raster may name the classes of both. A run's names all but the background. */
  function findName(value: number, side = 0): string | undefined {
    const name = rasters[side].classNames[value] ?? rasters[1 - side].classNames[value];
    return name ?? (isNamed && value === 0 ? "background" : undefined);
  }

  function openLayer({ task, columns: sides, label, describe }: RegionStyle): ComparedLayer {
    const toGroup = ({ values }: ClassPair): Record<string, unknown> =>
      Object.fromEntries([
        ...values.map((value, side) => [sides[side], value]),
        ...(isNamed ? values.map((value, side) => [`${sides[side]}_class`, findName(value, side) ?? null]) : []),
      ]);
    const toWords = ({ values: [a, b] }: ClassPair) => describe(findName(a) ?? `${a}`, findName(b, 1) ?? `${b}`);
    const own: Column[] = [
      { name: "area_m2", type: "number" },
      ...sides.map((name): Column => ({ name, type: "integer" })),
      ...(isNamed ? sides.map((name): Column => ({ name: `${name}_class`, type: "string" })) : []),
      { name: label, type: "string" },
      { name: "source", type: "string" },
    ];
    const { copied, columns, ...zones } = describeZones(aoi, own);
    const differing = pairs.filter(({ values: [a, b] }) => a !== b);
    const bySize = new Set(differing.toSorted((a, b) => b.pixels - a.pixels).map(toWords));
    const categories = [...bySize].map((name, value) => {
      return { value: name, name, colour: formatColour(getClassColour({ value, name: "" })) };
    });
    const shown = area?.window ? crop(grid, area.window) : grid;
    const georeference = createGeoreferencer({
      grid,
      projection,
      source: second.stem,
      classes: [],
      minArea: options.minArea,
      asPoints: false,
      aoi: aoi && { ...aoi, properties: copied },
      // Any region may go on beyond the windows that were read.
      clip: aoi !== undefined,
    });
    return {
      schema: {
        task,
        ...zones,
        classes: [],
        features: { kind: "polygon", columns },
        symbology: { column: label, categories },
        groups: differing.length > 0 ? differing.map(toGroup) : [{ [sides[0]]: null, [sides[1]]: null }],
        scenes: [{ name: second.stem, grid: shown }],
        decisions: [],
      },
      bounds: computeBounds(shown, projection),
      async *batches() {
        for await (const regions of crossing.polygonize((pair) => ({ ...toGroup(pair), [label]: toWords(pair) }))) {
          for (const shapes of inChunks(regions, BATCH)) yield { features: georeference(shapes), rasters: [] };
        }
      },
    };
  }

  return { pairs, findName, openLayer };
}

/** As the results of two models may. */
function warnOfRenaming(first: ClassRaster, second: ClassRaster, warn: CompareContext["warn"]): void {
  const renamed = Object.entries(first.classNames).flatMap(([value, name]) => {
    const other = second.classNames[Number(value)] ?? name;
    return other === name ? [] : `${value} is ${name} and ${other}`;
  });
  if (renamed.length === 0) return;
  warn(`The two rasters name their classes differently (${firstFew(renamed, 3)}), and are compared by value.`);
}
