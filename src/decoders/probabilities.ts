// --probabilities: a raster with each class's probability, beside whatever the decoder makes of the same scores.
import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import type { Window } from "../geo/grid.js";
import type { Class, Model } from "../model/model.js";
import { givesProbabilities } from "./activation.js";
import { getChannelClasses, isBackground } from "./classes.js";
import type { DenseLayout, ModelProbe, ProbabilityPlan, RangeDecoder, Tile } from "./decoder.js";
import { findDenseLayout, findHeldLayout, toPlanes } from "./dense.js";
import { activateStrip, findOwnPart, loadPlanes } from "./strips.js";

/** An output of class values has no `activation`. `channel` is that of --channel. */
export function planProbabilities(
  probe: ModelProbe,
  { dense, activation, channel }: Partial<ProbabilityPlan> & Pick<ProbabilityPlan, "dense">,
): ProbabilityPlan | undefined {
  const { model } = probe;
  if (!activation) {
    const beside = findProbabilitiesBeside(probe, dense);
    // Labels that are strings are listed in the order of the columns, which need not be the item's.
    const [output] = model.outputs;
    const columnClasses = output.text?.values.flatMap(([, value]) =>
      model.classes.filter((one) => one.value === value),
    );
    const ordered = { ...probe, model: { ...model, outputs: [{ ...output, columnClasses }] } };
    return beside && planProbabilities(ordered, { dense: beside, activation: "none" });
  }
  const single = channel ?? (dense.channels === 1 ? 0 : undefined);
  const classes = single === undefined ? getChannelClasses(model, dense.channels) : listBoth(model);
  const bands = classes.map(({ name }) => name);
  return { dense, activation, channel: single, classes, format: { type: "float32", bands } };
}

/** scikit-learn's classifiers give a label, and in a second output each class's probability. */
function findProbabilitiesBeside(probe: ModelProbe, labels: DenseLayout): DenseLayout | undefined {
  const { model, sample } = probe;
  return model.outputs
    .filter((output) => output.name in sample && output.type.startsWith("float") && givesProbabilities(output))
    .map((output) => findDenseLayout({ ...probe, model: { ...model, outputs: [output] } }))
    .find(
      (dense) =>
        dense?.channels === model.classes.length && dense.width === labels.width && dense.height === labels.height,
    );
}

/** The rest, and the last class. */
function listBoth(model: Model): Class[] {
  const classes = model.classes.length > 0 ? model.classes : getChannelClasses(model, 2);
  const others = classes.slice(0, -1);
  const rest = others.length === 1 ? others[0] : others.find(isBackground);
  const last = classes[others.length];
  return [rest ?? { value: last.value === 0 ? 1 : 0, name: "background" }, last];
}

/** The same decoder, which also gives its range's probabilities. They are NaN where there is no imagery. */
export function addProbabilities<Pieces>(
  decoder: RangeDecoder<Pieces>,
  plan: ProbabilityPlan,
  range: Window,
  kernels: Kernels,
): RangeDecoder<Pieces> {
  const { activation, channel, format } = plan;
  const bands = format.bands.length;
  const data = new Float32Array(range.width * range.height * bands).fill(Number.NaN);
  const only = activation === "softmax" ? undefined : channel;

  function add(tile: Tile, outputs: Tensors): void {
    decoder.add(tile, outputs);
    const { window, own, present } = tile;
    const part = findOwnPart(tile);
    const held = findHeldLayout(plan.dense, outputs);
    // Strips are activated in place, and so must be copies even where nothing is resized.
    const dense = { ...held, resized: held.resized ?? held };
    for (const strip of loadPlanes(kernels, dense, toPlanes(dense, outputs), part)(only)) {
      activateStrip(kernels, strip, activation);
      const [rowStep, planeStep] = [strip.rowBytes / 4, strip.planeBytes / 4];
      const scores = kernels.view(Float32Array, strip.address, strip.channels * planeStep);
      const first = only === undefined ? (channel ?? 0) * planeStep : 0;
      for (let row = 0; row < strip.height; row++) {
        const inTile = (part.y + strip.y + row) * window.width + part.x;
        const inRange = (own.y - range.y + strip.y + row) * range.width + own.x - range.x;
        for (let x = 0; x < own.width; x++) {
          if (present && !present[inTile + x]) continue;
          const from = first + row * rowStep + x;
          const to = (inRange + x) * bands;
          if (channel === undefined) {
            for (let band = 0; band < bands; band++) data[to + band] = scores[from + band * planeStep];
          } else {
            data[to] = 1 - scores[from];
            data[to + 1] = scores[from];
          }
        }
      }
    }
  }
  return { add, finish: () => ({ ...decoder.finish(), probabilities: data }) };
}
