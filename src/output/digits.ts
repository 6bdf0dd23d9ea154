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
const NUMBER_BYTES = 32;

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

// Coordinates mostly differ from others nearby only in their last four digits, so the text before those is kept.
// A slot holds a prefix's value in tens of thousands of steps (NaN for none), its text, and how long that is.
const SLOTS = 512;
const prefixes = new Float64Array(SLOTS);
const prefixHeads = new Float64Array(SLOTS);
const prefixTails = new Int32Array(SLOTS);
const prefixLengths = new Uint8Array(SLOTS);
let prefixDecimals = -1;

/** Writes a coordinate in full, and keeps its prefix for reuse if it fits a slot. Returns where it ends. */
function putWithPrefix(out: ByteBuffer, start: number, steps: number, decimals: number, slot: number): number {
  const end = putSteps(out, start, steps, decimals);
  const prefix = Math.trunc(steps / 10_000);
  const last = Math.abs(steps - prefix * 10_000) | 0;
  const isTabled = decimals >= 4 && decimals < TABLE_DECIMALS && Math.abs(steps) < TABLE_LIMIT * SCALES[decimals];
  if (!isTabled || prefix === 0 || last === 0) return end;
  prefixes[slot] = prefix;
  // Eight characters of ASCII are never a NaN, and so pass through a float unchanged.
  prefixHeads[slot] = out.view.getFloat64(start, true);
  prefixTails[slot] = out.view.getInt32(start + 8, true);
  prefixLengths[slot] = end - start - 4 + TRAILING_ZEROS[last];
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
  if (decimals !== prefixDecimals) prefixes.fill(Number.NaN);
  prefixDecimals = decimals;
  const { view } = out;
  const json = style === "json";
  const scale = SCALES[decimals];
  // What follows an x, and what follows a y.
  const afterX = json ? COMMA : SPACE;
  const afterY = json ? CLOSE | (COMMA << 8) | (OPEN << 16) : COMMA;
  const moreAfterY = json ? 2 : 0;
  let at = out.length;
  if (json) view.setUint8(at++, OPEN);
  for (let i = 0; i < end; i++) {
    const axis = i & 1;
    const steps = toSteps(path[i < count ? i : i - count], scale);
    const prefix = Math.trunc(steps / 10_000);
    const last = Math.abs(steps - prefix * 10_000) | 0;
    const slot = ((prefix << 1) | axis) & (SLOTS - 1);
    if (prefixes[slot] === prefix && last !== 0) {
      view.setFloat64(at, prefixHeads[slot], true);
      view.setInt32(at + 8, prefixTails[slot], true);
      at += prefixLengths[slot];
      view.setInt32(at, WORDS[last], true);
      at += 4 - TRAILING_ZEROS[last];
    } else {
      at = putWithPrefix(out, at, steps, decimals, slot);
    }
    view.setInt32(at, axis === 0 ? afterX : afterY, true);
    at += 1 + axis * moreAfterY;
  }
  // The last position has no other after it.
  out.length = at - (json ? 2 : 1);
}
