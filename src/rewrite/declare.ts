// For passes that change a graph's inputs or outputs.
import { create } from "@bufbuild/protobuf";
import { type TensorProto_DataType, type ValueInfoProto, ValueInfoProtoSchema } from "onnx-buf";

/** A tensor of any shape. */
export function declareTensor(name: string, elemType: TensorProto_DataType): ValueInfoProto {
  return create(ValueInfoProtoSchema, { name, type: { value: { case: "tensorType", value: { elemType } } } });
}

export const getElementType = ({ type }: ValueInfoProto): number | undefined =>
  type?.value.case === "tensorType" ? type.value.value.elemType : undefined;
