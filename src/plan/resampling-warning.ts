// A model works only near the GSD that it was trained at, so heavy resampling must not go unnoticed.
import { significant } from "../base/numbers.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";
import type { Plan, ScenePlan, WorkingGsd } from "./plan.js";

/** Four times, and what a projection's distortion may add. */
const MAX_FACTOR = 4.02;

const CAUSES: Record<WorkingGsd["by"], string> = {
  option: "as --resolution or the item's hyperparameters ask",
  model: "for the model's stated resolution",
  chips: "so that a chip is one tile",
  imagery: "",
};

/** The change along the axis where it is larger. */
function measureChange({ gsd: { native, metres, by } }: ScenePlan) {
  const [x, y] = native.map((from, axis) => {
    const to = metres[axis];
    return { from, to, by, times: Math.max(from / to, to / from) };
  });
  return y.times > x.times ? y : x;
}

/** One warning for a whole run, about the scene that changes most. */
export function checkResampling(model: Model, { perChip }: Options, { scenes }: Plan): string | undefined {
  const { from, to, by, times } = scenes.map(measureChange).reduce((a, b) => (b.times > a.times ? b : a));
  const guessed = by === "chips" && !perChip && times > 1;
  if (!guessed && times <= MAX_FACTOR) return undefined;

  const sizes = `from ${significant(from, 3)} m to ${significant(to, 3)} m a pixel`;
  const change = `The imagery is ${to < from ? "enlarged" : "shrunk"} ${significant(times, 3)} times, ${sizes}, ${CAUSES[by]}`;
  const tileSize = by === "chips" && !model.tile.fixed ? " --tile-size moves this scale too." : "";
  if (!guessed)
    return `${change}.${tileSize} Check that it suits the model, or choose another scale with --resolution.`;
  const remedy =
    "Give --resolution the metres that it was trained at, or native; or --per-chip if chips are to be fitted.";
  return `${change}: the model states no resolution.${tileSize} ${remedy}`;
}
