import { type ErrorCode, InferError } from "../errors.js";

/** What Windows-1252 has from 0x80 to 0x9f. Some releases of Node decode it as Latin-1, which has controls there. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Text as people save it: UTF-8 or UTF-16, with or without a byte order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a BOM, UTF-16 is detected by the zero byte of its first character, which is ASCII in all our formats.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  return decodeUtf8OrWindows1252(bytes);
}

export function decodeUtf8OrWindows1252(bytes: Uint8Array): string {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeWindows1252(bytes.subarray(marked ? 3 : 0));
  }
}

export function decodeWindows1252(bytes: Uint8Array): string {
  const text = new TextDecoder("latin1").decode(bytes);
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

export function isHtml(text: string): boolean {
  return /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)\b/i.test(text.slice(0, 1024));
}

/** Strict JSON. The error gives the line and column, and quotes none of the text. */
export function parseJson(text: string, name: string, code: ErrorCode): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (!text.trim()) throw new InferError(code, `${name} is empty; expected JSON.`);
    if (isHtml(text)) {
      throw new InferError(code, `${name} is an HTML page; expected JSON.`, {
        hint: "Use the link to the raw file, not to the page that shows it.",
      });
    }
    const { offset, expected } = findSyntaxError(text);
    const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
    const where = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    const [at, hint] =
      offset >= text.length
        ? ["it ends at", "The file may have been cut short."]
        : ["at", "JSON has no comments, trailing commas, single quotes or NaN."];
    throw new InferError(code, `${name} is not valid JSON: ${at} ${where}, expected ${expected}.`, { hint });
  }
}

const VALUE = /-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(["\\/bfnrt]|u[\da-fA-F]{4})/y;

/**
 * Scans text that `JSON.parse` rejected, whose own message often has no position. By hand, because a library would have
 * to load on every start for the sake of this synchronous error path.
 */
function findSyntaxError(text: string): { offset: number; expected: string } {
  const closers: string[] = [];
  let offset = 0;
  const skipSpace = () => {
    while (offset < text.length && " \t\r\n".includes(text[offset])) offset++;
  };
  const take = (mark: string) => {
    skipSpace();
    const found = text[offset] === mark;
    if (found) offset++;
    return found;
  };
  const match = (pattern: RegExp) => {
    pattern.lastIndex = offset;
    const found = pattern.test(text);
    if (found) offset = pattern.lastIndex;
    return found;
  };
  const endString = () => {
    while (text[offset] >= " " && text[offset] !== '"') {
      if (text[offset] !== "\\") offset++;
      else if (!match(ESCAPE)) return false;
    }
    return text[offset] === '"' && take('"');
  };

  for (;;) {
    if (closers.at(-1) === "}") {
      if (!take('"') || !endString()) return { offset, expected: "a name in double quotes" };
      if (!take(":")) return { offset, expected: "a colon" };
    }
    const closer = take("{") ? "}" : take("[") ? "]" : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && take('"')) {
      if (!endString()) return { offset, expected: "a closing quote or a valid escape" };
    } else if (!closer && !match(VALUE)) return { offset, expected: "a value" };
    while (closers.length > 0 && take(closers[closers.length - 1])) closers.pop();
    skipSpace();
    if (closers.length === 0) return { offset, expected: "the end of the text" };
    if (!take(",")) return { offset, expected: `a comma or ${closers.at(-1)}` };
  }
}
