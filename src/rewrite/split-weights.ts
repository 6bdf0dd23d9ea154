// Encodes a graph with its large weights in an external file. ONNX Runtime maps that into memory, where it would parse
// and copy weights that are inside, which takes nearly half of a large model's load.
import { create } from "@bufbuild/protobuf";
import { TensorProto_DataLocation as Location, StringStringEntryProtoSchema, type TensorProto } from "onnx-buf";
import { alter } from "./alter.js";
import { type EditableGraph, encodeGraph, withBody } from "./graph.js";
import { inlineWeights } from "./quantize/inline.js";

/** Smaller tensors stay inside: shape inference reads only those, and each mapping has a cost. */
const SMALLEST_BYTES = 16 << 10;
/** For the widest vector loads. */
const ALIGNMENT = 64;

/** The two share one buffer, and need none of the original's files. */
export function encodeSplit(graph: EditableGraph, location: string) {
  const { body } = inlineWeights(graph);
  const placed = new Map<number, Uint8Array>();
  let size = 0;

  function moveOut(tensor: TensorProto): TensorProto {
    const { rawData } = tensor;
    if (rawData.length < SMALLEST_BYTES) return tensor;
    const externalData = Object.entries({ location, offset: size, length: rawData.length }).map(([key, value]) =>
      create(StringStringEntryProtoSchema, { key, value: String(value) }),
    );
    placed.set(size, rawData);
    size += ALIGNMENT * Math.ceil(rawData.length / ALIGNMENT);
    return alter(tensor, { rawData: new Uint8Array(), dataLocation: Location.EXTERNAL, externalData });
  }

  const model = encodeGraph(withBody(graph, alter(body, { initializer: body.initializer.map(moveOut) })));
  const both = new Uint8Array(size + model.length);
  for (const [offset, bytes] of [...placed, [size, model] as const]) both.set(bytes, offset);
  return { model: both.subarray(size), weights: both.subarray(0, size) };
}
