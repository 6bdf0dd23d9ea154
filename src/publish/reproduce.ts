/** Runs an item's test: from its author's pixels to the model's output, which is compared with the author's own. */

import type { Provider } from "../engine/providers.js";
import { InferError, throwIfAborted } from "../errors.js";
import { locateProblem, toFirstError } from "../model/report.js";
import type { Options } from "../options.js";
import { checkModel } from "../plan/load.js";
import { resolveModel } from "../plan/resolve.js";
import type { Platform, RunHooks } from "../run/platform.js";
import { startRunner, toModelRequest } from "../run/runner.js";
import { findLikelyCause } from "./causes.js";
import { compareTensors, type TensorDifference } from "./compare.js";
import { readNpy } from "./npy.js";
import { applyStage, predictChip } from "./predict.js";
import { loadTest, type TestStage } from "./test-assets.js";
import { openTestScene, type TestScene } from "./test-scene.js";

/** One output against its test file. */
export interface OutputComparison {
  tensor: string;
  file: string;
  stage: TestStage;
  passed: boolean;
  shape: number[];
  expectedShape: number[];
  /** Undefined for the default, which grows with the values. */
  tolerance?: number;
  /** Undefined when the shapes differ. */
  difference?: TensorDifference;
  /** The likely cause of a failure. */
  hint?: string;
}

export interface TestReport {
  passed: boolean;
  id: string;
  provider: Provider;
  inputs: string[];
  outputs: OutputComparison[];
}

export async function reproduce(
  platform: Platform,
  item: string,
  { tolerance: demanded, ...given }: Options & { tolerance?: number },
  hooks: RunHooks = {},
): Promise<TestReport> {
  const [source, userOptions, context] = toModelRequest(platform, item, given, hooks);
  const { warn } = context;
  const { model, href = context.base, problems } = await checkModel(source, userOptions, context, true);
  if (!model) throw toFirstError(problems, "");
  const test = await loadTest(model.item, href, context, given.requireChecksum);
  for (const problem of problems) warn(locateProblem(problem));

  const expectations = test.outputs.map((output, index) => {
    const tensor = output.tensor ?? model.outputs[index]?.name;
    if (model.outputs.some(({ name }) => name === tensor))
      return { ...output, tensor, expected: readNpy(output.bytes, output.name) };
    const found = `${output.name} is for ${tensor ? `the output "${tensor}"` : `output ${index + 1}`}`;
    throw new InferError("item", `${found}; the graph gives ${model.outputs.map(({ name }) => name).join(", ")}.`, {
      hint: "Record the test again with mlm-infer init.",
    });
  });

  const { model: resolved, options } = resolveModel({ model, options: userOptions });
  const runner = await startRunner(platform, model, { threads: 1, ...userOptions }, hooks);
  let chip: TestScene | undefined;
  try {
    chip = await openTestScene(platform, test.inputs, resolved, { ...options, perChip: true }, warn);
    const prediction = await predictChip(runner, chip, options, warn);
    const outputs: OutputComparison[] = [];
    for (const { name: file, tensor, stage, expected, ...recorded } of expectations) {
      throwIfAborted(hooks.signal);
      const tolerance = demanded ?? recorded.tolerance;
      const found = applyStage(prediction, tensor, stage);
      const difference = compareTensors(found, expected, tolerance);
      const passed = difference?.over === 0;
      const failure = { runner, chip, options, prediction, tensor, stage, expected, difference };
      const hint = passed ? undefined : await findLikelyCause(failure);
      const shapes = { shape: found.shape, expectedShape: expected.shape };
      outputs.push({ tensor, file, stage, passed, ...shapes, tolerance, difference, hint });
    }
    const inputs = test.inputs.map(({ name }) => name);
    return { passed: outputs.every(({ passed }) => passed), id: model.id, provider: runner.provider, inputs, outputs };
  } finally {
    await chip?.reader.close();
    await runner.close();
  }
}
