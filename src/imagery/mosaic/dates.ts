/** Stacks the scenes of a multi-temporal model's dates. */
import { InferError } from "../../errors.js";
import { redact } from "../../io/href.js";
import type { ImageryContext } from "../chips/image-file.js";
import { requireSameFrame, sameFrame } from "../footprints.js";
import type { Scene } from "../scene.js";
import { indexFootprints } from "./overlaps.js";

/** `dates` holds the scenes of each of `hrefs`. Each result has the first date's name and grid. */
export async function combineDates(dates: Scene[][], hrefs: string[], warn: ImageryContext["warn"]): Promise<Scene[]> {
  let scenes = dates[0];
  for (let date = 1; date < dates.length; date++) {
    const all = [...scenes, ...dates[date]];
    const findNear = await indexFootprints(all.map(({ grid }) => grid));
    const { length: count } = scenes;
    const pairs = scenes.map((scene, position) => {
      const near = findNear(position).flatMap((other) => (other < count ? [] : all[other]));
      const fitting = near.filter(({ grid }) => sameFrame(scene.grid, grid));
      if (near.length > 0 && fitting.length === 0) {
        requireSameFrame({ href: hrefs[0], grid: scene.grid }, { href: hrefs[date], grid: near[0].grid }, "dates");
      }
      // Chips that overlap their neighbours still pair one to one.
      const aligned = fitting.filter(({ grid }) => `${grid.transform}` === `${scene.grid.transform}`);
      return (aligned.length > 0 ? aligned : fitting).map((later) => withDate(scene, later, date));
    });
    const lone = scenes.filter((_, position) => pairs[position].length === 0);
    const [first, later] = [redact(hrefs[0]), redact(hrefs[date])];
    if (lone.length === count) {
      throw new InferError("imagery", `${first} and ${later} do not overlap; expected dates of one place.`, {
        hint: `The model takes ${dates.length} dates: give one imagery argument for each, in order.`,
      });
    }
    if (lone.length > 0) {
      warn(`${later} does not overlap ${lone.length} of the ${count} scenes of ${first}, such as ${lone[0].name}.`);
    }
    scenes = pairs.flat();
  }
  return scenes;
}

function withDate(scene: Scene, later: Scene, date: number): Scene {
  const shift = scene.layers.length;
  return {
    ...scene,
    layers: [...scene.layers, ...later.layers.map((layer) => ({ ...layer, id: layer.id + shift, date }))],
    bands: [...scene.bands, ...later.bands.map((band) => ({ ...band, layer: band.layer + shift }))],
  };
}
