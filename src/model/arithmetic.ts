/**
 * Parses the arithmetic of `gdal-calc` and `rio-calc`, which is numpy's. By hand, because JavaScript's parsers rank
 * `-a ** b` and `a > b & c` differently from Python, and would silently give other numbers.
 */
import { InferError } from "../errors.js";
import { getArity } from "./expression.js";
import { isLisp, parseLisp } from "./lisp.js";
import type { Expression, Formula, ScalingStep } from "./model.js";
import type { ProblemReport } from "./report.js";

const MAX_LENGTH = 4096;
const MAX_DEPTH = 64;
const MAX_NODES = 2048;

/** Binary operators by rising precedence. `**` binds tighter still, and is right-associative. */
const LEVELS: Record<string, string>[] = [
  { "<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal", "==": "equal", "!=": "not_equal" },
  { "|": "bitwise_or" },
  { "^": "bitwise_xor" },
  { "&": "bitwise_and" },
  { "<<": "left_shift", ">>": "right_shift" },
  { "+": "add", "-": "subtract" },
  { "*": "multiply", "/": "divide", "//": "floor_divide", "%": "mod" },
];

const SYNONYMS = new Map([
  ["absolute", "abs"],
  ["fabs", "abs"],
  ["pow", "power"],
  ["round", "rint"],
  ["true_divide", "divide"],
  ["remainder", "mod"],
]);

/** Expressions travel as JSON, which has no NaN or Infinity. */
const CONSTANTS = new Map<string, Expression>([
  ["pi", Math.PI],
  ["True", 1],
  ["False", 0],
  ["nan", { call: "divide", args: [0, 0] }],
  ["inf", { call: "divide", args: [1, 0] }],
]);

const NUMBER = /^\.?\d/;
const NAME = /^[\p{L}_]/u;
const FLOAT_TYPE = /^(float(32|64)?|double)$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\d_.]*|\*\*|\/\/|<<|>>|[<>=!]=|\S/gu;

function refuse(message: string): never {
  throw new InferError("item", message, {
    hint: "Write arithmetic over band names, as in (B08 - B04) / (B08 + B04). Code is never run.",
  });
}

const withoutModule = (name: string) => name.replace(/^(np|numpy)\./, "");

function isBoolean(node: Expression): boolean {
  if (typeof node === "number" || "input" in node) return false;
  return node.call.startsWith("bitwise")
    ? node.args.every(isBoolean)
    : /^(less|greater|logical|is)|equal/.test(node.call);
}

type ResolveName = (name: string) => Expression | undefined;

function resolveName(token: string, resolve: ResolveName): Expression {
  const known = CONSTANTS.get(withoutModule(token)) ?? (token.includes(".") ? undefined : resolve(token));
  return known ?? refuse(`The expression uses "${token}", which is not one of its bands.`);
}

/** Returns a builder of the call's node. An unknown function is refused before its arguments are parsed. */
function findFunction(written: string): (args: Expression[]) => Expression {
  const bare = withoutModule(written);
  const name = SYNONYMS.get(bare) ?? LEVELS.find((level) => Object.hasOwn(level, bare))?.[bare] ?? bare;
  const arity = FLOAT_TYPE.test(name) ? 1 : getArity(name);
  if (!arity) refuse(`The expression calls "${written}", which is not an arithmetic function.`);
  return (args) => {
    if (args.length !== arity) refuse(`The expression gives ${written} ${args.length} arguments; expected ${arity}.`);
    return FLOAT_TYPE.test(name) ? args[0] : { call: name, args };
  };
}

/** Parses one expression, or several between commas or semicolons. `resolve` looks up a variable. */
export function parseArithmetic(text: string, resolve: ResolveName): Expression[] {
  if (text.length > MAX_LENGTH) refuse(`The expression has ${text.length} characters; the limit is ${MAX_LENGTH}.`);
  const expressions = isLisp(text)
    ? parseLisp(text, {
        word: (token) => (Number.isFinite(Number(token)) ? Number(token) : resolveName(token, resolve)),
        call: (name, args) => findFunction(name === "-" && args.length === 1 ? "negative" : name)(args),
        maxDepth: MAX_DEPTH,
      })
    : parseInfix(text, resolve);
  checkSize(expressions);
  return expressions;
}

/** The same for a formula of an item. It has no expressions if it is invalid, which is reported. */
export function parseFormula({ expression, where }: Formula, report: ProblemReport, resolve: ResolveName) {
  try {
    return parseArithmetic(expression, resolve);
  } catch (error) {
    return report.caught(where, error) ?? [];
  }
}

function parseInfix(text: string, resolve: ResolveName): Expression[] {
  // Everything is computed in floating point already.
  const tokens = text.replace(/\.astype\(\s*["']?(np\.|numpy\.)?float(32|64)?["']?\s*\)/g, "").match(TOKEN) ?? [];
  let at = 0;
  let depth = 0;

  const take = (token: string) => tokens[at] === token && ++at > 0;
  const unexpected = (wanted: string) =>
    refuse(`The expression ${at < tokens.length ? `has "${tokens[at]}"` : "ends"} where ${wanted} was expected.`);

  function binary(level: number): Expression {
    if (level === LEVELS.length) return unary();
    let left = binary(level + 1);
    for (let count = 0; Object.hasOwn(LEVELS[level], tokens[at] ?? ""); count++) {
      if (level === 0 && count > 0) refuse("The expression chains comparisons; expected (a < b) & (b < c).");
      left = { call: LEVELS[level][tokens[at++]], args: [left, binary(level + 1)] };
    }
    return left;
  }

  function unary(): Expression {
    if (++depth > MAX_DEPTH) refuse(`The expression is nested deeper than the limit of ${MAX_DEPTH}.`);
    let node: Expression;
    if (take("+")) node = unary();
    else if (take("-")) node = { call: "negative", args: [unary()] };
    else if (take("~")) {
      const operand = unary();
      node = { call: isBoolean(operand) ? "logical_not" : "invert", args: [operand] };
    } else {
      node = atom();
      if (take("**")) node = { call: "power", args: [node, unary()] };
    }
    depth--;
    return node;
  }

  function atom(): Expression {
    if (take("(")) {
      const inner = binary(0);
      return take(")") ? inner : unexpected('")"');
    }
    const token = tokens[at] ?? "";
    if (NUMBER.test(token) && Number.isFinite(Number(token))) return Number(tokens[at++]);
    if (!NAME.test(token)) return unexpected("a band or a number");
    at++;
    return take("(") ? call(token) : resolveName(token, resolve);
  }

  function call(name: string): Expression {
    const apply = findFunction(name);
    const args = [binary(0)];
    while (take(",")) args.push(binary(0));
    return take(")") ? apply(args) : unexpected('")"');
  }

  const expressions = [binary(0)];
  while (take(",") || take(";")) expressions.push(binary(0));
  if (at < tokens.length) unexpected("an operator");
  return expressions;
}

/** A variable can expand to a whole expression, so short texts can build a huge tree. */
function checkSize(expressions: Expression[]): void {
  const waiting = [...expressions];
  for (let count = 1; waiting.length > 0; count++) {
    if (count > MAX_NODES) refuse(`The expression has more terms than the limit of ${MAX_NODES}.`);
    const node = waiting.pop();
    if (typeof node === "object" && "args" in node) waiting.push(...node.args);
  }
}

/** The expression with each input replaced. */
export function substitute(node: Expression, replace: (input: number) => Expression): Expression {
  if (typeof node === "number") return node;
  if ("input" in node) return replace(node.input);
  return { call: node.call, args: node.args.map((arg) => substitute(arg, replace)) };
}

type GainAndBias = [gain: number, bias: number];

function toLine(node: Expression): GainAndBias | undefined {
  if (typeof node === "number") return [0, node];
  if ("input" in node) return [1, 0];
  const [a, b] = node.args.map(toLine);
  if (a && node.call === "negative") return [-a[0], -a[1]];
  if (!a || !b) return undefined;
  if (node.call === "add") return [a[0] + b[0], a[1] + b[1]];
  if (node.call === "subtract") return [a[0] - b[0], a[1] - b[1]];
  if (node.call === "multiply" && !(a[0] && b[0])) return [a[0] * b[1] + b[0] * a[1], a[1] * b[1]];
  if (node.call === "divide" && b[0] === 0) return [a[0] / b[1], a[1] / b[1]];
  return undefined;
}

/** Turns an expression of one channel into a scaling step: a linear one if possible, since those are fastest. */
export function toScalingStep(expression: Expression): ScalingStep {
  const bias = toLine(expression);
  return bias?.every(Number.isFinite)
    ? { kind: "linear", gain: bias[0], bias: bias[1] }
    : { kind: "expression", expression };
}
