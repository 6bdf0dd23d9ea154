// Cheaper models that give nearly the same answers. Their inputs, outputs and metadata are those of the original.
import { TensorProto_DataType as DataType, type NodeProto } from "onnx-buf";
import { findConstant } from "../constants.js";
import { prune } from "../edit.js";
import { decodeGraph, type EditableGraph, encodeGraph } from "../graph.js";
import { foldAffines } from "./affine.js";
import { type Calibration, calibrate } from "./calibrate.js";
import { findHalvable, fitsHalves, listFloatTensors, writeFloat16 } from "./float16.js";
import { inlineWeights } from "./inline.js";
import { writeInt8 } from "./int8.js";
import { findLayers } from "./layers.js";
import { raiseOpset } from "./opset.js";
import { placeNodes } from "./placement.js";
import { chooseFloatLayers } from "./sensitivity.js";
import { lowerTransposedConvolutions } from "./transposed.js";
import { foldDoublings } from "./upsampling.js";

export type { Calibration };

export interface ModelFile {
  bytes: Uint8Array;
  externalData: Record<string, Uint8Array>;
}

export interface QuantizedModel {
  name: string;
  /** With all of its weights. */
  bytes: Uint8Array;
  /** The layers that were left in float32. */
  floatLayers: string[];
}

const readGraph = ({ bytes, externalData }: ModelFile) => prune(inlineWeights(decodeGraph(bytes, externalData)));

function describe(type: string, graph: EditableGraph, floats: NodeProto[]): QuantizedModel {
  const name = floats.length > 0 ? `${type}, ${floats.length} layer${floats.length > 1 ? "s" : ""} in float` : type;
  return { name, bytes: encodeGraph(graph), floatLayers: floats.map((node) => node.name || node.output[0]) };
}

/** Why there is nothing to convert. */
export function findObstacle(file: ModelFile): "quantized" | "float16" | "no-layers" | undefined {
  const graph = readGraph(file);
  const { node: nodes } = graph.body;
  if (nodes.some(({ opType }) => /^QLinear|^QGemm|uantize|Integer|NBits/.test(opType))) return "quantized";
  if (findLayers(graph).length > 0) return undefined;
  const isHalf = (name: string) => findConstant(graph, name)?.dataType === DataType.FLOAT16;
  return nodes.some(({ input }) => input.some(isHalf)) ? "float16" : "no-layers";
}

/**
 * Static int8: bytes for activations, and 7-bit weights by channel. The first is the fastest, and each later one leaves
 * more of the sensitive layers in float. Those are only looked for when the second is asked for.
 */
export async function* quantizeToInt8(file: ModelFile, calibration: Calibration): AsyncGenerator<QuantizedModel> {
  if (findObstacle(file)) return;
  const plain = foldAffines(lowerTransposedConvolutions(raiseOpset(readGraph(file))));
  const graph = foldDoublings(plain, calibration.tiles[0]);
  const layers = findLayers(graph);
  const statistics = await calibrate(graph, [...placeNodes(graph, layers).tensors], layers, calibration);
  yield describe("int8", writeInt8(graph, layers, statistics), []);
  for (const floats of await chooseFloatLayers(graph, layers, statistics, calibration)) {
    const others = layers.filter((layer) => !floats.includes(layer));
    const nodes = floats.map(({ node }) => node);
    yield describe("int8", writeInt8(graph, others, statistics), nodes);
  }
}

/** For a GPU. A node whose values come near the largest half on any tile stays in float32. */
export async function convertToFloat16(file: ModelFile, calibration: Calibration): Promise<QuantizedModel | undefined> {
  if (findObstacle(file)) return undefined;
  const graph = foldAffines(raiseOpset(readGraph(file)));
  const layers = findLayers(graph).map(({ node }) => node);
  const halvable = findHalvable(graph, layers);
  const ranges = await calibrate(graph, [...new Set(halvable.flatMap(listFloatTensors))], [], calibration);
  const fitting = new Set(halvable.filter((node) => fitsHalves(node, ranges)));
  const floats = layers.filter((node) => !fitting.has(node));
  return floats.length < layers.length ? describe("float16", writeFloat16(graph, fitting), floats) : undefined;
}
