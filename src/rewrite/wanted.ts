// Which graphs the passes could change. It imports none of them, so that other graphs never load the codec.
import type { Provider } from "../engine/providers.js";

const WANTED_OPERATORS = new Set(["Conv", "ConvTranspose", "QLinearConv", "Resize", "Upsample"]);

/** For a GPU, the ends of any graph may be rewritten. */
export function isWanted(operators: string[], provider: Provider): boolean {
  return provider !== "cpu" || operators.some((operator) => WANTED_OPERATORS.has(operator));
}
