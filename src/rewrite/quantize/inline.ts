// Brings external weights into the graph, so that what is made of it is one file.
import { type AttributeProto, type GraphProto, TensorProto_DataLocation as Location, type TensorProto } from "onnx-buf";
import { alter } from "../alter.js";
import { type EditableGraph, withBody } from "../graph.js";

export function inlineWeights(graph: EditableGraph): EditableGraph {
  function inlineTensor(tensor: TensorProto): TensorProto {
    if (tensor.dataLocation !== Location.EXTERNAL) return tensor;
    const entries = tensor.externalData.map(({ key, value }) => [key, value]);
    const { location, offset = 0, length } = Object.fromEntries(entries);
    const file = graph.externalData[location] as Uint8Array<ArrayBuffer>;
    const rawData = file.subarray(Number(offset), length && Number(offset) + Number(length));
    return alter(tensor, { rawData, dataLocation: Location.DEFAULT, externalData: [] });
  }

  const inlineAttribute = (each: AttributeProto): AttributeProto =>
    alter(each, { t: each.t && inlineTensor(each.t), g: each.g && inlineBody(each.g) });

  const inlineBody = (body: GraphProto): GraphProto =>
    alter(body, {
      initializer: body.initializer.map(inlineTensor),
      node: body.node.map((node) => alter(node, { attribute: node.attribute.map(inlineAttribute) })),
    });

  return withBody({ ...graph, externalData: {} }, inlineBody(graph.body));
}
