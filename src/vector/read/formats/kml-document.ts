// Collects placemarks from a stream of XML events: a DOM of 100,000 of them takes over a gigabyte. The parser knows only
// XML's five entities, and so expands and fetches nothing.
import { SaxesParser } from "saxes";
import { attempt } from "../../../base/attempt.js";
import { InferError } from "../../../errors.js";
import type { Path } from "../../../geometry/plane.js";
import { decodeText } from "../../../io/text.js";
import type { Column } from "../../feature.js";
import { damagedFile, type FilePart, type VectorFile } from "../format.js";

/** A Folder, a Document or a NetworkLink. */
export interface KmlFolder {
  name?: string;
  parent?: KmlFolder;
}

interface Placemark {
  parts: FilePart[];
  /** As text. */
  values: Record<string, string>;
  folder?: KmlFolder;
}

export interface KmlDocument {
  placemarks: Placemark[];
  /** The types that schemas give to fields. */
  types: Map<string, Column["type"]>;
}

const FOLDERS = ["Folder", "Document", "NetworkLink"];
const FIELD_TYPES: [declared: RegExp, type: Column["type"]][] = [
  [/^u?(int|short|long)/, "integer"],
  [/^(float|double)/, "number"],
  [/^bool/, "boolean"],
];
/** The properties that a placemark's own elements give, under GDAL's names. */
const OWN_VALUES = new Map([
  ["Placemark/name", "name"],
  ["Placemark/description", "description"],
  ["TimeStamp/when", "timestamp"],
  ["TimeSpan/begin", "begin"],
  ["TimeSpan/end", "end"],
]);
const MAX_DEPTH = 256;
const PIECE_BYTES = 1 << 16;

/** In pieces, by the encoding that it declares if that is not one that `decodeText` tells by itself. */
function* decodeXml(bytes: Uint8Array): Generator<string> {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1];
  const decoder = attempt(() => new TextDecoder(declared));
  if (decoder && !/^utf|1252$/.test(decoder.encoding)) return yield decoder.decode(bytes);
  // UTF-16 has a zero in its first character or its second, and cannot be cut at any "<" byte.
  const step = bytes.subarray(0, 4).includes(0) ? bytes.length : PIECE_BYTES;
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf("<".charCodeAt(0), start + step);
    if (end < 0) end = bytes.length;
    const piece = decodeText(bytes.subarray(start, end));
    yield start === 0 ? piece.trimStart() : piece;
  }
}

/** V8 keeps the whole of a string for as long as any slice of it lives. */
const detach = (text: string) => ` ${text}`.slice(1);

/** Tuples of longitude, latitude and perhaps height. People put spaces after the commas, and Google Earth lets them. */
function parseCoordinates(text: string, file: VectorFile): Path {
  const tuples = text.replace(/\s+/g, " ").replace(/ ?, ?/g, ",").split(" ").filter(Boolean);
  const path = new Float64Array(2 * tuples.length);
  for (const [i, tuple] of tuples.entries()) {
    const [x, y, , extra] = tuple.split(",");
    path[2 * i] = Number(x || Number.NaN);
    path[2 * i + 1] = Number(y || Number.NaN);
    if (extra || Number.isNaN(path[2 * i] + path[2 * i + 1]))
      throw damagedFile(file, `"${tuple.slice(0, 60)}" is not a longitude and a latitude`);
  }
  return path;
}

/** Adds a file's placemarks and fields to `document`, within `folder`. Gives its network links. */
export function parseKml(file: VectorFile, document: KmlDocument, folder?: KmlFolder) {
  const links: { href: string; folder?: KmlFolder }[] = [];
  const open: string[] = [];
  let placemark: Placemark | undefined;
  const [shells, holes, track]: [Path[], Path[], string[]] = [[], [], []];
  const values: [name: string, text: string][] = [];
  let [field, text] = ["", ""];

  function addPath(path: Path, parent: string | undefined, { parts }: Placemark): void {
    if (path.length === 0) return;
    if (parent === "Point") parts.push({ kind: "point", paths: [path] });
    else if (parent === "LineString") parts.push({ kind: "line", paths: [path] });
    else if (open.includes("Polygon")) (open.includes("innerBoundaryIs") ? holes : shells).push(path);
    else if (parent === "LinearRing") parts.push({ kind: "polygon", paths: [path] });
  }

  function closeInPlacemark(tag: string, parent: string | undefined, placemark: Placemark): void {
    if (tag === "coordinates") addPath(parseCoordinates(text, file), parent, placemark);
    else if (tag === "coord") track.push(text.trim().replace(/\s+/g, ","));
    else if (tag === "Track") addPath(parseCoordinates(track.splice(0).join(" "), file), "LineString", placemark);
    else if (tag === "Polygon" && shells.length + holes.length > 0)
      placemark.parts.push({ kind: "polygon", paths: shells.splice(0).concat(holes.splice(0)) });
    else if (tag === "SimpleData" || (tag === "value" && parent === "Data")) values.push([field, detach(text.trim())]);
    else {
      // A view has a time of its own.
      const name = [parent, open.at(-2)].includes("Placemark") && OWN_VALUES.get(`${parent}/${tag}`);
      if (name && text.trim()) values.push([name, detach(text.trim())]);
    }
  }

  const parser = new SaxesParser();
  const append = (more: string) => {
    text += more;
  };
  parser.on("text", append);
  parser.on("cdata", append);
  parser.on("opentag", ({ name, attributes }) => {
    const tag = name.slice(name.indexOf(":") + 1);
    // A description may hold HTML that is not escaped.
    if (!open.includes("description")) text = "";
    if (open.push(tag) > MAX_DEPTH) throw damagedFile(file, `its elements are nested more than ${MAX_DEPTH} deep`);
    if (FOLDERS.includes(tag)) folder = { parent: folder };
    else if (tag === "Placemark") placemark = { parts: [], values: {}, folder };
    else if (tag === "Data" || tag === "SimpleData") field = attributes.name ?? "";
    else if (tag === "SimpleField") {
      const type = FIELD_TYPES.find(([declared]) => declared.test(attributes.type?.replace(/^xsd?:/, "")))?.[1];
      // A field that two schemas declare differently is text.
      const agrees = (document.types.get(attributes.name) ?? type) === type;
      document.types.set(attributes.name, (agrees && type) || "string");
    }
  });
  parser.on("closetag", () => {
    const [tag, parent] = [open.pop() as string, open.at(-1)];
    if (FOLDERS.includes(tag)) folder = folder?.parent;
    else if (placemark && tag === "Placemark") {
      document.placemarks.push({
        ...placemark,
        parts: placemark.parts.slice(),
        values: Object.fromEntries(values.splice(0)),
      });
      placemark = undefined;
    } else if (placemark) closeInPlacemark(tag, parent, placemark);
    else if (folder && tag === "name" && FOLDERS.includes(parent as string)) folder.name = text.trim();
    else if (tag === "href" && open.at(-2) === "NetworkLink") links.push({ href: text.trim(), folder });
  });
  parser.on("error", ({ message }) => {
    const [, line, fault = message] = /^(\d+):\d+: (.*)$/s.exec(message) ?? [];
    throw new InferError("option", `${file.name} is not valid XML, at line ${line}: ${fault.slice(0, 200)}`, {
      hint: "If it is cut short, copy it again. Otherwise save it again from Google Earth or QGIS.",
    });
  });
  for (const piece of decodeXml(file.bytes)) parser.write(piece);
  parser.close();
  return links;
}
