import type { Tensors } from "../engine/tensor.js";
import type { Class } from "../model/model.js";
import { createClassNamer } from "../vector/feature.js";
import type { Shape } from "../vector/shape.js";
import { type Activation, activate, chooseActivation, holdsLabels } from "./activation.js";
import { decodeCells, ONE_PIXEL, stitchCells } from "./cells.js";
import { chooseChannel } from "./channel.js";
import { CLASS_COLUMNS, createClassFilter, getChannelClasses, isBackground } from "./classes.js";
import type { Decoder } from "./decoder.js";
import { findDenseLayout, unsuitable } from "./dense.js";
import { planProbabilities } from "./probabilities.js";
import { classRaster, multiLabelRaster } from "./raster.js";
import { nameScores, SCORES_COLUMN, SCORES_KEPT, type Scored } from "./scores.js";
import { checkThreshold, DEFAULT_THRESHOLD, findForeground, isMultiLabel, isUnderSoftmax } from "./thresholds.js";

/** `scores` are the best classes', best first. */
export type Classified = { classValue: number; score: number; scores: Scored[] };

export interface ClassificationSettings {
  name: string;
  /** Undefined when the output is a class value. */
  activation?: Activation;
  threshold: number;
  /** The class of each channel. A single channel has two: the negative class, then the positive. */
  values: number[];
  /** Of two channels, the one that is thresholded. */
  foreground?: number;
  /** The one channel that scores the positive class, from 0, when the others are no classes. */
  channel?: number;
  /** Set when every class that reaches the threshold is given. */
  multiLabel?: true;
}

export const decoder: Decoder<ClassificationSettings, (Shape & Classified)[]> = {
  plan(probe) {
    const { model, options, tile } = probe;
    const [output] = model.outputs;
    const dense = findDenseLayout(probe);
    if (!dense || dense.width * dense.height > 1)
      throw unsuitable(probe, "; classification needs one score for each class, as [batch, classes]");
    const direct = holdsLabels(output, dense.channels) && model.classes.length > 0;
    const chosen = chooseChannel(probe, dense);
    const scored = chosen ? 1 : dense.channels;
    const single = !direct && scored === 1;
    const all = direct
      ? model.classes
      : single
        ? toBinaryClasses(model.classes.length > 0 ? model.classes : getChannelClasses(model, 2))
        : getChannelClasses(model, dense.channels);
    const activation = direct ? undefined : (chosen?.activation ?? chooseActivation(output, scored, options));
    const multiLabel = isMultiLabel(probe, dense.channels) || undefined;
    const threshold = options.threshold ?? (single || multiLabel ? DEFAULT_THRESHOLD : 0);
    const classes = all.filter(createClassFilter(options, model));
    // Under a softmax, the class that reaches one half is the best one. A higher threshold adds only to the background.
    const bestWins = threshold === 0.5 || (threshold > 0.5 && !classes.some(isBackground));
    const cuts = options.threshold !== undefined && !(bestWins && isUnderSoftmax(probe, dense.channels));
    const foreground = cuts && scored === 2 ? findForeground(all) : undefined;
    const values = all.map(({ value }) => value);
    const source = chosen ? `channel ${chosen.index + 1} of ${dense.channels}, ` : "";
    return {
      summary: multiLabel
        ? `any number of classes for each tile (multi-label, activation ${activation}, threshold ${threshold})`
        : `one class for each tile (${source}${activation ? `activation ${activation}` : "class values"})`,
      warning: chosen?.warning ?? (multiLabel || foreground !== undefined ? undefined : checkThreshold(probe, scored)),
      shapes: { zones: "overlap", columns: [...CLASS_COLUMNS, SCORES_COLUMN] },
      raster: multiLabel ? multiLabelRaster(classes) : classRaster(all),
      probabilities: planProbabilities(probe, { dense, activation, channel: chosen?.index }),
      classes,
      validSize: tile,
      outputSize: ONE_PIXEL,
      dense: activation ? dense : undefined,
      channel: chosen?.alone,
      settings: { name: output.name, activation, threshold, values, foreground, channel: chosen?.index, multiLabel },
    };
  },

  decode(plan, range) {
    const kept = new Set(plan.classes.map(({ value }) => value));
    return decodeCells(plan, range, (outputs) => {
      const features = classify(plan.settings, outputs).filter(({ classValue }) => kept.has(classValue));
      const found = features.map(({ classValue }) => classValue);
      if (plan.settings.multiLabel)
        return { features, values: [...kept].map((value) => Number(found.includes(value))) };
      return found.length > 0 ? { features, values: found } : undefined;
    });
  },

  stitch({ classes }) {
    const getName = createClassNamer(classes);
    return stitchCells(({ scores }) => ({ scores: nameScores(scores, getName) }));
  },
};

/** The negative and the positive class of a single channel. */
function toBinaryClasses(classes: Class[]): Class[] {
  const last = classes[classes.length - 1];
  return [classes.length > 1 ? classes[0] : { value: last.value === 0 ? 1 : 0, name: "background" }, last];
}

function classify(settings: ClassificationSettings, outputs: Tensors): Classified[] {
  const { name, activation, threshold, values, channel, multiLabel } = settings;
  const { data } = outputs[name];
  if (!activation) return [{ classValue: data[0], score: 1, scores: [[data[0], 1]] }];
  const activated = activate(data, activation);
  const given = channel === undefined ? activated : [activated[channel]];
  const single = given.length === 1;
  const all = (single ? [1 - given[0], given[0]] : given).map((score, i): Scored => [values[i], score]);
  const ranked = all.toSorted((a, b) => b[1] - a[1]);
  const passes = ([, score]: Scored) => score >= threshold;
  const foreground = single ? 1 : settings.foreground;
  const found =
    foreground === undefined
      ? (multiLabel ? ranked : ranked.slice(0, 1)).filter(passes)
      : [all[passes(all[foreground]) ? foreground : 1 - foreground]];
  return found.map(([classValue, score]) => ({ classValue, score, scores: ranked.slice(0, SCORES_KEPT) }));
}
