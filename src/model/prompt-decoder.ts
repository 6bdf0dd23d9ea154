// Recognizes the mask decoder of Segment Anything (SAM) by the names that its exporters use.
import type { PromptDecoder, PromptRole, Weights } from "./model.js";
import type { OnnxGraph } from "./onnx/graph.js";
import type { ProblemReport } from "./report.js";

/** Meta's and samexporter's names, then Hugging Face's. Any other input takes one of the encoder's outputs. */
const ROLES: [PromptRole, RegExp, ranks: number[]][] = [
  ["points", /point_coords$|^input_points$/, [3, 4]],
  ["labels", /point_labels$|^input_labels$/, [2, 3]],
  ["boxes", /^input_boxes$/, [3]],
  ["mask", /^mask_input$|^input_masks$/, [4]],
  ["hasMask", /^has_mask_input$/, [0, 1, 2]],
  ["size", /^orig_im_size$/, [1]],
];

const HINT = "Export it as Meta's script, samexporter or Hugging Face does, and check inference.decoder.";

export function readPromptDecoder(
  { weights, graph }: { weights: Weights; graph: OnnxGraph },
  where: string,
  report: ProblemReport,
): PromptDecoder | undefined {
  const refuse = (found: string) => report.error(where, `The decoder ${found}.`, HINT, "model");
  const listNames = (tensors: { name: string }[]) => tensors.map(({ name }) => name).join(", ");
  const inputs: PromptDecoder["inputs"] = [];
  for (const { name, type, shape } of graph.inputs) {
    const [role = "embedding", , ranks] = ROLES.find(([, pattern]) => pattern.test(name)) ?? [];
    if (!type || !shape || ranks?.includes(shape.length) === false)
      return refuse(`takes ${name} in a form that is not understood${shape ? `, [${shape.join(", ")}]` : ""}`);
    inputs.push({ name, type, shape, role });
  }
  const takes = (wanted: PromptRole) => inputs.some(({ role }) => role === wanted);
  if (!takes("embedding") || !(takes("boxes") || takes("points")))
    return refuse(`takes ${listNames(inputs)}; expected an image's embedding, and point_coords or input_boxes`);

  const find = (...patterns: RegExp[]) =>
    patterns.flatMap((pattern) => graph.outputs.filter(({ name }) => pattern.test(name))).at(0)?.name;
  // Masks at low resolution are what the others are enlarged from.
  const [masks, scores] = [find(/low_res/, /mask/), find(/iou/, /score/)];
  if (!masks || !scores) return refuse(`gives ${listNames(graph.outputs)}; expected masks and their IoU scores`);
  return { weights, inputs, masks, scores, hasQLinearMatMul: graph.hasQLinearMatMul };
}
