// Numbers as text. By hand, because toFixed and JSON.stringify take many times as long, and a run may write
// millions of them.

import { createKernels } from "../engine/kernels.js";
import type { Path } from "../geometry/plane.js";
import { SCALES, toSteps } from "../vector/feature.js";
import type { ByteBuffer } from "./bytes.js";

export type Notation = "json" | "wkt";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const COMMA = 44;
const SPACE = 32;
const OPEN = 91;
const CLOSE = 93;

/** Numbers under this, with at most this many decimals, are written from the table. */
const TABLE_LIMIT = 1000;
const TABLE_DECIMALS = 12;
/** The longest number that JavaScript prints, and its punctuation. */
const NUMBER_BYTES = 28;

/** The four digits of each number under 10,000, as a little-endian word. */
const WORDS = new Int32Array(10_000);
for (let n = 0; n < 10_000; n++)
  WORDS[n] = (n === 0 ? 0x30303030 : WORDS[(n / 10) | 0] >> 8) | ((ZERO + (n % 10)) << 24);

function putAsString(data: Uint8Array, start: number, value: number): number {
  const text = String(value);
  for (let i = 0; i < text.length; i++) data[start + i] = text.charCodeAt(i);
  return start + text.length;
}

/** Writes a fixed-point number, `steps` times 10 to the `-decimals`, and returns where it ends. */
function putSteps({ data, view }: ByteBuffer, start: number, steps: number, decimals: number): number {
  const scale = SCALES[decimals];
  const size = Math.abs(steps);
  if (!(decimals <= TABLE_DECIMALS && size < TABLE_LIMIT * scale)) return putAsString(data, start, steps / scale);
  let at = start;
  if (steps < 0) data[at++] = MINUS;
  const whole = (size / scale) | 0;
  const digits = whole > 99 ? 3 : whole > 9 ? 2 : 1;
  view.setInt32(at, WORDS[whole] >> (32 - 8 * digits), true);
  at += digits;
  data[at++] = POINT;

  // Always twelve decimals, and then trailing zeros are trimmed.
  const fraction = (size - whole * scale) * SCALES[TABLE_DECIMALS - decimals];
  const first = (fraction / 1e8) | 0;
  const rest = (fraction - first * 1e8) | 0;
  const second = (rest / 10_000) | 0;
  view.setInt32(at, WORDS[first], true);
  view.setInt32(at + 4, WORDS[second], true);
  view.setInt32(at + 8, WORDS[rest - second * 10_000], true);
  at += decimals;
  while (data[at - 1] === ZERO) at--;
  return data[at - 1] === POINT ? at - 1 : at;
}

/** Writes a finite number as JSON does, and quickly if it has six decimals at most. */
export function putNumber(out: ByteBuffer, value: number): void {
  out.reserve(NUMBER_BYTES);
  const steps = toSteps(value, 1e6);
  out.length = steps / 1e6 === value ? putSteps(out, out.length, steps, 6) : putAsString(out.data, out.length, value);
}

/** The numbers of a path that the kernel is given at once. */
const PIECE = 2048;

function openKernel() {
  const kernels = createKernels();
  // With room for the point that closes a ring.
  const source = kernels.reserve("path", 8 * (PIECE + 2));
  const target = kernels.reserve("text", NUMBER_BYTES * (PIECE + 2));
  const numbers = kernels.view(Float64Array, source, PIECE + 2);
  return { put: kernels.call.putPositions, source, target, numbers, memory: numbers.buffer };
}

let kernel: ReturnType<typeof openKernel> | undefined;

/** As the kernel does, for numbers of any size. */
function putAnyPositions(out: ByteBuffer, numbers: Float64Array, decimals: number, json: boolean): void {
  for (let i = 0; i < numbers.length; i += 2) {
    if (json) out.byte(OPEN);
    for (let axis = 0; axis < 2; axis++) {
      out.reserve(NUMBER_BYTES);
      out.length = putSteps(out, out.length, toSteps(numbers[i + axis], SCALES[decimals]), decimals);
      if (axis === 0) out.byte(json ? COMMA : SPACE);
    }
    if (json) out.byte(CLOSE);
    out.byte(COMMA);
  }
}

/**
 * Writes `[x,y],[x,y]` for JSON, or `x y,x y` for WKT, in digits that parse to exactly `roundCoordinate`'s values.
 * A ring is closed by repeating its first point.
 */
export function putPositions(out: ByteBuffer, path: Path, decimals: number, ring: boolean, style: Notation): void {
  kernel ??= openKernel();
  const { put, source, target, numbers, memory } = kernel;
  const json = style === "json";
  for (let start = 0; start < path.length; start += PIECE) {
    let count = Math.min(PIECE, path.length - start);
    numbers.set(count === path.length ? path : path.subarray(start, start + count));
    if (ring && start + count === path.length) {
      numbers[count++] = path[0];
      numbers[count++] = path[1];
    }
    const end = decimals <= TABLE_DECIMALS ? put(source, count / 2, SCALES[decimals], json ? 1 : 0, target) : 0;
    if (end > 0) out.append(new Uint8Array(memory, target, end - target));
    else putAnyPositions(out, numbers.subarray(0, count), decimals, json);
  }
  // The last position has no comma after it.
  if (path.length > 0) out.length--;
}
