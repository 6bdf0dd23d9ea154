/** The drafts between DLM and MLM 1.0. */

import { readTasks } from "./common.js";
import type { Dialect } from "./dialect.js";
import { listObjects, readInput, readOutput } from "./mlm.js";

export const draft: Dialect = {
  name: "MLM draft",
  recognises(properties) {
    const inputs = properties.get("mlm:input").list();
    return inputs.some((input) => input.get("input_array").given || properties.get("mlm:runtime").given);
  },
  read: (properties) => ({
    tasks: readTasks(properties.get("mlm:tasks", "mlm:task")),
    inputs: listObjects(properties.get("mlm:input")).map((input) =>
      readInput(input, input.get("input_array", "input"), input.get("resize_type", "rescale_type")),
    ),
    // One output may list several tensors.
    outputs: listObjects(properties.get("mlm:output")).flatMap((output) => {
      const tensors = listObjects(output.get("result_array", "result"));
      return tensors.length > 0 ? tensors.map((tensor) => readOutput(output, tensor)) : readOutput(output);
    }),
  }),
};
