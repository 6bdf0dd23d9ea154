// Coordinates as text. By hand, because toFixed and JSON.stringify take six times as long, and a run may write
// millions of them.
import type { Path } from "../vector/shape.js";
import type { Bytes } from "./bytes.js";

const [MINUS, POINT, ZERO, COMMA, SPACE, OPEN, CLOSE] = [45, 46, 48, 44, 32, 91, 93];
const TABLE_DECIMALS = 12;
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** The longest number that JavaScript prints, and its punctuation. */
const NUMBER_BYTES = 28;

/** The four digits of each number under 10,000, as a little-endian word. */
const WORDS = new Int32Array(10_000).map(
  (_, n) =>
    0x30303030 + ((n / 1000) | 0) + ((((n / 100) | 0) % 10) << 8) + ((((n / 10) | 0) % 10) << 16) + ((n % 10) << 24),
);

/** The value that every format stores for a coordinate. */
export function rounded(value: number, decimals: number): number {
  // Adding zero turns -0 into 0, as printing does.
  return Math.round(value * POWERS[decimals]) / POWERS[decimals] + 0;
}

function putByPrinting(data: Uint8Array, start: number, value: number): number {
  let at = start;
  for (const character of String(value)) data[at++] = character.charCodeAt(0);
  return at;
}

/**
 * Writes `[x,y],[x,y]` for JSON, or `x y,x y` for WKT, in digits that parse to exactly the `rounded` values.
 * A ring gets its first point again. It is one function because a call would box each number.
 */
export function putPositions(out: Bytes, path: Path, decimals: number, ring: boolean, style: "json" | "wkt"): void {
  const count = path.length;
  const end = ring ? count + 2 : count;
  out.reserve(end * NUMBER_BYTES);
  const { data, view } = out;
  const words = WORDS;
  const json = style === "json";
  const power = POWERS[decimals];
  const tabled = decimals <= TABLE_DECIMALS;
  const padding = tabled ? POWERS[TABLE_DECIMALS - decimals] : 0;
  let at = out.length;
  for (let i = 0; i < end; i++) {
    const isY = (i & 1) === 1;
    if (i > 0) data[at++] = isY && !json ? SPACE : COMMA;
    if (json && !isY) data[at++] = OPEN;

    const signed = Math.round(path[i < count ? i : i - count] * power);
    const units = Math.abs(signed);
    if (tabled && units < 1000 * power) {
      if (signed < 0) data[at++] = MINUS;
      const whole = (units / power) | 0;
      const digits = whole > 99 ? 3 : whole > 9 ? 2 : 1;
      view.setInt32(at, words[whole] >> (32 - 8 * digits), true);
      at += digits;
      data[at++] = POINT;

      // Always twelve decimals, of which the zeros at the end are then taken back.
      const fraction = (units - whole * power) * padding;
      const first = (fraction / 1e8) | 0;
      const rest = (fraction - first * 1e8) | 0;
      const second = (rest / 10_000) | 0;
      view.setInt32(at, words[first], true);
      view.setInt32(at + 4, words[second], true);
      view.setInt32(at + 8, words[rest - second * 10_000], true);
      at += decimals;
      while (data[at - 1] === ZERO) at--;
      if (data[at - 1] === POINT) at--;
    } else {
      at = putByPrinting(data, at, signed / power);
    }
    if (json && isY) data[at++] = CLOSE;
  }
  out.length = at;
}
