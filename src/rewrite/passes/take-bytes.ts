// Lets a GPU be sent an image as bytes, which it scales itself. The scaling is an input, as it varies from run to run.
import { TensorProto_DataType as DataType } from "onnx-buf";
import { declareTensor } from "../declare.js";
import { createEmitter } from "../edit.js";
import { withBody } from "../graph.js";
import type { RewritePass } from "../pass.js";

const INPUTS = { bytes: "mlm-infer/bytes", gains: "mlm-infer/gains", floats: "mlm-infer/floats" };

/** From this opset on, Mul and Add broadcast both ways. */
const FIRST_OPSET = 7;

export const takeBytes: RewritePass = {
  name: "bytes scaled on the GPU",
  apply(graph, { image }) {
    const { body } = graph;
    const input = body.input.find(({ name }) => name === image);
    if (!input || graph.opset < FIRST_OPSET) return graph;
    const { emit, nodes } = createEmitter(graph);
    const scaled = emit.node("Mul", [emit.node("Cast", [INPUTS.bytes], { to: DataType.FLOAT }), INPUTS.gains]);
    emit.node("Add", [scaled, INPUTS.floats], {}, input.name);
    const inputs = [
      declareTensor(INPUTS.bytes, DataType.UINT8),
      declareTensor(INPUTS.gains, DataType.FLOAT),
      declareTensor(INPUTS.floats, DataType.FLOAT),
    ];
    return withBody(
      { ...graph, ends: { ...graph.ends, bytes: { image: input.name, ...INPUTS } } },
      {
        ...body,
        node: [...nodes, ...body.node],
        input: [...inputs, ...body.input.filter((each) => each !== input)],
        // The image keeps its declared shape, from which the runtime infers all the others.
        valueInfo: [...body.valueInfo.filter(({ name }) => name !== input.name), input],
      },
    );
  },
};
