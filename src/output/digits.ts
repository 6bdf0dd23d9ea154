// Numbers as text. By hand, because toFixed and JSON.stringify take many times as long, and a run may write
// millions of them.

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

/** The four digits of each number under 10,000, as a little-endian word, and how many zeros they end with. */
const WORDS = new Int32Array(10_000);
const TRAILING_ZEROS = new Uint8Array(10_000);
for (let n = 0; n < 10_000; n++) {
  const tens = (n / 10) | 0;
  WORDS[n] = (n === 0 ? 0x30303030 : WORDS[tens] >> 8) | ((ZERO + (n % 10)) << 24);
  TRAILING_ZEROS[n] = n > 0 && n % 10 === 0 ? TRAILING_ZEROS[tens] + 1 : 0;
}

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

// A coordinate mostly differs from the one before it only in its last four digits, so the prefix is copied.
// For each axis: the prefix's value in steps (NaN for none), where its text is, and how long that is.
const prefixes = new Float64Array(2);
const prefixStarts = new Uint32Array(2);
const prefixLengths = new Uint8Array(2);

/** Writes a coordinate in full, and keeps its prefix for reuse if it fits three words. Returns where it ends. */
function putWithPrefix(out: ByteBuffer, start: number, steps: number, decimals: number, axis: number): number {
  const end = putSteps(out, start, steps, decimals);
  const prefix = Math.trunc(steps / 10_000) * 10_000;
  const tail = Math.abs(steps - prefix) | 0;
  const isTabled = decimals >= 4 && decimals < TABLE_DECIMALS && Math.abs(steps) < TABLE_LIMIT * SCALES[decimals];
  prefixes[axis] = isTabled && prefix !== 0 && tail !== 0 ? prefix : Number.NaN;
  prefixStarts[axis] = start;
  prefixLengths[axis] = end - start - 4 + TRAILING_ZEROS[tail];
  return end;
}

/**
 * Writes `[x,y],[x,y]` for JSON, or `x y,x y` for WKT, in digits that parse to exactly `roundCoordinate`'s values.
 * A ring is closed by repeating its first point.
 */
export function putPositions(out: ByteBuffer, path: Path, decimals: number, ring: boolean, style: Notation): void {
  const count = path.length;
  const end = ring ? count + 2 : count;
  out.reserve(end * NUMBER_BYTES);
  const { data, view } = out;
  const json = style === "json";
  const scale = SCALES[decimals];
  prefixes[0] = prefixes[1] = Number.NaN;
  let at = out.length;
  for (let i = 0; i < end; i++) {
    const axis = i & 1;
    if (i > 0) data[at++] = axis === 1 && !json ? SPACE : COMMA;
    if (json && axis === 0) data[at++] = OPEN;
    const steps = toSteps(path[i < count ? i : i - count], scale);
    const tail = steps < 0 ? prefixes[axis] - steps : steps - prefixes[axis];
    if (tail > 0 && tail < 10_000) {
      const from = prefixStarts[axis];
      view.setInt32(at, view.getInt32(from, true), true);
      view.setInt32(at + 4, view.getInt32(from + 4, true), true);
      view.setInt32(at + 8, view.getInt32(from + 8, true), true);
      at += prefixLengths[axis];
      view.setInt32(at, WORDS[tail | 0], true);
      at += 4 - TRAILING_ZEROS[tail | 0];
    } else {
      at = putWithPrefix(out, at, steps, decimals, axis);
    }
    if (json && axis === 1) data[at++] = CLOSE;
  }
  out.length = at;
}
