import type { Io } from "../../assets/io.js";
import { sumOf } from "../../base/numbers.js";
import { InferError } from "../../errors.js";
import { clipLine, indexEdges, ringOf } from "../../geo/edges.js";
import { ringArea } from "../../geo/ellipsoid.js";
import type { Grid, Point } from "../../geo/grid.js";
import type { Bounds } from "../../geo/ground.js";
import { type Box, boxOf, clipRings } from "../../geo/plane.js";
import type { Projection } from "../../geo/project.js";
import { listSources } from "../../options.js";
import { asLineParts, type Geometry } from "../place/locate.js";
import { snapPolygons } from "../place/snap.js";
import type { Path } from "../shape.js";
import { areaOnGrid, type GridArea, type Plot } from "./area-grid.js";
import { type Coverage, createCoverage } from "./coverage.js";
import { contains, type Figure, figureOf, ringsNear, sideOf } from "./figure.js";
import { indexFigures } from "./figure-index.js";

export type { GridArea };

/** The area of interest: the intersection of --bbox and --aoi. Each polygon feature of --aoi is a zone. */
export interface Area {
  /** West is greater than east when the AOI crosses the antimeridian. */
  bounds: Bounds;
  /** Each zone's properties. A box alone has none. */
  properties: Record<string, unknown>[];
  on(grid: Grid, projection: Projection): GridArea;
  /** The first zone that contains a point. */
  plotAt(point: Point): number | undefined;
  /** The piece of a polygon or line in each zone that it enters. */
  cut(geometry: Geometry, decimals: number): { plot: number; parts: Path[][] }[];
  /** A zone's area is that of its whole polygon, so its part outside --bbox counts as not covered. */
  coverage(): Coverage;
}

/** A centimetre, before the overlay refines it. */
const DISSOLVE_DECIMALS = 7;

export async function loadArea(
  { bbox, aoi }: { bbox?: readonly number[]; aoi?: string | object },
  io: Io,
  warn?: (message: string) => void,
): Promise<Area | undefined> {
  if (!bbox && aoi === undefined) return undefined;
  if (bbox && seemsSwapped(bbox)) {
    const [west, south, east, north] = bbox;
    warn?.(
      `--bbox has its west (${west}) greater than its east (${east}), so it crosses the antimeridian, ` +
        `and leaves out what lies between them. If they are swapped, give --bbox ${[east, south, west, north]}.`,
    );
  }
  const boxes = bbox && splitBox(bbox);
  const features = (await Promise.all(listSources(aoi).map((source) => readPlots(source, io)))).flat();
  const clip = (rings: Path[]) => boxes?.flatMap((box) => clipRings(rings, box)) ?? rings;
  const plots = toPlots(aoi === undefined ? [(boxes ?? []).map(ringOf)] : features.map(({ rings }) => clip(rings)));
  if (plots.length === 0) {
    throw new InferError("option", `No polygon of --aoi lies within --bbox ${bbox?.join(",")}.`, {
      hint: "Leave one of them out, or check that the box is west,south,east,north.",
    });
  }
  const plotsNear = indexFigures(plots);
  const { intersection, union } = await import("./overlay.js");

  function piece(figure: Figure, plot: Figure, decimals: number): Path[][] {
    if (figure.kind === "polygon")
      return snapPolygons(intersection(ringsNear(figure, plot.box), ringsNear(plot, figure.box), decimals), decimals);
    const edges = indexEdges(ringsNear(plot, figure.box), true);
    const lines = figure.pathsNear(plot.box).flatMap((line) => clipLine(line, edges));
    return asLineParts(lines, decimals);
  }

  return {
    bounds: narrowestBounds(plots.flatMap((plot) => plot.paths.map((ring) => boxOf([ring])))),
    properties: features.map(({ properties }) => properties),
    on: (grid, projection) => areaOnGrid(plotsNear, grid, projection),
    plotAt: ([lon, lat]) => plotsNear([lon, lat, lon, lat]).find((plot) => contains(plot, lon, lat))?.plot,
    cut({ kind, parts }, decimals) {
      const figure = figureOf(kind, parts.flat());
      return plotsNear(figure.box).flatMap((plot) => {
        const side = sideOf(plot, figure.box);
        if (side === "outside") return [];
        return { plot: plot.plot, parts: side === "inside" ? parts : piece(figure, plot, decimals) };
      });
    },
    coverage() {
      // A zone drawn by hand may self-intersect, and its parts may overlap.
      const dissolved = features.map(({ rings }) => union(rings, DISSOLVE_DECIMALS));
      const sizes = dissolved.map((rings) => sumOf(rings.map(ringArea)));
      return createCoverage(sizes, indexFigures(toPlots(dissolved.map(clip))));
    },
  };
}

function toPlots(outlines: Path[][]): Plot[] {
  return outlines
    .map((rings, plot) => ({ ...figureOf("polygon", rings), plot }))
    .filter(({ paths }) => paths.length > 0);
}

async function readPlots(aoi: string | object, io: Io) {
  const { readFeatures } = await import("./geojson-in.js");
  const { name, features } = await readFeatures(aoi, "--aoi", io);
  const plots = features.filter(({ rings }) => rings.length > 0);
  if (plots.length > 0) return plots;
  const hasOthers = features.some(({ lines, points }) => lines.length + points.length > 0);
  throw new InferError("option", `${name} has ${hasOthers ? "only lines or points" : "no geometry"}, and no polygon.`, {
    hint: "An area of interest is one or more polygons. Draw them, or buffer the lines or points.",
  });
}

/** A box that is meant to cross the antimeridian starts in the east, ends in the west, and leaves out a good part. */
function seemsSwapped([west, , east]: readonly number[]): boolean {
  return west > east && (east > 0 || west < 0 || west - east < 90);
}

function splitBox([west, south, east, north]: readonly number[]): Box[] {
  if (west < east) return [[west, south, east, north]];
  const halves: Box[] = [
    [west, south, 180, north],
    [-180, south, east, north],
  ];
  return halves.filter((half) => half[0] < half[2]);
}

/** The bounds that leave out the widest gap in longitude, which need not be the one at the antimeridian. */
function narrowestBounds(boxes: Box[]): Bounds {
  const sorted = boxes.toSorted((a, b) => a[0] - b[0]);
  const bounds = sorted.reduce(
    (all, box): Bounds => [all[0], Math.min(all[1], box[1]), Math.max(all[2], box[2]), Math.max(all[3], box[3])],
    [...sorted[0]],
  );
  let widest = bounds[0] + 360 - bounds[2];
  let reached = bounds[0];
  for (const [west, , east] of sorted) {
    if (west - reached > widest) [widest, bounds[0], bounds[2]] = [west - reached, west, reached];
    reached = Math.max(reached, east);
  }
  return bounds;
}
