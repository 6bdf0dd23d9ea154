// PROJJSON is WKT 2 in another notation, so it is spelled as that for the one parser.
import { doubleQuote } from "../../../base/format.js";
import { isRecord } from "../../../base/json.js";
import { RADIANS } from "../../../geo/well-known.js";

type ProjJson = Record<string, unknown>;

const UNITS = new Map([
  ["metre", 1],
  ["degree", RADIANS],
  ["unity", 1],
]);
const MAX_DEPTH = 8;

const asObject = (value: unknown): ProjJson => (isRecord(value) ? value : {});
const asObjects = (value: unknown): ProjJson[] => (Array.isArray(value) ? value.map(asObject) : []);
const toText = (value: unknown) => (typeof value === "string" || typeof value === "number" ? String(value) : "");
const quote = (value: unknown) => doubleQuote(toText(value));
const node = (keyword: string, ...items: (string | false)[]) => `${keyword}[${items.filter(Boolean).join()}]`;

function toUnit(unit: unknown): string | false {
  const factor = typeof unit === "string" ? UNITS.get(unit) : asObject(unit).conversion_factor;
  return factor !== undefined && node("UNIT", '""', toText(factor));
}

/** A bare number in the default unit, or a value with its own. */
function toMeasure(measure: unknown): [value: string, unit: string | false] {
  return isRecord(measure) ? [toText(measure.value), toUnit(measure.unit)] : [toText(measure), false];
}

function toId({ id, ids }: ProjJson): string | false {
  const { authority, code } = asObject(id ?? asObjects(ids)[0]);
  return authority !== undefined && node("ID", quote(authority), quote(code));
}

function toOperation(keyword: string, { name, method, parameters }: ProjJson): string {
  const values = asObjects(parameters).map((one) => node("PARAMETER", quote(one.name), ...toMeasure(one)));
  return node(keyword, quote(name), node("METHOD", quote(asObject(method).name)), ...values);
}

function toDatum({ datum, datum_ensemble }: ProjJson): string[] {
  const { name, ellipsoid, prime_meridian } = asObject(datum ?? datum_ensemble);
  const { semi_major_axis, semi_minor_axis, inverse_flattening, radius } = asObject(ellipsoid);
  const [major, unit] = toMeasure(semi_major_axis ?? radius);
  const flattening = 1 - Number(toMeasure(semi_minor_axis)[0] || major) / Number(major);
  const inverse = toText(inverse_flattening ?? (flattening && 1 / flattening));
  const [meridian, angle] = toMeasure(asObject(prime_meridian).longitude ?? 0);
  return [
    node("DATUM", quote(name), node("ELLIPSOID", '""', major, inverse, unit)),
    node("PRIMEM", '""', meridian, angle || toUnit("degree")),
  ];
}

export function projJsonToWkt(value: unknown, depth = 0): string {
  const crs = asObject(depth < MAX_DEPTH && value);
  const convert = (inner: unknown) => projJsonToWkt(inner, depth + 1);
  if (crs.components) return convert(asObjects(crs.components)[0]);
  if (crs.source_crs) {
    const shift = toOperation("ABRIDGEDTRANSFORMATION", toAbridged(asObject(crs.transformation)));
    return node("BOUNDCRS", node("SOURCECRS", convert(crs.source_crs)), shift);
  }
  const axes = asObjects(asObject(crs.coordinate_system).axis).map(({ direction, unit }) =>
    node("AXIS", '""', quote(direction), toUnit(unit)),
  );
  if (!crs.base_crs) return node("GEOGCRS", quote(crs.name), ...toDatum(crs), ...axes, toId(crs));
  const isDerived = /^Derived/.test(toText(crs.type));
  const conversion = toOperation(isDerived ? "DERIVINGCONVERSION" : "CONVERSION", asObject(crs.conversion));
  return node("PROJCRS", quote(crs.name), convert(crs.base_crs), conversion, ...axes, toId(crs));
}

/** WKT gives a shift's scale as a ratio, and PROJJSON in parts per million. */
function toAbridged(transformation: ProjJson): ProjJson {
  const parameters = asObjects(transformation.parameters).map(({ name, value }) => ({
    name,
    value: /^scale/i.test(toText(name)) ? 1 + Number(toText(value)) / 1e6 : value,
  }));
  return { ...transformation, parameters };
}
