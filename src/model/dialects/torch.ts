/** The YAML that goes with a PyTorch export: MLM's properties without their prefix, and no assets. */

import { readTasks } from "./common.js";
import type { Dialect } from "./dialect.js";
import { listObjects, readInput, readOutput } from "./mlm.js";

export const torch: Dialect = {
  name: "MLM for PyTorch",
  recognises: (properties) =>
    properties
      .get("input")
      .list()
      .some((input) => input.get("input").given),
  read: (properties) => ({
    tasks: readTasks(properties.get("tasks")),
    inputs: listObjects(properties.get("input")).map((input) => readInput(input)),
    outputs: listObjects(properties.get("output")).map((output) => readOutput(output)),
  }),
};
