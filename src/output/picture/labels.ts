// Places labels on a picture so that none covers another, and each is plainly its own zone's.
import type { Size } from "../../geo/grid.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { type Box, boxContains, boxesIntersect, type Point, padBox } from "../../geometry/plane.js";
import { locateBox, type PreparedGeometry } from "../../geometry/prepared.js";
import { escapeXml } from "../xml.js";
import { BACKGROUND, estimateWidth, FONTS, TEXT } from "./text.js";

/** A number, after a dot of its class's colour. */
export interface LabelCount {
  text: string;
  colour?: string;
}

export interface Label {
  name: string;
  counts: LabelCount[];
  /** Its visible part. */
  zone: PreparedGeometry;
  /** Places inside the zone, the best first. */
  listSpots(): Point[];
}

/** Font sizes, in thousandths of the picture's longer side. */
const [LARGE, SMALL] = [14, 9.5];
/** In ems. */
const [LINE, PADDING, GAP, BOLD] = [1.25, 0.35, 0.2, 1.1];

/** A label lies within its zone's outline, within its bounding box, or beside that. */
type Style = { font: number; named: boolean; place: "outline" | "box" | "beside" };

/** Each zone takes the first that it has room for. */
const STYLES: Style[] = [
  { font: LARGE, named: true, place: "outline" },
  { font: SMALL, named: true, place: "outline" },
  { font: SMALL, named: true, place: "box" },
  { font: SMALL, named: true, place: "beside" },
  { font: SMALL, named: false, place: "box" },
];
/** Among more zones than this, a large label or one that sticks out would take its neighbours' room. */
const CROWD = 60;
const CROWDED_STYLES = [STYLES[1], STYLES[3], STYLES[4]];

const toText = ({ text, colour }: LabelCount) => (colour ? `● ${text}` : text);
const toMarkup = ({ text, colour }: LabelCount) => (colour ? `<tspan fill="${colour}">●</tspan> ${text}` : text);

function measureLabel(name: string, counts: LabelCount[], font: number): Point {
  const ems = Math.max(BOLD * estimateWidth(name), estimateWidth(counts.map(toText).join(" ")));
  const lines = [name, counts.length].filter(Boolean).length;
  return [(ems + 2 * PADDING) * font, (lines * LINE + PADDING) * font];
}

function drawLabel(name: string, counts: LabelCount[], font: number, [left, top, right, bottom]: Box): string {
  const lines = [name && `<tspan font-weight="bold">${escapeXml(name)}</tspan>`, counts.map(toMarkup).join(" ")];
  const texts = lines.filter(Boolean).map((line, row) => {
    const baseline = top + (PADDING / 2 + (row + 0.5) * LINE + 0.35) * font;
    return `<text x="${(left + right) / 2}" y="${baseline}" font-size="${font}">${line}</text>`;
  });
  const place = `x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" rx="${PADDING * font}"`;
  return `<rect ${place} fill="${BACKGROUND}" fill-opacity="0.78"/>${texts.join("")}`;
}

/** Above, below, right and left of a box, and touching it. */
function listSides([left, top, right, bottom]: Box, [width, height]: Point): Point[] {
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];
  return [
    [x, top - height / 2 - 2],
    [x, bottom + height / 2 + 2],
    [right + width / 2 + 2, y],
    [left - width / 2 - 2, y],
  ];
}

/** Gives the SVG elements, and how many zones had no room for their names. */
export function drawLabels(labels: Label[], picture: Size): { svg: string; unnamed: number } {
  const frame: Box = [0, 0, picture.width, picture.height];
  const findZones = indexBoxes(labels, ({ zone }) => zone.box);
  const taken: Box[] = [];
  let [waiting, svg, unnamed] = [labels, "", labels.length];
  for (const { named, place, ...style } of labels.length > CROWD ? CROWDED_STYLES : STYLES) {
    const inside = place !== "beside";
    const font = (style.font * Math.max(picture.width, picture.height)) / 1000;
    waiting = waiting.filter((label) => {
      const name = named ? label.name : "";
      if (!name && label.counts.length === 0) return true;
      const [width, height] = measureLabel(name, label.counts, font);
      const [left, top, right, bottom] = label.zone.box;
      if (inside && (width > right - left || height > bottom - top)) return true;
      const fits = (box: Box) =>
        boxContains(inside ? label.zone.box : frame, box) &&
        (inside || findZones(padBox(box, font)).every((near) => near === label)) &&
        (place !== "outline" || locateBox(label.zone, box) === "inside") &&
        !taken.some((other) => boxesIntersect(other, box));
      const box = (inside ? label.listSpots() : listSides(label.zone.box, [width, height]))
        .map(([x, y]): Box => [x - width / 2, y - height / 2, x + width / 2, y + height / 2])
        .find(fits);
      if (!box) return true;
      taken.push(padBox(box, GAP * font));
      svg += drawLabel(name, label.counts, font, box);
      if (named) unnamed--;
      return false;
    });
  }
  return { svg: `<g font-family="${FONTS}" text-anchor="middle" fill="${TEXT}" fill-opacity="1">${svg}</g>`, unnamed };
}
