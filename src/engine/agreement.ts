// Whether two execution providers' outputs match, or those of a rewritten graph and its original.
import type { Tensor, Tensors } from "./tensor.js";

type TensorValues = Tensor["data"];

interface AgreementTolerance {
  /** Relative to a value, or to its tensor's typical magnitude where that is larger. */
  error: number;
  /** The share of values that may be further off. Labels flip wherever two classes nearly tie. */
  outliers: { floats: number; labels: number };
  /** The share of a detector's rows that must be found. Near ties change their order, and which get in last. */
  matched: number;
}

export const TOLERANCES = {
  /** CUDA rounds to TF32, and Core ML to float16. */
  provider: { error: 0.01, outliers: { floats: 0.001, labels: 0.01 }, matched: 0.8 },
  /** These two allow for the same sums in another order, on one processor. */
  float32: { error: 1e-4, outliers: { floats: 0, labels: 1e-4 }, matched: 0.98 },
  float16: { error: 4e-3, outliers: { floats: 0, labels: 1e-3 }, matched: 0.9 },
} satisfies Record<string, AgreementTolerance>;

/** The largest table whose rows are matched in any order. */
const TABLE = { rows: 1000, columns: 64 };

/** Whether outputs vary, and so could expose a provider that only fills them with a constant. */
export function isInformative(outputs: Tensors): boolean {
  return Object.values(outputs).some(({ data }) => {
    const first = data.find(Number.isFinite);
    return data.length === 1 ? Boolean(first) : data.some((value) => Number.isFinite(value) && value !== first);
  });
}

/** The median magnitude, and no less than a score's. For a detector no more either, as boxes share their tensor. */
function measureTypical(values: TensorValues, detector: boolean): number {
  const step = Math.ceil(values.length / 10_000) | 1;
  const sizes = values
    .filter((value, i) => i % step === 0 && Number.isFinite(value))
    .map(Math.abs)
    .sort();
  const score = Math.min(1, sizes.at(-1) ?? 0);
  return detector ? score : Math.max(sizes[sizes.length >> 1] ?? 0, score);
}

function tensorsAgree(found: Tensor, expected: Tensor, detector: boolean, tolerance: AgreementTolerance): boolean {
  const labels = expected.data instanceof Int32Array;
  const typical = labels ? 0 : measureTypical(expected.data, detector);

  function countOutliers(from: number, expectedFrom: number, length: number): number {
    let count = 0;
    for (let i = 0; i < length; i++) {
      const [ours, theirs] = [found.data[from + i], expected.data[expectedFrom + i]];
      const close = Math.abs(ours - theirs) <= tolerance.error * Math.max(Math.abs(theirs), typical);
      if (!close && !Object.is(ours, theirs)) count++;
    }
    return count;
  }

  const { length } = expected.data;
  const allowed = length * tolerance.outliers[labels ? "labels" : "floats"];
  if (found.shape.join() === expected.shape.join() && countOutliers(0, 0, length) <= allowed) return true;

  const rows = expected.shape.find((size) => size !== 1) ?? 1;
  const columns = length / rows;
  if (!detector || length === 0 || rows > TABLE.rows || columns > TABLE.columns) return false;
  const unmatched = new Set(Array.from({ length: rows }, (_, row) => row * columns));
  for (let from = 0; from < found.data.length; from += columns) {
    const match = [...unmatched].find((start) => countOutliers(from, start, columns) === 0);
    if (match !== undefined) unmatched.delete(match);
  }
  return rows - unmatched.size >= tolerance.matched * Math.max(rows, found.data.length / columns);
}

/** The name of the first output that differs by more than rounding explains. */
export function findDisagreement(
  found: Tensors,
  expected: Tensors,
  detector: boolean,
  tolerance: AgreementTolerance = TOLERANCES.provider,
): string | undefined {
  const names = Object.keys(expected);
  if (isInformative(expected) && !isInformative(found)) return names[0];
  return names.find((name) => !tensorsAgree(found[name], expected[name], detector, tolerance));
}
