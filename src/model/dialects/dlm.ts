/** The Deep Learning Model extension, MLM's forerunner. */
import type { InputDescription, OutputDescription } from "../description.js";
import type { ItemField } from "../field.js";
import type { DeclaredScaling } from "../model.js";
import { readClasses, readFunctions, readSize, readTasks } from "./common.js";
import type { Dialect } from "./dialect.js";
import { listObjects } from "./mlm.js";
import { zipBands } from "./norm-type.js";
import { rescale, zScore } from "./value-scaling.js";

export const dlm: Dialect = {
  name: "DLM",
  recognises: (properties) => properties.get("dlm:inputs").given,
  read(properties) {
    const inputs = listObjects(properties.get("dlm:inputs"));
    const outputs = listObjects(properties.get("dlm:outputs")).map(readOutput);
    const selected = (inputs[0]?.get("selected_bands", "selected_band").list() ?? []).map(readIndex);
    const defined = properties.get("eo:bands").list();
    const useful = properties.get("dlm:data").get("useful_bands").list();
    const bands = selected.length > 0 ? selected.map((index): ItemField | undefined => defined[index]) : useful;
    const names = bands.map((band) => band?.get("name").text());
    return {
      tasks: outputs.flatMap(({ tasks }) => tasks),
      inputs: inputs.map((input) => readInput(input, names)),
      outputs,
      // DLM counts bands from 0, and --bands from 1.
      defaults: selected.length > 0 ? { bands: selected.map((index) => index + 1) } : {},
    };
  },
};

function readIndex(field: ItemField): number {
  const index = field.number() ?? -1;
  return Number.isInteger(index) && index >= 0 ? index : (field.expected("a band's number, from 0") ?? 0);
}

function readInput(input: ItemField, names: (string | undefined)[]): InputDescription {
  const tensor = input.get("input_tensors");
  const sizes = [tensor.get("batch"), tensor.get("dim", "channels"), tensor.get("height"), tensor.get("width")];
  return {
    where: input.where,
    name: input.get("name").text(),
    bands: names.map((name) => ({ name })),
    variables: [],
    tensor: { where: tensor.where, shape: sizes.map(readSize), dimensions: ["batch", "bands", "height", "width"] },
    scaling: readScaling(input),
    functions: readFunctions(input.get("pre_processing_function")),
  };
}

/** `(x * scaling_factor - mean) / std` */
function readScaling(input: ItemField): DeclaredScaling | undefined {
  const factor = input.get("scaling_factor");
  const [mean, std] = [input.get("normalization:mean"), input.get("normalization:std")];
  if (!factor.given && !mean.given && !std.given) return undefined;
  const gain = factor.given ? (factor.positive() ?? factor.expected("a number above 0") ?? 1) : 1;
  const steps = zipBands(mean.orValue(0), std.orValue(1), (a, b) => [rescale(0, 1 / gain), ...zScore(a, b)]);
  return { where: mean.or(std).where, steps };
}

function readOutput(output: ItemField): OutputDescription {
  const size = output.get("final_layer_size");
  const shape = size.list().map(readSize);
  const ignored = output.get("dont_care_index").number();
  const classes = readClasses(output);
  const count = classes.length === 0 && ignored !== undefined ? readSize(output.get("number_of_classes")) : 0;
  for (let value = 0; value < Math.min(count, 65_536); value++) classes.push({ value, name: `class ${value}` });
  return {
    where: output.where,
    tasks: readTasks(output.get("task")),
    tensor: {
      where: size.where,
      shape: shape.length > 0 ? shape : undefined,
      dimensions: shape.length === 4 ? ["batch", "class", "height", "width"] : undefined,
    },
    classes: classes.map((entry) => (entry.value === ignored ? { ...entry, nodata: true } : entry)),
    bandNames: [],
    functions: readFunctions(output.get("post_processing_function")),
  };
}
