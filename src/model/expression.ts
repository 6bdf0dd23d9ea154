import type { Expression } from "./model.js";

/** Each operation has a loop of its own: one loop that called them through a variable would be several times slower. */
type Loop = (n: number, out: Float32Array, a: Float32Array, b: Float32Array, c: Float32Array) => void;

/** For the operations that are rare, or that cost more than a call. */
function each(operation: (a: number, b: number) => number | boolean): Loop {
  return (n, out, a, b) => {
    for (let i = 0; i < n; i++) out[i] = Number(operation(a[i], b[i]));
  };
}

function roundHalfToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 ? rounded - 1 : rounded;
}

const UNARY: Record<string, Loop> = {
  negative: each((a) => -a),
  abs: each(Math.abs),
  sqrt: each(Math.sqrt),
  square: each((a) => a * a),
  exp: each(Math.exp),
  expm1: each(Math.expm1),
  log: each(Math.log),
  log2: each(Math.log2),
  log10: each(Math.log10),
  log1p: each(Math.log1p),
  sin: each(Math.sin),
  cos: each(Math.cos),
  tan: each(Math.tan),
  tanh: each(Math.tanh),
  arcsin: each(Math.asin),
  arccos: each(Math.acos),
  arctan: each(Math.atan),
  floor: each(Math.floor),
  ceil: each(Math.ceil),
  trunc: each(Math.trunc),
  rint: each(roundHalfToEven),
  sign: each(Math.sign),
  isnan: each(Number.isNaN),
  isfinite: each(Number.isFinite),
  nan_to_num: each((a) => (Number.isNaN(a) ? 0 : Math.max(-3.4028234e38, Math.min(a, 3.4028234e38)))),
  invert: each((a) => ~a),
  logical_not: each((a) => a === 0),
};

const BINARY: Record<string, Loop> = {
  add(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
  },
  subtract(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] - b[i];
  },
  multiply(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  },
  divide(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
  },
  minimum(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = Math.min(a[i], b[i]);
  },
  maximum(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = Math.max(a[i], b[i]);
  },
  less(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = +(a[i] < b[i]);
  },
  less_equal(n, out, a, b) {
    for (let i = 0; i < n; i++) out[i] = +(a[i] <= b[i]);
  },
  greater: (n, out, a, b, c) => BINARY.less(n, out, b, a, c),
  greater_equal: (n, out, a, b, c) => BINARY.less_equal(n, out, b, a, c),
  equal: each((a, b) => a === b),
  not_equal: each((a, b) => a !== b),
  power: each(Math.pow),
  floor_divide: each((a, b) => Math.floor(a / b)),
  // numpy's remainder takes the sign of the divisor.
  mod: each((a, b) => a - b * Math.floor(a / b)),
  arctan2: each(Math.atan2),
  hypot: each((a, b) => Math.sqrt(a * a + b * b)),
  logical_and: each((a, b) => a !== 0 && b !== 0),
  logical_or: each((a, b) => a !== 0 || b !== 0),
  logical_xor: each((a, b) => (a !== 0) !== (b !== 0)),
  bitwise_and: each((a, b) => a & b),
  bitwise_or: each((a, b) => a | b),
  bitwise_xor: each((a, b) => a ^ b),
  left_shift: each((a, b) => a << b),
  right_shift: each((a, b) => a >> b),
};

const TERNARY: Record<string, Loop> = {
  where(n, out, a, b, c) {
    for (let i = 0; i < n; i++) out[i] = a[i] !== 0 ? b[i] : c[i];
  },
  clip(n, out, a, b, c) {
    for (let i = 0; i < n; i++) out[i] = Math.min(Math.max(a[i], b[i]), c[i]);
  },
};

const BY_ARITY = [{}, UNARY, BINARY, TERNARY];

/** How many arguments a numpy function takes. Undefined for an unknown name. */
export function getArity(name: string): number | undefined {
  const arity = BY_ARITY.findIndex((loops) => Object.hasOwn(loops, name));
  return arity < 0 ? undefined : arity;
}

/** Arrays are evaluated in strips, so that every intermediate result stays in the processor's cache. */
const STRIP = 2048;

/** Compiles an expression to an element-wise function of arrays. Its result is valid until its next call. */
export function compileExpression(expression: Expression): (inputs: Float32Array[], length: number) => Float32Array {
  const strips: Float32Array[] = [];
  const loads = new Map<number, number>();
  const program: { loop: Loop; out: number; args: number[] }[] = [];

  /** Returns the strip that will hold this node's values. */
  function emit(node: Expression): number {
    if (typeof node === "number") return strips.push(new Float32Array(STRIP).fill(node)) - 1;
    if ("input" in node) {
      const strip = loads.get(node.input) ?? strips.push(new Float32Array(0)) - 1;
      loads.set(node.input, strip);
      return strip;
    }
    const args = node.args.map(emit);
    const out = strips.push(new Float32Array(STRIP)) - 1;
    program.push({ loop: BY_ARITY[args.length][node.call], out, args });
    return out;
  }

  const last = emit(expression);
  let result = new Float32Array(0);
  return (inputs, length) => {
    if (result.length < length) result = new Float32Array(length);
    for (let start = 0; start < length; start += STRIP) {
      const count = Math.min(STRIP, length - start);
      for (const [input, strip] of loads) strips[strip] = inputs[input].subarray(start, start + count);
      for (const { loop, out, args } of program) {
        loop(count, strips[out], strips[args[0]], strips[args[1] ?? args[0]], strips[args[2] ?? args[0]]);
      }
      result.set(strips[last].subarray(0, count), start);
    }
    return result.subarray(0, length);
  };
}
