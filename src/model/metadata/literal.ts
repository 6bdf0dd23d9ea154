const MAX_LENGTH = 2 ** 22;
const MAX_NESTING = 8;

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[\w.+-]+(\s*:)?|[()[\]{}]|['"].*/gs;
const WORDS = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
  ["(", "["],
  [")", "]"],
]);
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function unescapeText(text: string): string {
  return text.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|.)/gis, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

/** Reads JSON, or what Python's `str` makes of a value, such as `{0: 'car'}`. Anything else stays text. */
export function parseLiteral(text: string): unknown {
  if (text.length > MAX_LENGTH) return text;
  let depth = 0;
  try {
    const json = text.replace(TOKEN, (token, colon: string | undefined) => {
      if (/^[([{]/.test(token) && ++depth > MAX_NESTING) throw new RangeError("Too deep.");
      if (/^[)\]}]/.test(token)) depth--;
      if (/^['"]/.test(token)) return JSON.stringify(unescapeText(token.slice(1, -1)));
      return colon ? `"${token.slice(0, -colon.length)}":` : (WORDS.get(token) ?? token);
    });
    return JSON.parse(json);
  } catch {
    return text;
  }
}
