/** The YAML that goes with a PyTorch export: MLM's properties without their prefix, and no assets. */
import type { Dialect } from "./dialect.js";
import { objectsOf, readInput, readOutput } from "./mlm.js";
import { readTasks } from "./parts.js";

export const torch: Dialect = {
  name: "MLM for PyTorch",
  recognises: (properties) =>
    properties
      .get("input")
      .list()
      .some((input) => input.get("input").given),
  read: (properties) => ({
    tasks: readTasks(properties.get("tasks")),
    inputs: objectsOf(properties.get("input")).map((input) => readInput(input)),
    outputs: objectsOf(properties.get("output")).map((output) => readOutput(output)),
  }),
};
