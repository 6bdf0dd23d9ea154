// All that a file says of its CRS. Readers match a datum by its name, and so a PROJ string alone would not do.
import { findRow, lookUpCrs } from "../../geo/epsg.js";
import { AXES, BASES, NAMES } from "../../geo/epsg-names.generated.js";
import type { Crs } from "../../geo/grid.js";
import type { LonLatBounds } from "../../geo/ground.js";
import { parseParams } from "../../geo/parsed-crs.js";
import { isGeographic } from "../../geo/project.js";
import { RADIANS, WGS84 } from "../../geo/well-known.js";
import { type Conversion, findConversion } from "./conversion.js";

/** As PROJJSON has it. The factor is to metres or radians. */
export interface AxisUnit {
  type: "LinearUnit" | "AngularUnit";
  name: string;
  conversion_factor: number;
}

interface Axis {
  name: string;
  abbreviation: string;
  direction: string;
  unit: AxisUnit;
}

export interface NamedSystem {
  name: string;
  epsg?: number;
  /** In the official order. Files store easting or longitude first whatever this says. */
  axes: Axis[];
  /** Its area of use. */
  area?: LonLatBounds;
}

export interface GeographicSystem extends NamedSystem {
  datum: { name: string; epsg?: number };
  /** With no flattening, `rf` is 0. */
  ellipsoid: { name: string; a: number; rf: number };
  meridian: { name: string; degrees: number };
  /** The seven numbers of a Helmert transformation to WGS 84, for a datum that has no name to be known by. */
  shift?: number[];
}

export interface CrsDescription {
  base: GeographicSystem;
  /** Without a `conversion`, the PROJ string stands in. */
  projected?: NamedSystem & { conversion?: Conversion; definition: string };
}

const METRE: AxisUnit = { type: "LinearUnit", name: "metre", conversion_factor: 1 };
export const DEGREE: AxisUnit = { type: "AngularUnit", name: "degree", conversion_factor: RADIANS };
const UNITS: AxisUnit[] = [
  METRE,
  DEGREE,
  { type: "LinearUnit", name: "foot", conversion_factor: 0.3048 },
  { type: "LinearUnit", name: "US survey foot", conversion_factor: 1200 / 3937 },
];
const DIRECTIONS: Record<string, string> = { e: "east", n: "north", w: "west", s: "south" };

function lookUpSystem(epsg: number, baseName = ""): NamedSystem {
  const [name, axes, area] = findRow(NAMES, epsg) as string[];
  const listed: Axis[] = JSON.parse((findRow(AXES, axes) as string[])[0]);
  return {
    name: name.startsWith("/") ? `${baseName} ${name}` : name,
    epsg,
    axes: listed.map((axis) => ({ ...axis, unit: UNITS.find(({ name }) => name === `${axis.unit}`) ?? axis.unit })),
    area: area.split(",").map(Number) as LonLatBounds,
  };
}

export function lookUpBase(epsg: number): GeographicSystem {
  const [datumName, datumCode, name, a, rf, meridian = "Greenwich", degrees = 0] = findRow(BASES, epsg) as string[];
  const datum = { name: datumName, epsg: Number(datumCode) };
  const ellipsoid = { name, a: Number(a), rf: Number(rf) };
  return { ...lookUpSystem(epsg), datum, ellipsoid, meridian: { name: meridian, degrees: Number(degrees) } };
}

function makeAxes(order: string, type: AxisUnit["type"], factor: number): Axis[] {
  const known = UNITS.find((unit) => unit.type === type && Math.abs(unit.conversion_factor / factor - 1) < 1e-10);
  const unit = known ?? { type, name: "unknown", conversion_factor: factor };
  return [...order.slice(0, 2)].map((letter, index) => {
    const direction = DIRECTIONS[letter];
    const name = type === "AngularUnit" ? ["Longitude", "Latitude"][index] : `${direction}ing`;
    return { name, abbreviation: letter.toUpperCase(), direction, unit };
  });
}

/** For a datum that is known only by its numbers. */
function makeBase({ definition }: Crs): GeographicSystem {
  const { a, rf = 0, pm = 0, towgs84 } = parseParams(definition);
  return {
    name: "unknown",
    axes: makeAxes("en", "AngularUnit", RADIANS),
    datum: { name: "unknown" },
    ellipsoid: { name: "unknown", a: Number(a), rf: Number(rf) },
    meridian: { name: pm ? "unknown" : "Greenwich", degrees: Number(pm) },
    shift: towgs84 ? `${towgs84},0,0,0,0`.split(",").slice(0, 7).map(Number) : undefined,
  };
}

export async function describeCrs(crs: Crs): Promise<CrsDescription> {
  const { epsg, definition } = crs;
  // Web Mercator is the one code that is in no table.
  const baseCode = epsg ? ((await lookUpCrs(epsg))?.datum.code ?? WGS84.epsg) : crs.datum;
  const base = baseCode ? lookUpBase(baseCode) : makeBase(crs);
  const coded = epsg ? lookUpSystem(epsg, base.name) : undefined;
  const parameters = parseParams(definition);
  const { axis = "en", to_meter: unit = 1 } = parameters;
  // One from a PROJ string is named by that, in quotes.
  const name = crs.name.replaceAll('"', "");
  if (isGeographic(crs)) {
    const axes = makeAxes("en", "AngularUnit", Number(unit) * RADIANS);
    return { base: { ...base, ...(coded ?? { name, epsg, axes }) } };
  }
  const system = coded ?? { name, axes: makeAxes(`${axis}`, "LinearUnit", Number(unit)) };
  return { base, projected: { ...system, conversion: findConversion(parameters), definition } };
}
