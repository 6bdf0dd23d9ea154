// Symbolic shape inference. What it does not know it leaves undefined, and it trusts no shape that the file declares
// but those of the inputs, which ONNX Runtime enforces.
import type { ValueInfoProto } from "onnx-buf";
import { findConstant, readNumbers } from "../constants.js";
import { type EditableGraph, getOperator } from "../graph.js";
import { ELEMENTWISE_RULES } from "./elementwise.js";
import { LAYOUT_RULES } from "./layout.js";
import { type FreeLength, type Length, measureStep } from "./length.js";
import type { TensorFacts } from "./rule.js";
import { SPATIAL_RULES } from "./spatial.js";

export interface GraphShapes {
  get(tensor: string): TensorFacts;
  /** The facts hold for images of one size, whose free height and width are multiples of this. */
  step: number;
}

const RULES = new Map([...ELEMENTWISE_RULES, ...SPATIAL_RULES, ...LAYOUT_RULES]);

/** Undefined for a free axis, and for an input whose rank is not declared. */
export function readDeclaredDims({ type }: ValueInfoProto): (number | undefined)[] | undefined {
  const shape = type?.value.case === "tensorType" ? type.value.value.shape : undefined;
  return shape?.dim.map(({ value }) =>
    value.case === "dimValue" && value.value > 0n ? Number(value.value) : undefined,
  );
}

/** An image's free height and width are its last two axes, or if its channels come last, the two before them. */
function describeInput(input: ValueInfoProto): TensorFacts {
  const dims = readDeclaredDims(input);
  if (!dims) return {};
  const free = (axis: FreeLength["axis"]): Length => ({ axis, scale: 1, offset: 0 });
  const width = dims.length - (dims.at(-1) === undefined ? 1 : 2);
  const isImage = width >= 2 && dims[width] === undefined && dims[width - 1] === undefined;
  return {
    dims: dims.map((length, axis) => {
      if (isImage && (axis === width || axis === width - 1)) return free(axis === width ? "width" : "height");
      return length ?? (axis === 0 ? free("batch") : undefined);
    }),
  };
}

export function inferShapes(graph: EditableGraph): GraphShapes {
  const fed = graph.body.input.filter(({ name }) => !graph.initializers.has(name));
  const known = new Map(fed.map((input) => [input.name, describeInput(input)]));
  let step = 1;

  function get(tensor: string): TensorFacts {
    const constant = known.has(tensor) ? undefined : findConstant(graph, tensor);
    if (!constant) return known.get(tensor) ?? {};
    return {
      dims: constant.dims.map(Number),
      values: constant.dims.length <= 1 ? readNumbers(graph, tensor) : undefined,
    };
  }

  for (const node of graph.body.node) {
    const results = [RULES.get(getOperator(node))?.(node, node.input.map(get)) ?? []].flat();
    results.forEach(({ dims, values }, i) => {
      known.set(node.output[i], { dims, values: dims && dims.length <= 1 ? values : undefined });
      step = Math.max(step, ...[...(dims ?? []), ...(values ?? [])].map(measureStep));
    });
  }
  known.delete("");
  return { get, step };
}
