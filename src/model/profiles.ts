// Built-in equivalents of the Python pipelines of HOT's fAIr, which its items name and which cannot be run.
import { significant } from "../base/numbers.js";
import type { Options } from "../options.js";
import { IMAGENET, rescale, standardizeBytes } from "./dialects/value-scaling.js";
import type { Formula, Interpolation, ScalingStep } from "./model.js";

export interface Profile {
  /** `meaning` is for people. The `steps` are each band's, or one list for all. */
  scaling: { meaning: string; steps: ScalingStep[][] };
  /** For people: what else it does, and where that differs from the pipeline. */
  remark?: string;
  resize?: Interpolation;
  /** Set when --divide-by and --subtract come before its scaling. Otherwise they replace it. */
  followsFlags?: true;
  /** Set when a map tile of 256 px is enlarged to the model's tile: its zoom, if the item states none. */
  enlargesZoom?: number;
  /** The one class that the pipeline keeps. */
  classValue?: number;
  /** What the item's task and classes would be if they described the graph, and not the pipeline's features. */
  task?: string;
  classNames?: string[];
  /** Set when it pools its scores in given features. */
  needsFeatures?: true;
  /** Set when the pipeline's features have `score`, where those of the others have `confidence`. */
  givesScore?: true;
  /** The item's own settings beat these. */
  defaults?: Options;
  /** The pipeline's own `inference.` keys, each with the options that it stands for. `gsd` is in metres. */
  keys?: Record<string, (value: number, gsd: number) => Options>;
}

const UNIT_RANGE = { meaning: "divide by 255", steps: [[rescale(0, 255)]] };
const AS_IMAGENET = {
  meaning: "divide by 255, standardize as for ImageNet",
  steps: standardizeBytes(IMAGENET.mean, IMAGENET.std),
};
const HOT = {
  meaning: "divide by 255, standardize by HOT's statistics",
  steps: standardizeBytes([0.42967379, 0.40016597, 0.34333373], [0.20560694, 0.16738556, 0.15989864]),
};

const toLogit = (probability: number) => significant(Math.log(probability / (1 - probability)), 3);
const noEquivalent = (): Options => ({});
const pixelsToArea = (pixels: number, gsd: number): Options => ({ minArea: pixels * gsd ** 2 });

const PLAIN: Profile = { scaling: UNIT_RANGE };
const RESIZED: Profile = { ...PLAIN, resize: "linear", remark: "Chips are resized linearly." };
/** Released with flags coming before their scaling, which must stay so. */
const FIRST: Profile = { ...RESIZED, followsFlags: true };

/** Its channels are a mask, a boundary and a distance. */
const DINO_BUILDINGS: Profile = {
  scaling: HOT,
  givesScore: true,
  remark:
    "Channel 1 is the mask. Neighbours are split where channel 3 is over a threshold, and not at its peaks, and walls are squared by regularization.",
  defaults: { channel: 1, seedChannel: 3, seedThreshold: 0.3, regularize: true },
  keys: {
    seed_min_distance: noEquivalent,
    large_blob_area_px: noEquivalent,
    h_maxima_depth: noEquivalent,
    regularize_area_threshold: noEquivalent,
    regularize_overlap_tol_m2: noEquivalent,
  },
};

/** By the model's folder in fAIr's repository. */
const PROFILES: Record<string, Profile> = {
  unet_segmentation: FIRST,
  resnet18_classification: FIRST,
  yolo11n_detection: FIRST,
  ramp: { ...FIRST, remark: `${FIRST.remark} Only class 1 is kept.`, classValue: 1 },
  dinov3s_buildings: DINO_BUILDINGS,
  dinov3_buildings: DINO_BUILDINGS,
  // Its item lists the channels as classes: a mask, a distance, a boundary and centreness.
  unet_effb4_buildings: {
    scaling: AS_IMAGENET,
    remark: "Channel 1 is the mask. Neighbours are split where channel 4 is over seed_h, and not at its peaks.",
    task: "semantic-segmentation",
    classNames: ["background", "building"],
    defaults: { channel: 1, seedChannel: 4, seedThreshold: toLogit(0.4) },
    keys: {
      seed_h: (height) => (height > 0 && height < 1 ? { seedThreshold: toLogit(height) } : {}),
      min_instance_px: pixelsToArea,
    },
  },
  unet_roads: PLAIN,
  unet_solar_pv: PLAIN,
  unet_roof_material: PLAIN,
  unet_tree_segmentation: PLAIN,
  sklearn_rgb_segmentation: PLAIN,
  unet_drainage_channels: {
    ...PLAIN,
    remark: "Short lines are kept.",
    defaults: { geometry: "line", minArea: 1, simplify: 0.3 },
    keys: { min_length_m: noEquivalent },
  },
  chesapeake_rsc_v2: {
    ...PLAIN,
    remark: "Its confidence_threshold is for ridges of probability, and is not used: lines follow the road's surface.",
    keys: { confidence_threshold: noEquivalent },
  },
  segformer_parking_lot: { scaling: AS_IMAGENET, enlargesZoom: 18, defaults: { upsample: true } },
  yolo11m_swimming_pools: { ...PLAIN, enlargesZoom: 18 },
  deepforest_tree: { ...PLAIN, defaults: { tileSize: 768 } },
  deepforest_tree_crowns: RESIZED,
  deepforest_unet_tree: {
    ...PLAIN,
    keys: {
      min_area_px: pixelsToArea,
      simplify_px: (pixels, gsd) => ({ simplify: pixels * gsd }),
      max_input_px: noEquivalent,
    },
  },
  yolo_swag_waste_grid_segmentation: {
    ...PLAIN,
    remark: "Each cell of cell_size_m is classified.",
    task: "classification",
    defaults: { resolution: 5 / 128 },
    keys: { cell_size_m: (metres) => ({ resolution: metres / 128 }) },
  },
  dinov3_damage: {
    scaling: AS_IMAGENET,
    remark: "Footprints come from --features, and one that is only partly imaged is graded from that part.",
    needsFeatures: true,
  },
};

/** Why a pipeline has no equivalent. Its graph alone would give a wrong map. */
const OBSTACLES: Record<string, string> = {
  dinov3s_road_surface_classification: "classifies given roads from patches that it cuts along each",
  retinanet_tree_groups: "makes the anchors and decodes the boxes outside the graph",
};

function lookUp<T>(table: Record<string, T>, { format, expression }: Formula): T | undefined {
  const [, folder = ""] = /^models\.(\w+)\.pipeline:preprocess$/.exec(expression) ?? [];
  return format === "python" && Object.hasOwn(table, folder) ? table[folder] : undefined;
}

export const findProfile = (formula: Formula): Profile | undefined => lookUp(PROFILES, formula);
export const findObstacle = (formula: Formula): string | undefined => lookUp(OBSTACLES, formula);
