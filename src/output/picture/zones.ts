// The zones of the AOI on a picture: their outlines, names and counts.
import { counted, firstFew } from "../../base/format.js";
import { clamp, sumAll } from "../../base/numbers.js";
import { encloses } from "../../geometry/edges.js";
import { clipRings, type Path, type Point } from "../../geometry/plane.js";
import { pointOnSurface } from "../../geometry/point-on-surface.js";
import { type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import type { ResultSchema } from "../results.js";
import { drawLabels, type Label, type LabelCount } from "./labels.js";
import { drawCased, toPathData } from "./shapes.js";
import { formatCount, shorten, TEXT } from "./text.js";
import type { PictureView } from "./view.js";
import { nameZones } from "./zone-names.js";

/** A label with more numbers than this has their total, or for scenes none. */
const MAX_NUMBERS = 4;
const MAX_NAME = 24;
/** Along each side of a zone. */
const SAMPLES = 16;

/** A zone's count in each series: a colour's, or where scenes overlap a scene's. */
type ZoneTally = Map<string | number, number>;

function toPicture(ring: ArrayLike<number>, view: PictureView): Path {
  const path = new Float64Array(ring.length);
  for (let i = 0; i < ring.length; i += 2) path.set(view.fromLonLat(ring[i], ring[i + 1]), i);
  return path;
}

const findMiddle = ({ paths }: PreparedGeometry) => pointOnSurface([paths]);

/** Points all over a zone, from its middle outwards. */
function listSpots(zone: PreparedGeometry): Point[] {
  const [left, top, right, bottom] = zone.box;
  const [x, y] = findMiddle(zone);
  const spots: Point[] = [[x, y]];
  for (let row = 0.5; row < SAMPLES; row++) {
    for (let column = 0.5; column < SAMPLES; column++)
      spots.push([left + ((right - left) * column) / SAMPLES, top + ((bottom - top) * row) / SAMPLES]);
  }
  const distance = (spot: Point) => Math.hypot(spot[0] - x, spot[1] - y);
  return spots.filter((spot) => encloses(zone.edges, ...spot)).sort((a, b) => distance(a) - distance(b));
}

/** Counts the features of each zone as a summary does, and draws the zones once that is done. */
export function trackZones({ zones, zoneRings = [] }: ResultSchema, view: PictureView, overlapping: boolean) {
  const tallies = zones.map((): ZoneTally => new Map());
  const series = new Set<string | number>(overlapping ? view.transforms.keys() : []);

  function listCounts(tally: ZoneTally): LabelCount[] {
    // Acquisitions of one area are never added up.
    if (overlapping && series.size > MAX_NUMBERS) return [];
    if (overlapping) return [{ text: [...series].map((scene) => formatCount(tally.get(scene) ?? 0)).join(" / ") }];
    if (tally.size === 0 || series.size === 1 || series.size > MAX_NUMBERS)
      return [{ text: formatCount(sumAll([...tally.values()])) }];
    return [...series].flatMap((colour) => {
      const count = tally.get(colour);
      return count ? { text: formatCount(count), colour: `${colour}` } : [];
    });
  }

  return {
    /** `colour` is that of the feature's class or category. Those of no colour are counted together. */
    add(zone: number, scene: number, colour = TEXT): void {
      const key = overlapping ? scene : colour;
      series.add(key);
      tallies[zone]?.set(key, (tallies[zone].get(key) ?? 0) + 1);
    },

    /** `imagery` is the picture's own, as RGBA. With `counts` false, the result has no features to count. */
    draw(imagery: Uint8ClampedArray | undefined, counts: boolean): { svg: string; notes: string[] } {
      const names = nameZones(zones);
      const isImaged = ([x, y]: Point) => !imagery || imagery[4 * (Math.floor(y) * view.width + Math.floor(x)) + 3] > 0;
      const labels: Label[] = [];
      const beyond: string[] = [];
      let outlines = "";
      for (const [index, given] of zoneRings.entries()) {
        const name = shorten(names[index], MAX_NAME);
        const whole = given.map((ring) => toPicture(ring, view)).filter((ring) => ring.every(Number.isFinite));
        const zone = prepareGeometry("polygon", clipRings(whole, [0, 0, view.width, view.height]));
        if (zone.paths.length === 0) {
          beyond.push(name);
          continue;
        }
        for (const [data] of given.map((ring) => toPathData(ring, view))) outlines += data && `${data}Z`;
        // Where there was no imagery, a zero would claim that nothing is there.
        const isSeen = tallies[index].size > 0 || isImaged(findMiddle(zone)) || listSpots(zone).some(isImaged);
        const found = !isSeen ? [{ text: "no imagery" }] : counts ? listCounts(tallies[index]) : [];
        labels.push({ name, counts: found, zone, listSpots: () => listSpots(zone) });
      }
      const { svg, unnamed } = drawLabels(labels, view);
      const numbers = !overlapping ? "its count of features" : series.size <= MAX_NUMBERS && "its count in each scene";
      const notes = [
        labels.length > 0 && counts && numbers && `Each plot is labelled with ${numbers}.`,
        unnamed > 0 && `There is no room for the names of ${counted(unnamed, "plot")}.`,
        beyond.length > 0 && `Beyond the imagery: ${counted(beyond.length, "plot")} (${firstFew(beyond, 2)}).`,
      ];
      // The more zones there are, the finer their outlines, which would otherwise hide all else.
      const width = clamp(32 / Math.sqrt(labels.length), 0.5, 2.2);
      return { svg: drawCased(outlines, TEXT, width) + svg, notes: notes.filter((note) => note !== false) };
    },
  };
}
