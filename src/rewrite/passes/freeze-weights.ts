// Some exporters list the weights among the inputs. ONNX Runtime must then allow for their being fed, so it neither
// fuses nor reorders the convolutions that use them.
import { prune } from "../edit.js";
import type { RewritePass } from "../pass.js";

export const freezeWeights: RewritePass = {
  name: "weights made constant",
  apply(graph) {
    // In older files every weight is listed, and is constant all the same.
    const overridable =
      graph.model.irVersion >= 4n && graph.body.input.some(({ name }) => graph.initializers.has(name));
    return overridable ? prune(graph) : graph;
  },
};
