// Sidecar XML is flat and regular, and a folder may have a file for each chip, so it is scanned as text instead of
// being parsed into trees by an XML library.

export interface XmlElement {
  attributes: string;
  content: string;
}

/** An unclosed section runs to the end, which keeps the search linear. */
const NOT_MARKUP = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|<!\[CDATA\[(.*?)(?:\]\]>|$)/gs;

/** Prepares a document for `findElements`: drops comments and processing instructions, and escapes CDATA. */
export function stripComments(xml: string): string {
  return xml.replace(NOT_MARKUP, (_, data = "") => data.replaceAll("&", "&amp;").replaceAll("<", "&lt;"));
}

/** The elements of one name, at any depth. None of those that we read nests in itself. */
export function findElements(xml: string, name: string): XmlElement[] {
  const found: XmlElement[] = [];
  const opening = `<${name}`;
  for (let at = xml.indexOf(opening); at >= 0; at = xml.indexOf(opening, at)) {
    at += opening.length;
    if (!" \t\r\n/>".includes(xml[at])) continue;
    const tagEnd = xml.indexOf(">", at);
    if (tagEnd < 0) break;
    const end = xml[tagEnd - 1] === "/" ? tagEnd + 1 : xml.indexOf(`</${name}`, tagEnd);
    if (end < 0) break;
    found.push({ attributes: xml.slice(at, tagEnd), content: xml.slice(tagEnd + 1, end) });
    at = end;
  }
  return found;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text.trim();
  return text
    .trim()
    .replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g, (_, name, code) =>
      name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
    );
}

const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export function getAttribute({ attributes }: XmlElement, name: string): string | undefined {
  for (const [, key, double, single] of attributes.matchAll(ATTRIBUTE)) {
    if (key === name) return unescapeXml(double ?? single);
  }
  return undefined;
}

export function findElementText(xml: string, name: string): string | undefined {
  const [element] = findElements(xml, name);
  return (element && unescapeXml(element.content)) || undefined;
}
