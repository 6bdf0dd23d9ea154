// Lets a GPU send back each pixel's class and score, and not the scores of every class. Those stay an output, for the
// runs that need them: only what is fetched leaves the device.
import { TensorProto_DataType as DataType } from "onnx-buf";
import { PICKS } from "../../engine/graph-ends.js";
import { declareTensor, getElementType } from "../declare.js";
import { createEmitter } from "../edit.js";
import { withBody } from "../graph.js";
import type { RewritePass } from "../pass.js";

/** The opset from which each takes its axes as an input. */
const AXES_AS_INPUT = { ReduceSum: 13, ReduceMax: 18, ReduceMin: 18 };
/** From this opset on, Sub broadcasts both ways. */
const FIRST_OPSET = 7;
const [CHANNELS, ROWS] = [1, 2];

export const pickClasses: RewritePass = {
  name: "classes picked on the GPU",
  apply(graph, { scores }) {
    const { body, opset } = graph;
    const output = body.output.find(({ name }) => name === scores);
    if (!output || opset < FIRST_OPSET) return graph;

    const { emit, nodes, constants } = createEmitter(graph);
    const reduce = (operator: keyof typeof AXES_AS_INPUT, tensor: string, axis: number, name?: string) =>
      opset < AXES_AS_INPUT[operator]
        ? emit.node(operator, [tensor], { axes: [axis] }, name)
        : emit.node(operator, [tensor, emit.constant([axis])], {}, name);
    const isFloat = getElementType(output) === DataType.FLOAT;
    const floats = isFloat ? output.name : emit.node("Cast", [output.name], { to: DataType.FLOAT });

    // WebGPU would leave to the CPU a cast of its int64, or the transposition that a channel axis needs.
    emit.node("ArgMax", [floats], { axis: CHANNELS, keepdims: 0 }, PICKS.channel);
    const best = reduce("ReduceMax", floats, CHANNELS, PICKS.value);
    const powers = reduce("ReduceSum", emit.node("Exp", [emit.node("Sub", [floats, best])]), CHANNELS);
    emit.node("Reciprocal", [powers], {}, PICKS.softmax);

    // Column by column, since a reduction to one value would leave most of a GPU idle.
    const lows = reduce("ReduceMin", reduce("ReduceMin", floats, CHANNELS), ROWS);
    // A maximum may skip NaN, but a sum cannot, and less itself it is 0 or NaN.
    const sums = reduce("ReduceSum", powers, ROWS);
    const highs = emit.node("Add", [reduce("ReduceMax", best, ROWS), emit.node("Sub", [sums, sums])]);
    emit.node("Concat", [lows, highs], { axis: CHANNELS }, PICKS.extremes);
    const outputs = Object.values(PICKS).map((name) =>
      declareTensor(name, name === PICKS.channel ? DataType.INT64 : DataType.FLOAT),
    );
    return withBody(
      { ...graph, ends: { ...graph.ends, picksFrom: output.name } },
      {
        ...body,
        node: [...body.node, ...nodes],
        initializer: [...body.initializer, ...constants],
        output: [...body.output, ...outputs],
      },
    );
  },
};
