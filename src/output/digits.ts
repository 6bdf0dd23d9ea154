// Coordinates as text. By hand, because toFixed and JSON.stringify take six times as long, and a run may write
// millions of them.
import type { Path } from "../vector/shape.js";
import type { Bytes } from "./bytes.js";

const [MINUS, POINT, ZERO, COMMA, SPACE, OPEN, CLOSE] = [45, 46, 48, 44, 32, 91, 93];
const TABLE_DECIMALS = 12;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Two of the longest numbers that JavaScript prints, and their punctuation. */
const POSITION_BYTES = 56;

/** The four digits of each number under 10,000, as a little-endian word. */
const WORDS = new Uint32Array(10_000).map(
  (_, n) =>
    0x30303030 + ((n / 1000) | 0) + ((((n / 100) | 0) % 10) << 8) + ((((n / 10) | 0) % 10) << 16) + ((n % 10) << 24),
);

/** The value that every format stores for a coordinate. */
export function rounded(value: number, decimals: number): number {
  // Adding zero turns -0 into 0, as printing does.
  return Math.round(value * POWERS[decimals]) / POWERS[decimals] + 0;
}

/** Writes digits that parse to exactly `rounded(value, decimals)`, and gives where they end. */
function putNumber(data: Uint8Array, view: DataView, start: number, value: number, decimals: number): number {
  let at = start;
  if (decimals > TABLE_DECIMALS || !(Math.abs(value) < 999)) {
    for (const character of String(rounded(value, decimals))) data[at++] = character.charCodeAt(0);
    return at;
  }
  const power = POWERS[decimals];
  let units = Math.round(value * power);
  if (units < 0) {
    data[at++] = MINUS;
    units = -units;
  }
  const whole = (units / power) | 0;
  const digits = whole > 99 ? 3 : whole > 9 ? 2 : 1;
  view.setUint32(at, WORDS[whole] >>> (32 - 8 * digits), true);
  at += digits;
  data[at++] = POINT;

  const fraction = (units - whole * power) * POWERS[TABLE_DECIMALS - decimals];
  const first = (fraction / 1e8) | 0;
  const rest = (fraction - first * 1e8) | 0;
  const second = (rest / 10_000) | 0;
  view.setUint32(at, WORDS[first], true);
  view.setUint32(at + 4, WORDS[second], true);
  view.setUint32(at + 8, WORDS[rest - second * 10_000], true);
  at += decimals;
  while (data[at - 1] === ZERO) at--;
  return data[at - 1] === POINT ? at - 1 : at;
}

/** Writes `[x,y],[x,y]` for JSON, or `x y,x y` for WKT. A ring gets its first point again. */
export function putPositions(out: Bytes, path: Path, decimals: number, ring: boolean, style: "json" | "wkt"): void {
  const end = ring ? path.length + 2 : path.length;
  out.reserve((end / 2) * POSITION_BYTES);
  const { data, view } = out;
  const json = style === "json";
  let at = out.length;
  for (let i = 0; i < end; i += 2) {
    const point = i < path.length ? i : 0;
    if (i > 0) data[at++] = COMMA;
    if (json) data[at++] = OPEN;
    at = putNumber(data, view, at, path[point], decimals);
    data[at++] = json ? COMMA : SPACE;
    at = putNumber(data, view, at, path[point + 1], decimals);
    if (json) data[at++] = CLOSE;
  }
  out.length = at;
}
