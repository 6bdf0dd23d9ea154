// The length of an axis, in terms of the input's.

export interface FreeLength {
  axis: "batch" | "height" | "width";
  /** The length is `scale` times the input's along `axis`, plus `offset`. */
  scale: number;
  offset: number;
}

/** Undefined when it is not known. */
export type Length = number | FreeLength | undefined;

/** The deepest networks halve their input eight times. */
export const LARGEST_STEP = 256;

const getOffset = (length: number | FreeLength) => (typeof length === "number" ? length : length.offset);

export function isSameLength(a: Length, b: Length): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a !== undefined && a === b;
  return a.axis === b.axis && a.scale === b.scale && a.offset === b.offset;
}

export function addLengths(a: Length, b: Length): Length {
  if (a === undefined || b === undefined) return undefined;
  const offset = getOffset(a) + getOffset(b);
  if (typeof a === "number") return typeof b === "number" ? offset : { ...b, offset };
  if (typeof b === "number") return { ...a, offset };
  if (a.axis !== b.axis) return undefined;
  return a.scale + b.scale === 0 ? offset : { ...a, scale: a.scale + b.scale, offset };
}

/** Rounded down. That commutes with scaling only while the free part stays whole, which the step sees to. */
export function scaleLength(length: Length, times: Length, over = 1): Length {
  if (length === undefined || typeof times !== "number") return undefined;
  const offset = Math.floor((getOffset(length) * times) / over);
  if (typeof length === "number" || times === 0) return offset;
  const scale = (length.scale * times) / over;
  return Number.isInteger(scale * (length.axis === "batch" ? 1 : LARGEST_STEP))
    ? { ...length, scale, offset }
    : undefined;
}

/** How many times `whole` holds `part`, if that is the same for every input. */
export function measureRatio(whole: Length, part: Length): number | undefined {
  if (typeof whole === "number" && typeof part === "number") return whole / part;
  if (typeof whole !== "object" || typeof part !== "object" || whole.axis !== part.axis) return undefined;
  const ratio = whole.scale / part.scale;
  return whole.offset === ratio * part.offset ? ratio : undefined;
}

/** What the input's length must be a multiple of, for this length to be whole. */
export function measureStep(length: Length): number {
  let step = 1;
  while (typeof length === "object" && !Number.isInteger(length.scale * step)) step *= 2;
  return step;
}
