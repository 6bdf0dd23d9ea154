/** The ml-model extension, which gives a task and describes no tensors. */

import { readTasks } from "./common.js";
import type { Dialect } from "./dialect.js";

export const mlModel: Dialect = {
  name: "ml-model",
  recognises: (properties) => properties.get("ml-model:type", "ml-model:prediction_type").given,
  read: (properties) => ({ tasks: readTasks(properties.get("ml-model:prediction_type")), inputs: [], outputs: [] }),
};
