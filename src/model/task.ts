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
  const message = `${found}; expected one of ${TASKS.map(([name]) => name).join(", ")}.`;
  return report.error(where, message, "Correct the tasks, or choose another --result.") ?? [];
}
