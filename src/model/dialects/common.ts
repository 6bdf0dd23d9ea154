/** Readers for the fields that several dialects share. */

import { isRecord } from "../../base/json.js";
import { redact } from "../../io/href.js";
import type { InputDescription, TensorDescription } from "../description.js";
import type { ItemField } from "../field.js";
import type { Class, Formula, ListedBand } from "../model.js";
import { showValue } from "../report.js";

const LETTERS: Record<string, string> = { b: "batch", n: "batch", t: "time", c: "bands", h: "height", w: "width" };

export function readTensor(field: ItemField): TensorDescription {
  const order = field.get("dim_order", "dim_names");
  // The drafts spell the order in letters.
  const letters = /^[bntchw]+$/i.test(order.text() ?? "") ? order.text()?.toLowerCase() : undefined;
  const dimensions = letters ? [...letters].map((letter) => LETTERS[letter]) : order.texts();
  const shape = field.get("shape").list().map(readSize);
  return {
    where: field.where,
    shape: shape.length > 0 ? shape : undefined,
    dimensions: dimensions.length > 0 ? dimensions : undefined,
    type: field.get("data_type", "dtype").text(),
  };
}

/** A dynamic dimension is written as -1, 0, null or a name. */
export function readSize(field: ItemField): number {
  const size = field.positive();
  return size !== undefined && Number.isInteger(size) ? size : -1;
}

export function readTasks(field: ItemField): string[] {
  return field.texts().map((task) => task.trim().toLowerCase().replace(/[ _]/g, "-"));
}

export function readBands(field: ItemField): ListedBand[] {
  return field.list().map((band) => {
    const name = band.text() ?? band.get("name").text() ?? band.expected("a band's name");
    return band.get("expression").given ? { name, formula: readFormula(band, "rio-calc") } : { name };
  });
}

/** Before 1.0 a function is a plain string: a URL, or a path in Python. */
export function readFormula(field: ItemField, format = "python"): Formula {
  const expression = isRecord(field.value) ? field.get("expression") : field;
  return {
    where: expression.where,
    format: field.get("format").text()?.toLowerCase() ?? format,
    // It may be a signed URL, and will be shown.
    expression: redact(expression.text() ?? expression.get("href").text() ?? showValue(expression.value)),
  };
}

export function readFunctions(field: ItemField): Formula[] {
  return field.list().flatMap((entry) => (entry.given && entry.value !== "" ? readFormula(entry) : []));
}

const RESIZE_TYPES = ["nearest", "linear", "cubic", "area", "lanczos4", "crop", "pad"] as const;

export function readResize(field: ItemField): InputDescription["resize"] {
  if (field.value === undefined) return undefined;
  const written = field.text()?.toLowerCase() ?? "none";
  if (written === "none") return null;
  const name = written.replace(/^interpolation[-_]?/, "").replace(/^bi/, "") || "linear";
  const known = RESIZE_TYPES.find((type) => type === name);
  if (known) return known;
  if (!/^(max|wrap-fill-outliers|wrap-inverse-map)$/.test(name)) {
    return field.expected("crop, pad or interpolation- with nearest, linear, cubic, area or lanczos4");
  }
  const message = `${written} is not a resampling method, so linear is used.`;
  field.report.warn(field.where, message, "Write interpolation-linear.");
  return "linear";
}

/** Reads `classification:classes`, and the older `class_name_mapping` in each of its forms. */
export function readClasses(output: ItemField): Class[] {
  const field = output.get("classification:classes", "classification_classes", "class_name_mapping");
  const classes = field.list().flatMap((entry, index): Class[] => {
    if (!entry.given) return [];
    if (!isRecord(entry.value)) return [{ value: index, name: entry.text() ?? `class ${index}` }];
    return field.where.endsWith("class_name_mapping") ? readMapping(entry) : readClass(entry, index);
  });
  classes.sort((a, b) => a.value - b.value);
  const twice = classes.find(({ value }, index) => value === classes[index - 1]?.value);
  if (twice) field.report.error(field.where, `Two classes have the value ${twice.value}.`, "Give each its own value.");
  return classes;
}

function readClass(entry: ItemField, index: number): Class[] {
  const value = entry.get("value").given ? entry.get("value").number() : index;
  if (value === undefined || !Number.isInteger(value)) return entry.get("value").expected("a whole number") ?? [];
  const name = entry.get("name", "title", "description").text() ?? `class ${value}`;
  const colour = readColour(entry.get("color_hint", "color-hint"));
  return [{ value, name, ...(colour && { colour }), ...(entry.get("nodata").isTrue() && { nodata: true }) }];
}

/** `{"0": "water"}` or `{"water": 0}`. */
export function readMapping(mapping: ItemField): Class[] {
  return mapping.entries().flatMap(([key, entry]) => {
    if (/^-?\d+$/.test(key)) return { value: Number(key), name: entry.text() ?? `class ${key}` };
    const value = entry.number();
    return value !== undefined && Number.isInteger(value)
      ? { value, name: key }
      : (entry.expected("a whole number") ?? []);
  });
}

function readColour(field: ItemField): string | undefined {
  const hex = Array.isArray(field.value)
    ? field.list().map((part) => part.number()?.toString(16).padStart(2, "0"))
    : [field.text()];
  return /^#?([\da-f]{6})([\da-f]{2})?$/i.exec(hex.join(""))?.[1];
}
