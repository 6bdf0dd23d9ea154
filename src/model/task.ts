import { toAxis } from "./inputs.js";
import type { OutputBinding } from "./model.js";
import type { ProblemReport } from "./report.js";

/** The supported MLM tasks, each with ours. Of several, the first here that fits the output is used. */
const TASKS = [
  ["instance-segmentation", "instance-segmentation"],
  ["semantic-segmentation", "semantic-segmentation"],
  ["object-detection", "object-detection"],
  ["segmentation", "segmentation"],
  ["detection", "detection"],
  ["change-detection", "segmentation"],
  ["classification", "classification"],
  ["scene-classification", "classification"],
  ["regression", "regression"],
  ["super-resolution", "regression"],
  ["downscaling", "regression"],
  ["embedding", "embedding"],
  ["similarity-search", "embedding"],
  ["feature-extraction", "embedding"],
] as const;

/** The ML task, which selects the decoder. For the general "segmentation" and "detection", its shape decides. */
export type Task = (typeof TASKS)[number][1];

/** The supported tasks among MLM's `names`. Reports an error if there is none. */
export function findSupportedTasks(names: string[], where: string, report: ProblemReport): Task[] {
  const tasks = TASKS.filter(([name]) => names.includes(name)).map(([, task]) => task);
  if (tasks.length > 0) return tasks;
  const found = names.length > 0 ? `The task ${names.slice(0, 8).join(", ")} is not supported` : "No task is named";
  report.error(
    where,
    `${found}; expected one of ${TASKS.map(([name]) => name).join(", ")}.`,
    "Correct the tasks, or choose another --result.",
  );
  return [];
}

/** Authors say classification for a mask and segmentation for a label, so the output's shape decides. */
export function fitTask(
  tasks: Task[],
  result: OutputBinding,
  byPixel: boolean,
  where: string,
  report: ProblemReport,
): Task {
  const { shape, dimensions = [] } = result;
  const axes = dimensions.map(toAxis);
  const single = !byPixel && shape.length > 0 && shape.length <= 2 && !axes.includes("height");
  const dense = byPixel || (shape.length === 4 && shape.slice(1).filter((size) => size !== 1).length > 1);
  // A plain mask of one image has two axes too, and a long first one.
  const label = single && shape[0] < 32 && shape.at(-1) !== -1;

  const fitting = tasks.find(
    (task) => !(label && task === "semantic-segmentation") && !(dense && task === "classification"),
  );
  if (fitting === "classification" && dimensions.includes("embedding")) return "embedding";
  if (fitting) return fitting;
  const task = label ? "classification" : "semantic-segmentation";
  const gives = label ? "one row of scores for a tile" : "scores for each pixel";
  report.warn(
    where,
    `The task is ${tasks[0]}, and the graph gives ${gives}, so it is run as ${task}.`,
    "Correct the item.",
  );
  return task;
}
