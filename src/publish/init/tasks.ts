/** Gives each output its task, and picks the result among them. */
import { InferError } from "../../errors.js";
import type { OutputDescription } from "../../model/description.js";
import type { Output } from "../../model/model.js";
import { shownShape } from "../../model/report.js";
import type { Known } from "./known.js";
import type { Request } from "./request.js";

/** An output as the graph has it, as the source describes it, or both. */
export interface Side {
  output?: Output;
  described?: OutputDescription;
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

/** What an output holds. */
type Content = "classes" | "values" | "embeddings";

/** Each with the tasks that map it, and the words by which authors name such an output. */
const CONTENTS: [Content, tasks: RegExp, names: RegExp][] = [
  ["classes", /segmentation|classification/, /mask|logit|prob|label|class|seg|^aux\w?$/i],
  [
    "values",
    /regression|resolution|downscaling/,
    /height|depth|elevation|biomass|density|distance|regress|(^|_)(n?d[st]m|chm|dem|dist)(_|$)/i,
  ],
  ["embeddings", /similarity/, /embed|feature|hidden/i],
];

export const findsObjects = (task: string): boolean => /^(object-)?detection|instance|panoptic/.test(task);

/** In MLM's spelling, without those that it lacks. */
export function mlmTasks(names: string[]): string[] {
  return [...new Set(names.map((name) => SYNONYMS.get(name) ?? name))].filter((name) => MLM_TASKS.includes(name));
}

function requireTasks(names: string[]): string[] {
  if (mlmTasks(names).length > 0) return mlmTasks(names);
  throw new InferError("option", `MLM has no task ${names.slice(0, 8).join(", ")}.`, {
    hint: `Give --task one of ${MLM_TASKS.join(", ")}.`,
  });
}

const nameSide = ({ output, described }: Side) => output?.name ?? described?.name ?? "";
const measureSide = ({ output, described }: Side) => output?.shape ?? described?.tensor.shape ?? [];
const findContent = (task: string) => CONTENTS.find(([, tasks]) => tasks.test(mlmTasks([task]).join()))?.[0];

function guessContent(side: Side): Content | undefined {
  const { type = "float32", lastOperator = "" } = side.output ?? {};
  if (lastOperator.endsWith("Regressor")) return "values";
  const named = CONTENTS.filter(([, , names]) => names.test(nameSide(side)));
  if (named.length === 1) return named[0][0];
  return !type.startsWith("float") || /^(Sigmoid|Softmax|ArgMax)$/.test(lastOperator) ? "classes" : undefined;
}

/** `fed` are the axes of the first input. */
function isDense(side: Side, fed: string[]): boolean {
  const shape = measureSide(side);
  const [, a, b] = shape;
  return fed.includes("pixel") || (shape.length === 4 && b !== 1) || (shape.length === 3 && a === b);
}

function hasBoxes(sides: Side[]): boolean {
  const isTable = (shape: number[]) => shape.length <= 3 && [4, 5, -1].includes(shape.at(-1) ?? 0);
  const named = sides.some((side) => /box|dets/i.test(nameSide(side)) && isTable(measureSide(side)));
  // PyTorch numbers the outputs that nobody names, and boxes then come with two lists: scores and labels.
  const lists = sides.filter((side) => measureSide(side).length === 1);
  return (named && sides.length > 1) || (lists.length > 1 && sides.some((side) => measureSide(side)[1] === 4));
}

function guessTask(side: Side, content: Content | undefined, fed: string[]): string {
  if (content === "values") return "regression";
  if (content === "embeddings") return "similarity-search";
  if (isDense(side, fed)) return "semantic-segmentation";
  return measureSide(side).length === 3 ? "object-detection" : "classification";
}

/** Where only the graph's order would choose the result, an output that plainly belongs to another task gives way. */
function putResultFirst(sides: Side[], { description, hints }: Known, { wishes, options }: Request): Side[] {
  if (options.result !== undefined || description.outputs.length > 0 || hints) return sides;
  const wanted = wishes.task ? findContent(wishes.task) : wishes.classNames && "classes";
  const result = sides.find((side) => {
    const stated = wishes.outputTasks?.get(nameSide(side));
    return wanted && ((stated ? findContent(stated) : guessContent(side)) ?? wanted) === wanted;
  });
  return result && !hasBoxes(sides) ? [result, ...sides.filter((side) => side !== result)] : sides;
}

function chooseResultTasks(sides: Side[], { description, hints }: Known, fed: string[], { wishes, guess }: Request) {
  const [side] = sides;
  const wished = wishes.outputTasks?.get(nameSide(side)) ?? wishes.task;
  const lists = [wished ? [wished] : [], side.described?.tasks ?? [], description.tasks, hints ? [hints.task] : []];
  const stated = lists.find(({ length }) => length > 0);
  if (stated) return requireTasks(stated);
  const masked = sides.some((each) => /mask/i.test(nameSide(each)) || measureSide(each).length === 4);
  const objects = masked ? "instance-segmentation" : "object-detection";
  const task = hasBoxes(sides) ? objects : guessTask(side, guessContent(side), fed);
  guess(`the task is ${task}, by the output "${nameSide(side)}" of ${shownShape(measureSide(side))}`, "--task");
  return [task];
}

/** The outputs with their tasks, the result first. `fed` are the axes of the first input. */
export function assignTasks(found: Side[], known: Known, fed: string[], request: Request) {
  const { wishes, options, guess } = request;
  const names = found.map(nameSide);
  const unknown = [...(wishes.outputTasks?.keys() ?? [])].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InferError("option", `--task names the output "${unknown}"; the model gives ${names.join(", ")}.`, {
      hint: "Name one of these.",
    });
  }
  const sides = putResultFirst(found, known, request);
  const [result, ...others] = sides;
  const main = chooseResultTasks(sides, known, fed, request);
  // Boxes, scores and masks make one result together, as do a classifier's labels and probabilities.
  const together = findsObjects(main[0]) || hasBoxes(sides) || !!known.hints || !!known.traits?.labels;
  if (!together && others.length > 0 && !result.described && options.result === undefined)
    guess(`the result is the output "${nameSide(result)}"`, "--result");

  function chooseOtherTasks(side: Side): string[] {
    const name = nameSide(side);
    const wished = wishes.outputTasks?.get(name);
    if (wished) return requireTasks([wished]);
    const own = mlmTasks(side.described?.tasks ?? []);
    if (own.length > 0) return own;
    // An entry without a tensor only describes the features.
    if (together || (known.graph && !side.output)) return main;
    // As a regression, an output of unknown meaning is at least written unchanged.
    const content = guessContent(side) ?? "values";
    const alike = content === findContent(main[0]) && isDense(side, fed) === isDense(result, fed);
    const tasks = alike ? main : [guessTask(side, content, fed)];
    guess(`the task of the output "${name}" is ${tasks[0]}`, `--task ${name}=TASK`);
    return tasks;
  }
  const assigned = [{ ...result, tasks: main }, ...others.map((side) => ({ ...side, tasks: chooseOtherTasks(side) }))];
  for (const side of together ? [] : assigned) doubtTask(side, side.tasks[0], request);
  return assigned;
}

/** Heights that are taken for scores make a plausible mask. */
function doubtTask(side: Side, task: string, { wishes, warn }: Request): void {
  const name = nameSide(side);
  if (guessContent(side) !== "values" || findContent(task) !== "classes" || wishes.outputTasks?.has(name)) return;
  warn(`The output "${name}" has the task ${task}. If it holds values and not scores, give --task ${name}=regression.`);
}
