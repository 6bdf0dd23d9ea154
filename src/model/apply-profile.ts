/** Makes the description of a fAIr item say what its Python pipeline does. candidates.ts has the scaling. */
import { EQUATOR_RADIUS } from "../geo/well-known.js";
import { OPTIONS, type OptionName, type Options } from "../options.js";
import { hasScalingFlag } from "./candidates.js";
import type { InputDescription, ItemDescription } from "./description.js";
import { findObstacle, findProfile, type Profile } from "./profiles.js";
import type { ProblemReport } from "./report.js";

const MAP_TILE = 256;

/** Reports a pipeline that has no equivalent. Whoever states the scaling may still run its graph alone. */
export function chooseProfile(inputs: InputDescription[], report: ProblemReport): Profile | undefined {
  const functions = inputs.flatMap((input) => input.functions);
  const blocked = functions.find(findObstacle);
  if (blocked) {
    const message = `This model's Python pipeline ${findObstacle(blocked)}. mlm-infer has no equivalent.`;
    const hint = "Run it in fAIr, or choose another model: mlm-infer models lists some.";
    const isScaled = hasScalingFlag(report.overrides) || inputs.some(({ scaling }) => scaling);
    if (isScaled) report.warn(blocked.where, message, hint);
    else report.error(blocked.where, message, hint);
  }
  return functions.map(findProfile).find(Boolean);
}

export function applyProfile(description: ItemDescription, profile: Profile | undefined): ItemDescription {
  if (!profile) return description;
  const { task, classNames } = profile;
  const { settings, outputs, tasks } = description;
  const resolution = findResolution(description, profile);
  const gsd = measureGsd(settings.defaults, resolution);
  const translated = [...(settings.profileKeys ?? [])].map(([key, value]) => profile.keys?.[key](value, gsd) ?? {});
  const own = Object.entries(Object.assign({}, ...translated));
  const valid = own.filter(([name, value]) => OPTIONS[name as OptionName].kind.read(value) !== undefined);
  const classes = classNames?.map((name, value) => ({ name, value }));
  return {
    ...description,
    resolution,
    tasks: task ? [task] : tasks,
    outputs: outputs.map((output) => ({ ...output, ...(task && { tasks: [task] }), ...(classes && { classes }) })),
    settings: {
      ...settings,
      needsFeatures: settings.needsFeatures ?? profile.needsFeatures,
      defaults: { ...profile.defaults, ...Object.fromEntries(valid), ...settings.defaults },
    },
  };
}

function findResolution({ resolution, inputs }: ItemDescription, { enlargesZoom }: Profile) {
  const side = inputs[0].tensor.shape?.at(-1) ?? -1;
  if (!enlargesZoom || side < 1 || (resolution && "metres" in resolution)) return resolution;
  return { zoom: (resolution?.zoom ?? enlargesZoom) + Math.log2(side / MAP_TILE) };
}

/** In metres, and for a zoom on the equator, as the imagery is not known yet. NaN when the item states none. */
function measureGsd({ resolution: asked }: Options, stated: ItemDescription["resolution"]): number {
  if (typeof asked === "number") return asked;
  if (!stated) return Number.NaN;
  return "metres" in stated ? stated.metres : (2 * Math.PI * EQUATOR_RADIUS) / (MAP_TILE * 2 ** stated.zoom);
}
