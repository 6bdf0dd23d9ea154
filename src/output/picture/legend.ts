import { significant } from "../../base/numbers.js";
import { formatColour, type Rgb } from "../colours.js";
import { escapeXml } from "../xml.js";
import { estimateWidth, FAINT, FONTS, formatCount, shorten, TEXT } from "./text.js";

export interface Legend {
  title: string;
  /** Of the picture, in metres. */
  gsd: number;
  entries: { name: string; colour: Rgb; count?: number }[];
  ramp?: { name: string; range: [low: number, high: number]; colours: Rgb[] };
  /** Lines of small print. */
  notes?: string[];
}

export type LegendKey = Pick<Legend, "entries" | "ramp">;

/** A narrower picture is padded to this, to leave room for the words. */
export const MIN_WIDTH = 640;
const MAX_ENTRIES = 24;
const MAX_NAME = 28;

// The legend is laid out in units of a thousandth of the picture's width, so it reads alike at any size.
const [MARGIN, ROW, FONT, SWATCH, MAX_BAR] = [20, 28, 16, 16, 140];

const textWidth = (text: string) => estimateWidth(text) * FONT;
const amount = (value: number) => String(significant(value, 3));

function label(x: number, y: number, text: string, attributes = "", note = ""): string {
  const faint = note && `<tspan dx="8" fill="${FAINT}">${note}</tspan>`;
  return `<text x="${x}" y="${y + 0.35 * FONT}" ${attributes}>${escapeXml(text)}${faint}</text>`;
}

function drawScaleBar(right: number, y: number, metresPerUnit: number): string {
  const most = MAX_BAR * metresPerUnit;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  const left = right - metres / metresPerUnit;
  const text = metres >= 1000 ? `${formatCount(metres / 1000)} km` : `${amount(metres)} m`;
  const bar = `<path d="M${left} ${y - 4}v8H${right}v-8" fill="none" stroke="${FAINT}" stroke-width="1.5"/>`;
  return bar + label(left - 10, y, text, `text-anchor="end" fill="${FAINT}"`);
}

function drawRamp({ name, range, colours }: NonNullable<Legend["ramp"]>, y: number): string {
  const [shown, low, high] = [shorten(name, MAX_NAME), amount(range[0]), amount(range[1])];
  const left = MARGIN + textWidth(shown) + textWidth(low) + 30;
  const stops = colours.map(
    (colour, i) => `<stop offset="${i / (colours.length - 1)}" stop-color="#${formatColour(colour)}"/>`,
  );
  return [
    label(MARGIN, y, shown),
    label(left - 8, y, low, `text-anchor="end" fill="${FAINT}"`),
    `<linearGradient id="ramp">${stops.join("")}</linearGradient>`,
    `<rect x="${left}" y="${y - SWATCH / 2}" width="240" height="${SWATCH}" rx="3" fill="url(#ramp)"/>`,
    label(left + 248, y, high, `fill="${FAINT}"`),
  ].join("");
}

/** The strip under a picture: its title and scale, then the classes in columns, or a colour ramp. */
export function drawLegend(legend: Legend, width: number): { svg: string; height: number } {
  const units = Math.min(width, 1000);
  const zoom = width / units;
  const rowAt = (row: number) => MARGIN + SWATCH / 2 + row * ROW;
  const title = shorten(legend.title, Math.floor((units - 2 * MAX_BAR) / textWidth("n")));
  const parts = [
    label(MARGIN, rowAt(0), title, 'font-weight="bold"'),
    drawScaleBar(units - MARGIN, rowAt(0), legend.gsd * zoom),
  ];

  const entries = legend.entries.slice(0, MAX_ENTRIES).map((entry) => ({
    colour: `#${formatColour(entry.colour)}`,
    name: shorten(entry.name, MAX_NAME),
    note: entry.count === undefined ? "" : formatCount(entry.count),
  }));
  const columnWidth = SWATCH + 44 + Math.max(0, ...entries.map(({ name, note }) => textWidth(name + note)));
  const columns = Math.max(1, Math.floor((units - MARGIN) / columnWidth));
  for (const [index, { name, note, colour }] of entries.entries()) {
    const [x, y] = [MARGIN + (index % columns) * columnWidth, rowAt(1 + Math.floor(index / columns))];
    const paint = `fill="${colour}" fill-opacity="0.55" stroke="${colour}" stroke-width="1.5"`;
    parts.push(`<rect x="${x}" y="${y - SWATCH / 2}" width="${SWATCH}" height="${SWATCH}" rx="3" ${paint}/>`);
    parts.push(label(x + SWATCH + 10, y, name, "", note));
  }
  let rows = 1 + Math.ceil(entries.length / columns);
  const hidden = legend.entries.length - entries.length;
  if (hidden > 0) parts.push(label(MARGIN, rowAt(rows++), `and ${formatCount(hidden)} more`, `fill="${FAINT}"`));
  if (legend.ramp) parts.push(drawRamp(legend.ramp, rowAt(rows++)));
  for (const note of legend.notes ?? [])
    parts.push(label(MARGIN, rowAt(rows++), note, `fill="${FAINT}" font-size="14"`));

  const height = Math.round((rowAt(rows - 1) + SWATCH / 2 + MARGIN) * zoom);
  const style = `transform="scale(${zoom})" font-family="${FONTS}" font-size="${FONT}" fill="${TEXT}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><g ${style}>${parts.join("")}</g></svg>`;
  return { svg, height };
}
