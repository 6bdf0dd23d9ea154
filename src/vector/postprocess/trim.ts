import { isValid } from "../../geometry/valid.js";
import type { PixelFrame, Shape } from "../shape.js";

export const overhangs = ({ width, height, extent }: PixelFrame): boolean =>
  extent !== undefined && (extent.width < width || extent.height < height);

/**
 * An output that is coarser than its input may overhang the imagery with its last column and row. This narrows
 * those two to what the imagery covers, which unlike clipping keeps every ring whole.
 */
export function trimToImagery(shape: Shape, frame: PixelFrame): Shape {
  const { extent = frame } = frame;
  const lasts = [frame.width - 1, frame.height - 1];
  const shares = [extent.width - lasts[0], extent.height - lasts[1]];
  const isPast = (value: number, at: number) => shares[at % 2] < 1 && value > lasts[at % 2];
  if (!shape.parts.some(([outer]) => outer.some(isPast))) return shape;

  const narrow = (value: number, at: number) =>
    isPast(value, at) ? lasts[at % 2] + (value - lasts[at % 2]) * shares[at % 2] : value;
  const parts = shape.parts.map((paths) => paths.map((path) => path.map(narrow)));
  // A slanted edge turns a little, and could come to cross another.
  const isUpright = parts.every((paths) =>
    paths.every((path) =>
      path.every((x, at) => at % 2 === 1 || x === path.at(at - 2) || path[at + 1] === path.at(at - 1)),
    ),
  );
  return shape.kind !== "polygon" || isUpright || isValid(parts) ? { ...shape, parts } : shape;
}
