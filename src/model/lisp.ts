/** The Lisp syntax of the `rio calc` program, as in `(/ (- (read 1 2) (read 1 1)) 255)`. npm has no parser for it. */
import { InferError } from "../errors.js";
import type { Expression } from "./model.js";

/** What the Lisp syntax shares with numpy's. Each throws for a word that it does not know. */
export interface LispVocabulary {
  /** A number, a constant or a band. `#2` is the second band. */
  word(token: string): Expression;
  /** An operator or a function. */
  call(name: string, args: Expression[]): Expression;
  maxDepth: number;
}

/** In numpy's syntax no bracket opens with an operator and a space, or with two terms in a row. */
export const isLisp = (text: string): boolean => /^\s*\(\s*([-+*/<>=!&|]+\s|[a-z_]\w*\s+[\w(])/i.test(text);

const CHAINED = /^[-+*/&|]$/;

function refuse(message: string): never {
  throw new InferError("item", message, {
    hint: "Write arithmetic over the bands, as in (/ (read 1 2) (read 1 1)) or B08 / B04. Code is never run.",
  });
}

/** Returns one expression, or one for each part of an outermost `asarray`. */
export function parseLisp(text: string, { word, call, maxDepth }: LispVocabulary): Expression[] {
  const tokens = text.match(/[()]|[^\s()]+/g) ?? [];
  let at = 0;
  const next = () => tokens[at++] ?? refuse('The expression ends where ")" was expected.');

  function rest(depth: number): Expression[] {
    const terms: Expression[] = [];
    while (tokens[at] !== ")") terms.push(term(depth));
    at++;
    return terms;
  }

  function term(depth: number): Expression {
    if (depth > maxDepth) refuse(`The expression is nested deeper than the limit of ${maxDepth}.`);
    const token = next();
    if (token !== "(") return word(token);
    const name = next();
    const args = rest(depth + 1);
    if (name === "read") return read(args);
    return CHAINED.test(name) && args.length > 1 ? args.reduce((a, b) => call(name, [a, b])) : call(name, args);
  }

  /** The input's bands are the first and only dataset. `(read 1)` means each band in turn. */
  function read([dataset, band, ...others]: Expression[]): Expression {
    if (dataset !== 1 || typeof band === "object" || others.length > 0) {
      refuse("The expression has a read that is neither (read 1) nor (read 1 BAND).");
    }
    return word(band === undefined ? "A" : `#${band}`);
  }

  const isStack = tokens[1] === "asarray";
  if (isStack) at = 2;
  const expressions = isStack ? rest(1) : [term(0)];
  if (at < tokens.length || expressions.length === 0) refuse("The expression is not one complete list.");
  return expressions;
}
