import { doubleQuote } from "../base/format.js";
import { dedupeNames } from "../base/names.js";
import type { Column } from "../vector/feature.js";
import { type TableCell, toCell } from "./columns.js";
import { createTextWriter, type FeatureEncoding } from "./encode.js";
import { getGeometryType, hasGeometry, putCoordinates } from "./geometry.js";
import type { FeatureSchema, OutputSink, ResultWriter } from "./results.js";

/** What a spreadsheet would run. Some read the full-width signs as the plain ones. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

const CSVT_TYPES: Record<Column["type"], string> = {
  string: "String",
  integer: "Integer64",
  number: "Real",
  boolean: "Integer(Boolean)",
  date: "Date",
  datetime: "DateTime",
  numbers: "String",
  json: "String",
};

function formatCell(cell: TableCell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = FORMULA.test(cell) && !NUMBER.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? doubleQuote(text) : text;
}

/** One line, in which text that could run as a formula follows an apostrophe. */
export function formatCsvRow(cells: TableCell[]): string {
  return `${cells.map(formatCell).join(",")}\n`;
}

/** The line of a .csvt file, without which GDAL reads every column as text. */
export function formatCsvt({ columns }: FeatureSchema): string {
  return formatCsvRow(["WKT", ...columns.map(({ type }) => CSVT_TYPES[type])]);
}

export function createCsvEncoding(columns: Column[]): FeatureEncoding {
  return {
    name: "csv",
    put(out, feature) {
      // Always quoted, since GDAL skips an empty line, which a row of no geometry and no columns would be.
      out.text('"');
      if (hasGeometry(feature)) {
        out.text(`${getGeometryType(feature).toUpperCase()} `);
        putCoordinates(out, feature, "wkt");
      }
      out.text(`"${formatCsvRow([null, ...columns.map((column) => toCell(feature.properties, column))])}`);
    },
  };
}

/** A table whose first column is the geometry, under the name by which GDAL and QGIS know it. */
export function createCsvWriter(sink: OutputSink, { columns }: FeatureSchema): ResultWriter {
  const header = formatCsvRow(dedupeNames(["WKT", ...columns.map(({ name }) => name)]));
  return createTextWriter(sink, createCsvEncoding(columns), { header });
}
