/** Writes `mlm:output` and `mlm:tasks`. */
import { InferError } from "../../errors.js";
import type { OutputDescription } from "../../model/description.js";
import type { Class, Output } from "../../model/model.js";
import { readOutlets } from "../../model/outputs.js";
import { shownShape } from "../../model/report.js";
import { dimOrder, guessOutputAxes, type ListName } from "./axes.js";
import { dataTypeOf, writeFunctions } from "./inputs.js";
import type { Known } from "./known.js";
import type { Json, Request } from "./request.js";
import { functionOf } from "./scaling.js";

export interface WrittenOutputs {
  entries: Json[];
  tasks: string[];
  /** The graph's tensors, the result first, each with the name that the source gave it. */
  tensors: { name: string; label?: string }[];
}

const MLM_TASKS = [
  "semantic-segmentation",
  "instance-segmentation",
  "object-detection",
  "classification",
  "regression",
  "super-resolution",
  "similarity-search",
  "scene-classification",
  "detection",
  "segmentation",
  "panoptic-segmentation",
  "generative",
  "image-captioning",
  "downscaling",
];

/** Tasks that are in use, and that the schema knows by another name. */
const SYNONYMS = new Map([
  ["embedding", "similarity-search"],
  ["feature-extraction", "similarity-search"],
  ["change-detection", "segmentation"],
]);

/** In MLM's spelling, without those that it lacks. */
function mlmTasks(names: string[]): string[] {
  return [...new Set(names.map((name) => SYNONYMS.get(name) ?? name))].filter((name) => MLM_TASKS.includes(name));
}

/** `fed` are the axes of the first input. */
export function writeOutputs(known: Known, fed: string[], request: Request): WrittenOutputs {
  const { description, graph, hints, report } = known;
  const outlets = (graph && readOutlets(graph, description.outputs, request.options.result, report)) ?? [];
  const unpaired = description.outputs.filter((entry) => !outlets.some(({ described }) => described === entry));
  const sides: { output?: Output; described?: OutputDescription }[] = [
    ...outlets,
    ...unpaired.map((described) => ({ described })),
  ];
  if (sides.length === 0) return { entries: [], tasks: [], tensors: [] };
  const main = chooseTasks(sides[0].output, sides[0].described, known, fed, request);

  const entries = sides.map(({ output, described }, index) => {
    const own = mlmTasks(described?.tasks ?? []);
    const tasks = index > 0 && own.length > 0 ? own : main;
    const stated = output?.shape ?? described?.tensor.shape ?? [];
    const shape = stated.length > 0 ? stated : (described?.tensor.dimensions?.map(() => -1) ?? [-1]);
    const named = output ? output.dimensions : described?.tensor.dimensions;
    const axes = named?.length === shape.length ? named : guessOutputAxes(shape, tasks[0], fed);
    const list: ListName = known.hasCube && axes.includes("variables") ? "variables" : "bands";
    const order = dimOrder(axes, shape.length, described?.bandNames.length ? list : undefined);
    const classes = index === 0 ? chooseClasses(described, tasks[0], known, request) : (described?.classes ?? []);
    const gain = index === 0 && hints?.resultScale;
    return {
      name: output?.name ?? described?.name ?? `output-${index + 1}`,
      description: known.describe(described, output?.name),
      tasks,
      result: { shape, dim_order: order, data_type: dataTypeOf(output?.type ?? described?.tensor.type) },
      [list]: order.includes(list) ? described?.bandNames : undefined,
      "classification:classes":
        classes.length > 0 ? classes.map((entry) => writeClass(entry, described, known)) : undefined,
      post_processing_function:
        writeFunctions(described?.functions ?? []) ??
        (gain ? functionOf([{ kind: "linear", gain, bias: 0 }]) : undefined),
    };
  });
  const others = request.wishes.task ? [] : description.tasks;
  const tasks = mlmTasks([...entries.flatMap((entry) => entry.tasks), ...others]);
  return {
    entries,
    tasks,
    tensors: outlets.map(({ output, described }) => ({ name: output.name, label: described?.name })),
  };
}

function chooseTasks(
  output: Output | undefined,
  described: OutputDescription | undefined,
  { description, hints }: Known,
  fed: string[],
  { wishes, guess }: Request,
): string[] {
  const lists = [
    wishes.task ? [wishes.task] : [],
    described?.tasks ?? [],
    description.tasks,
    hints ? [hints.task] : [],
  ];
  const stated = lists.find(({ length }) => length > 0);
  if (stated) {
    if (mlmTasks(stated).length > 0) return mlmTasks(stated);
    throw new InferError("option", `MLM has no task ${stated.slice(0, 8).join(", ")}.`, {
      hint: `Give --task one of ${MLM_TASKS.join(", ")}.`,
    });
  }
  const shape = output?.shape ?? described?.tensor.shape ?? [];
  const [, a, b] = shape;
  const dense = fed.includes("pixel") || (shape.length === 4 && b !== 1) || (shape.length === 3 && a === b);
  const task = dense ? "semantic-segmentation" : shape.length === 3 ? "object-detection" : "classification";
  guess(`the task is ${task}, by the output's shape ${shownShape(shape)}`, "--task");
  return [task];
}

function chooseClasses(
  described: OutputDescription | undefined,
  task: string,
  known: Known,
  request: Request,
): Class[] {
  const { classNames } = request.wishes;
  if (classNames) {
    // A detector has no score for the background, and other models tell their one class from it.
    const paired = classNames.length === 1 && /^(semantic-segmentation|(scene-)?classification)$/.test(task);
    if (paired) request.guess(`class 0 is the background, and class 1 is ${classNames[0]}`, "--class-names");
    return [...(paired ? ["background"] : []), ...classNames].map((name, value) => ({ value, name }));
  }
  const holders = [described, ...known.description.outputs, known.hints];
  const found = holders.find((holder) => holder?.classes.length)?.classes;
  if (!found && /segmentation|detection|classification/.test(task))
    request.guess("the classes are class_0, class_1 and so on, and none is the background", "--class-names");
  return found ?? [];
}

/** The versions of the classification extension require a name or a description, and so it has both. */
function writeClass(
  { value, name, colour, nodata }: Class,
  described: OutputDescription | undefined,
  known: Known,
): Json {
  const old = known.oldClass(described, value, name);
  const [title, description = name] = [old?.get("title").text(), old?.get("description").text()];
  return { value, name, title, description, color_hint: colour?.toUpperCase(), nodata };
}
