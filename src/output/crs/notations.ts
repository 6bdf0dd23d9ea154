// A CRS as WKT 1, for GeoPackage, FlatGeobuf and .prj files, and as PROJJSON, for GeoParquet.
import { doubleQuote } from "../../base/format.js";
import { significant } from "../../base/numbers.js";
import { RADIANS } from "../../geo/well-known.js";
import type { Conversion } from "./conversion.js";
import {
  type AxisUnit,
  type CrsDescription,
  DEGREE,
  type GeographicSystem,
  lookUpBase,
  type NamedSystem,
} from "./describe.js";

type Projected = NonNullable<CrsDescription["projected"]>;

/** A parameter's value in these units. */
function inUnits({ kind, value }: Conversion["parameters"][number], angle: AxisUnit, length: AxisUnit): number {
  const factor = { angle: angle.conversion_factor / RADIANS, length: length.conversion_factor, scale: 1 }[kind];
  return significant(value / factor, 12);
}

const underscored = (name: string) => name.replace(/[^\p{L}\d+]+/gu, "_").replace(/_$/, "");

function node(keyword: string, name: string, ...items: (string | number | undefined)[]): string {
  return `${keyword}[${[doubleQuote(name), ...items.filter((item) => item !== undefined)]}]`;
}

const toWktUnit = ({ axes: [{ unit }] }: NamedSystem) =>
  node("UNIT", unit.name, significant(unit.conversion_factor, 15));

/** None at a pole, where both point the same way, which WKT 1 cannot say. */
function listWktAxes({ axes }: NamedSystem): string[] {
  if (axes[0].direction === axes[1].direction) return [];
  return axes.slice(0, 2).map(({ name, direction }) => node("AXIS", name, direction.toUpperCase()));
}

const toAuthority = ({ epsg }: { epsg?: number }) =>
  epsg ? node("AUTHORITY", "EPSG", doubleQuote(`${epsg}`)) : undefined;

function toGeogcs(base: GeographicSystem): string {
  const { name, datum, ellipsoid, meridian, shift } = base;
  const spheroid = node("SPHEROID", ellipsoid.name, ellipsoid.a, ellipsoid.rf);
  const datumName = datum.name === "World Geodetic System 1984" ? "WGS_1984" : underscored(datum.name);
  const parts = [
    node("DATUM", datumName, spheroid, shift && `TOWGS84[${shift}]`, toAuthority(datum)),
    node("PRIMEM", meridian.name, meridian.degrees),
  ];
  return node("GEOGCS", name, ...parts, toWktUnit(base), ...listWktAxes(base), toAuthority(base));
}

export function toWkt({ base, projected }: CrsDescription): string {
  if (!projected) return toGeogcs(base);
  const { name, conversion, definition, axes } = projected;
  const parameters = (conversion?.parameters ?? []).map((parameter) =>
    node("PARAMETER", parameter.wkt, inUnits(parameter, base.axes[0].unit, axes[0].unit)),
  );
  const method = node("PROJECTION", conversion ? (conversion.wkt ?? underscored(conversion.name)) : "custom_proj4");
  // A PROJ string has its own axes.
  const ending = conversion ? listWktAxes(projected) : [node("EXTENSION", "PROJ4", doubleQuote(definition))];
  return node(
    "PROJCS",
    name,
    toGeogcs(base),
    method,
    ...parameters,
    toWktUnit(projected),
    ...ending,
    toAuthority(projected),
  );
}

const toId = (code: number | undefined) => (code ? { id: { authority: "EPSG", code } } : {});

/** PROJJSON has these two by their names alone. */
const toUnit = (unit: AxisUnit) => (["metre", "degree"].includes(unit.name) ? unit.name : unit);

function toSystemJson({ name, epsg, axes }: NamedSystem, subtype: string) {
  const axis = axes.map((axis) => ({ ...axis, unit: toUnit(axis.unit) }));
  return { name, coordinate_system: { subtype, axis }, ...toId(epsg) };
}

function toGeographicJson(base: GeographicSystem) {
  const { name, a, rf } = base.ellipsoid;
  const datum = {
    type: "GeodeticReferenceFrame",
    name: base.datum.name,
    ...toId(base.datum.epsg),
    ellipsoid: rf ? { name, semi_major_axis: a, inverse_flattening: rf } : { name, radius: a },
    prime_meridian: { name: base.meridian.name, longitude: base.meridian.degrees },
  };
  return { type: "GeographicCRS", ...toSystemJson(base, "ellipsoidal"), datum };
}

function toConversionJson({ conversion, definition, axes: [{ unit }] }: Projected) {
  if (!conversion) {
    // PROJ's own form for such a method. It applies the datum and the unit itself.
    const words = definition.split(" ").filter((word) => !/^\+(a|b|rf|pm|towgs84|to_meter|axis)=/.test(word));
    return { name: "unknown", method: { name: `PROJ ${words.join(" ").replaceAll("+", "").slice("proj=".length)}` } };
  }
  const units = { angle: "degree", length: toUnit(unit), scale: "unity" };
  const parameters = conversion.parameters.map((parameter) => ({
    name: parameter.name,
    value: inUnits(parameter, DEGREE, unit),
    unit: units[parameter.kind],
    ...toId(parameter.code),
  }));
  return { name: "unknown", method: { name: conversion.name, ...toId(conversion.code) }, parameters };
}

const ARC_SECOND = { type: "AngularUnit", name: "arc-second", conversion_factor: RADIANS / 3600 };
const PER_MILLION = { type: "ScaleUnit", name: "parts per million", conversion_factor: 1e-6 };
const HELMERT = [
  ...["X", "Y", "Z"].map((axis) => ({ name: `${axis}-axis translation`, unit: "metre" })),
  ...["X", "Y", "Z"].map((axis) => ({ name: `${axis}-axis rotation`, unit: ARC_SECOND })),
  { name: "Scale difference", unit: PER_MILLION },
];

function toShiftJson(shift: number[]) {
  return {
    name: "unknown to WGS 84",
    method: { name: "Position Vector transformation (geog2D domain)", ...toId(9606) },
    parameters: HELMERT.map((parameter, index) => ({ ...parameter, value: shift[index], ...toId(8605 + index) })),
  };
}

export function toProjJson({ base, projected }: CrsDescription): object {
  const geographic = toGeographicJson(base);
  const crs = projected
    ? {
        type: "ProjectedCRS",
        ...toSystemJson(projected, "Cartesian"),
        base_crs: geographic,
        conversion: toConversionJson(projected),
      }
    : geographic;
  if (!base.shift) return crs;
  return {
    type: "BoundCRS",
    source_crs: crs,
    target_crs: toGeographicJson(lookUpBase(4326)),
    transformation: toShiftJson(base.shift),
  };
}
