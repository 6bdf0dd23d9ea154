/** A bioimage.io tensor, in either version's spelling. */
import type { ItemField } from "../../model/field.js";
import type { AxisIds } from "./bioimageio-steps.js";

const MAX_AXES = 8;
const LETTERS = new Map([
  ["b", "batch"],
  ["c", "channel"],
  ["t", "time"],
  ["i", "index"],
]);

interface TensorAxis {
  id: string;
  type: string;
  /** A number, `{min, step}`, or a reference to another axis. */
  size: { fixed?: number; min?: number; step?: number };
  /** In the input's pixels. */
  halo: number;
  /** Whether it is shorter than the input's by a margin. */
  cropped: boolean;
}

export interface BioTensor {
  name: string;
  description?: string;
  axes: TensorAxis[];
  ids: AxisIds;
  /** In MLM's spelling. */
  dimensions: string[];
  channelNames: string[];
}

export function readBioTensor(tensor: ItemField): BioTensor {
  const written = tensor.get("axes");
  const letters = typeof written.value === "string" ? [...written.value] : undefined;
  const count = (letters ?? written.list()).length;
  if (count === 0 || count > MAX_AXES) written.expected(`1 to ${MAX_AXES} axes`, "Correct the description.");
  const axes =
    letters?.slice(0, MAX_AXES).map((letter, index) => oldAxis(tensor, letter, index)) ??
    written.list().slice(0, MAX_AXES).map(newAxis);
  const space = axes.filter(({ type }) => type === "space");
  const { report, where } = written;
  if (space.length > 2)
    report.error(where, "It has three axes in space; expected a flat image.", "Only 2D models give a map.");

  const name = tensor.get("id", "name").text();
  return {
    name: name ?? "tensor",
    description: tensor.get("description").text(),
    axes,
    ids: { tensor: name, channel: axes.find(({ type }) => type === "channel")?.id, space: space.map(({ id }) => id) },
    dimensions: axes.map((axis) => ["height", "width"][space.indexOf(axis)] ?? axis.type),
    channelNames: written.list().flatMap((axis) => axis.get("channel_names").texts()),
  };
}

/** 0.4 has a letter for each axis, and lists that run along them. */
function oldAxis(tensor: ItemField, id: string, index: number): TensorAxis {
  const shape = tensor.get("shape");
  const at = (list: ItemField) => list.list()[index]?.number();
  return {
    id,
    type: LETTERS.get(id) ?? "space",
    size: { fixed: at(shape), min: at(shape.get("min")), step: at(shape.get("step")) },
    halo: (at(tensor.get("halo")) ?? 0) / (at(shape.get("scale")) || 1),
    cropped: (at(shape.get("offset")) ?? 0) < 0,
  };
}

function newAxis(axis: ItemField): TensorAxis {
  const type = axis.get("type").text() ?? "space";
  const size = axis.get("size");
  const fixed = size.number() ?? (axis.get("channel_names").list().length || undefined);
  return {
    id: axis.get("id").text() ?? (type === "space" ? "x" : type),
    type,
    size: { fixed, min: size.get("min").number(), step: size.get("step").number() },
    halo: axis.get("halo").number() ?? 0,
    cropped: (size.get("offset").number() ?? 0) < 0,
  };
}

/** Where a side may grow in steps, it is the first that reaches `wanted`. */
export function chooseBioShape({ axes }: BioTensor, wanted: number): number[] {
  return axes.map(({ type, size: { fixed, min, step } }) => {
    const grown = min && step && type === "space" ? min + step * Math.max(0, Math.ceil((wanted - min) / step)) : min;
    return type === "batch" ? -1 : (fixed ?? grown ?? -1);
  });
}
