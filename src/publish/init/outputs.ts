/** Writes `mlm:output` and `mlm:tasks`. */
import type { OutputDescription } from "../../model/description.js";
import type { Class } from "../../model/model.js";
import { matchOutputs } from "../../model/outputs.js";
import { type AxisListName, guessOutputAxes, writeDimOrder } from "./axes.js";
import { chooseClasses } from "./classes.js";
import type { SourceFacts } from "./facts.js";
import { toDataType, writeFunctions } from "./inputs.js";
import type { InitRequest, JsonObject } from "./request.js";
import { toProcessingExpression } from "./scaling.js";
import { assignTasks, toMlmTasks } from "./tasks.js";

export interface WrittenOutputs {
  entries: JsonObject[];
  tasks: string[];
  /** The graph's tensors, the result first, each with the name that the source gave it. */
  tensors: { name: string; label?: string }[];
}

/** `fed` are the axes of the first input. */
export function writeOutputs(facts: SourceFacts, fed: string[], request: InitRequest): WrittenOutputs {
  const { description, graph, hints, report } = facts;
  const matchedOutputs = (graph && matchOutputs(graph, description.outputs, request.options.result, report)) ?? [];
  const unpaired = description.outputs.filter((entry) => !matchedOutputs.some(({ described }) => described === entry));
  const found = [...matchedOutputs, ...unpaired.map((described) => ({ described }))];
  if (found.length === 0) return { entries: [], tasks: [], tensors: [] };
  const pairs = assignTasks(found, facts, fed, request);

  const entries = pairs.map((pair, index) => {
    const { output, described, tasks } = pair;
    const stated = output?.shape ?? described?.tensor.shape ?? [];
    const shape = stated.length > 0 ? stated : (described?.tensor.dimensions?.map(() => -1) ?? [-1]);
    const named = output ? output.dimensions : described?.tensor.dimensions;
    const axes = named?.length === shape.length ? named : guessOutputAxes(shape, tasks[0], fed);
    const list: AxisListName = facts.hasCube && axes.includes("variables") ? "variables" : "bands";
    const order = writeDimOrder(axes, shape.length, described?.bandNames.length ? list : undefined);
    const classes = index === 0 ? chooseClasses(pair, tasks[0], facts, request) : (described?.classes ?? []);
    const gain = index === 0 && hints?.resultScale;
    return {
      name: output?.name ?? described?.name ?? `output-${index + 1}`,
      description: facts.describe(described, output?.name),
      tasks,
      result: { shape, dim_order: order, data_type: toDataType(output?.type ?? described?.tensor.type) },
      [list]: order.includes(list) ? described?.bandNames : undefined,
      "classification:classes":
        classes.length > 0 ? classes.map((entry) => writeClass(entry, described, facts)) : undefined,
      post_processing_function:
        writeFunctions(described?.functions ?? []) ??
        (gain ? toProcessingExpression([{ kind: "linear", gain, bias: 0 }]) : undefined),
    };
  });
  const others = request.overrides.task ? [] : description.tasks;
  const tasks = toMlmTasks([...entries.flatMap((entry) => entry.tasks), ...others]);
  return {
    entries,
    tasks,
    tensors: pairs.flatMap(({ output, described }) => (output ? { name: output.name, label: described?.name } : [])),
  };
}

/** The versions of the classification extension require a name or a description, and so it has both. */
function writeClass(
  { value, name, colour, nodata }: Class,
  described: OutputDescription | undefined,
  facts: SourceFacts,
): JsonObject {
  const old = facts.oldClass(described, value, name);
  const [title, description = name] = [old?.get("title").text(), old?.get("description").text()];
  return { value, name, title, description, color_hint: colour?.toUpperCase(), nodata };
}
