// The types and shapes that a graph states for its tensors.
import { create } from "@bufbuild/protobuf";
import { type TensorProto_DataType, type ValueInfoProto, ValueInfoProtoSchema } from "onnx-buf";

/** Without `dims`, a tensor of any shape. */
export function declareTensor(
  name: string,
  elemType: TensorProto_DataType,
  dims?: (number | string)[],
): ValueInfoProto {
  const toLength = (length: number | string) =>
    typeof length === "number"
      ? ({ case: "dimValue", value: BigInt(length) } as const)
      : ({ case: "dimParam", value: length } as const);
  const shape = dims && { dim: dims.map((length) => ({ value: toLength(length) })) };
  return create(ValueInfoProtoSchema, { name, type: { value: { case: "tensorType", value: { elemType, shape } } } });
}

export const getElementType = ({ type }: ValueInfoProto): number | undefined =>
  type?.value.case === "tensorType" ? type.value.value.elemType : undefined;
