/** Reads an item's inference settings from `mlm:hyperparameters` and `keywords`. */
import { findOption, maySet, OPTIONS, type OptionName } from "../options.js";
import type { ItemSettings } from "./description.js";
import type { ItemField } from "./field.js";
import type { ScalingStep } from "./model.js";

const PREFIX = "inference.";
export const DEFAULT_EPSILON = 1e-6;

/** Other names of options. The usual name wins when both are given. */
export const SYNONYMS = new Map<string, OptionName>([
  ["nms_threshold", "iou"],
  ["model_input_size", "tileSize"],
]);

/** The keys that are not options, and are read below. */
const EXTRAS =
  /^(decoder|needs_features|halo|sliding_stride|window_overlap|normalize_01|imagenet_norm|tile_scaling(_percentiles|_epsilon|_joint)?)$/;

/** `setAside` are keys whose meaning is a profile's to say. */
export function readItemSettings(
  hyperparameters: ItemField,
  keywords: ItemField,
  setAside: string[] = [],
): ItemSettings {
  const given = new Map(listInferenceKeys(hyperparameters).filter(([, field]) => field.given));
  const profileKeys = new Map<string, number>();
  for (const key of setAside) {
    const value = readNumber(given.get(key), "a number, 0 or more", () => true);
    if (value !== undefined) profileKeys.set(key, value);
    given.delete(key);
  }
  const geometry = keywords.texts().flatMap((keyword) => OPTIONS.geometry.kind.read(keyword.toLowerCase()) ?? []);
  const defaults: Record<string, unknown> = geometry.length > 0 ? { geometry: geometry[0] } : {};

  const halo = readNumber(given.get("halo"), "a whole number of pixels, up to 4096", (n) => n % 1 === 0 && n <= 4096);
  if (halo !== undefined) defaults.overlap = 2 * halo;

  for (const [key, field] of [...given].sort(([a], [b]) => Number(SYNONYMS.has(b)) - Number(SYNONYMS.has(a)))) {
    if (EXTRAS.test(key)) continue;
    const name = findOption(key) ?? SYNONYMS.get(key);
    if (!name || !maySet("anyone", name)) {
      const why = name ? "an item may set only inference options" : "there is no such option";
      field.report.warn(field.where, `It is ignored: ${why}.`, name && "Whoever runs the model can give it as a flag.");
      continue;
    }
    const value = OPTIONS[name].kind.read(field.value);
    if (value !== undefined) defaults[name] = value;
    else if (field.report.overrides[name] === undefined) field.expected(OPTIONS[name].kind.expected);
  }

  const stride = readNumber(given.get("sliding_stride"), "a whole number of pixels", Number.isInteger);
  const share = readNumber(given.get("window_overlap"), "a fraction of the tile, from 0 to below 1", (n) => n < 1);
  return {
    defaults,
    overlap: stride ? { stride } : share === undefined ? undefined : { share },
    profileKeys,
    tileScaling: readTileScaling(given),
    unitRange: given.get("normalize_01")?.isTrue(),
    needsFeatures: given.get("needs_features")?.isTrue(),
    imagenet: given.get("imagenet_norm")?.isTrue(),
  };
}

/** The field that names a promptable model's second graph. */
export const findDecoderKey = (hyperparameters: ItemField): ItemField | undefined =>
  listInferenceKeys(hyperparameters).findLast(([key, field]) => key === "decoder" && field.given)?.[1];

function listInferenceKeys(hyperparameters: ItemField): [key: string, field: ItemField][] {
  return [
    // fAIr's early items have no prefix, and this is their only key that is not about training.
    ["confidence_threshold", hyperparameters.get("confidence_threshold")],
    ...hyperparameters.get("inference").entries(),
    ...hyperparameters
      .entries()
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, field]): [string, ItemField] => [key.slice(PREFIX.length), field]),
  ];
}

function readNumber(field: ItemField | undefined, expected: string, fits: (value: number) => boolean) {
  const value = field?.number() ?? -1;
  return value >= 0 && fits(value) ? value : field?.expected(expected);
}

function readTileScaling(given: Map<string, ItemField>): ScalingStep | undefined {
  const kind = given.get("tile_scaling");
  if (!kind) return undefined;
  const epsilon = readNumber(given.get("tile_scaling_epsilon"), "a number, 0 or more", () => true) ?? DEFAULT_EPSILON;
  const joint = given.get("tile_scaling_joint")?.isTrue() ?? false;
  if (kind.value === "standardize") return { kind: "standardize", epsilon, joint };
  if (kind.value !== "stretch") return kind.expected("standardize or stretch");
  const field = given.get("tile_scaling_percentiles");
  const [low, high, ...rest] = field?.list().map((entry) => entry.number() ?? -1) ?? [0, 100];
  if (low >= 0 && low < high && high <= 100 && rest.length === 0) {
    return { kind: "stretch", percentiles: [low, high], epsilon, joint };
  }
  return field?.expected("a low and a high percentile, such as [2, 98]");
}
