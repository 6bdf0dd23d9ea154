import { isRecord } from "../base/json.js";
import { getMessage, InferError } from "../errors.js";
import { isHtml, parseJson } from "../io/text.js";
import { showValue } from "./report.js";

export const MAX_DOCUMENT_BYTES = 16 * 2 ** 20;
/** The YAML parser is a hundred times slower than JSON's. */
const MAX_YAML_LENGTH = 2 ** 20;
const MAX_NESTING = 64;
const MAX_VALUES = 2_000_000;

/** Parses JSON or YAML, whichever the text is, to an object. `name` is for messages. */
export async function parseDocument(text: string, name: string): Promise<Record<string, unknown>> {
  const json = /\.(geo)?json$/i.test(name)
    ? !/^[\w$-]+:\s/m.test(text)
    : !/\.ya?ml$/i.test(name) && /^\s*[{[]/.test(text);
  const value = json || isHtml(text) || !text.trim() ? parseJson(text, name, "item") : await parseYaml(text, name);
  return checkDocument(value, name);
}

async function parseYaml(text: string, name: string): Promise<unknown> {
  if (text.length > MAX_YAML_LENGTH) {
    throw new InferError("limit", `${name} has ${text.length} characters; the limit for YAML is ${MAX_YAML_LENGTH}.`, {
      hint: "Save it as JSON.",
    });
  }
  const yaml = await import("yaml");
  try {
    return yaml.parse(text.replace(/\r\n?/g, "\n"), { merge: true, logLevel: "error" });
  } catch (error) {
    // The lines after the first quote the file.
    const [reason] = getMessage(error).split("\n");
    throw new InferError("item", `${name} is not valid JSON or YAML: ${reason.slice(0, 200).replace(/:$/, "")}.`, {
      hint: "Expected a STAC item or an ONNX file.",
      cause: error,
    });
  }
}

/** Refuses what is too large or too deep to walk: YAML aliases and a caller's objects can be cyclic. */
export function checkDocument(value: unknown, name: string): Record<string, unknown> {
  if (!isRecord(value)) {
    const found = Array.isArray(value) ? "a list" : typeof value === "string" ? "plain text" : showValue(value);
    throw new InferError("item", `${name} holds ${found}; expected a STAC item or an ONNX file.`);
  }
  let count = 0;
  const walk = (node: unknown, depth: number) => {
    if (depth > MAX_NESTING)
      throw new InferError("limit", `${name} is nested deeper than the limit of ${MAX_NESTING}.`);
    if (++count > MAX_VALUES) throw new InferError("limit", `${name} has more values than the limit of ${MAX_VALUES}.`);
    if (typeof node === "bigint") throw new InferError("item", `${name} holds a BigInt, which JSON does not have.`);
    if (typeof node === "object" && node !== null) for (const child of Object.values(node)) walk(child, depth + 1);
  };
  walk(value, 0);
  return value;
}
