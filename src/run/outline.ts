import { InferError } from "../errors.js";
import { crop } from "../geo/grid.js";
import type { HeadPlan } from "../heads/head.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";
import type { Column, Outline } from "../output/results.js";
import type { Assembly } from "./assemble.js";

function typeOf(value: unknown): Column["type"] {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "number";
  if (typeof value === "string") return "string";
  return typeof value === "boolean" ? "boolean" : "json";
}

/** A column for each property that the area's polygons lend, of a type that holds all its values. */
function lentColumns(areas: Record<string, unknown>[]): Column[] {
  const types = new Map<string, Set<Column["type"]>>();
  for (const [name, value] of areas.flatMap(Object.entries)) {
    const seen = types.get(name) ?? new Set();
    types.set(name, value === null ? seen : seen.add(typeOf(value)));
  }
  return [...types].map(([name, seen]) => {
    if (seen.has("number")) seen.delete("integer");
    return { name, type: seen.size === 1 ? [...seen][0] : "string" };
  });
}

function featuresOf(
  { shapes, columns = [] }: HeadPlan,
  { geometry: kind = "polygon" }: Options,
  areas: Outline["areas"],
): Outline["features"] {
  if (!shapes) return undefined;
  if (kind === "line" && shapes === "cells") {
    throw new InferError("option", "This model gives one answer for each tile, which has no centre line.", {
      hint: "Use --geometry polygon or point.",
    });
  }
  const classed: Column[] = [
    { name: "class", type: "string" },
    { name: "class_value", type: "integer" },
    { name: "score", type: "number" },
  ];
  const own: Column[] = [
    ...(columns.includes("embedding") ? [] : classed),
    { name: kind === "line" ? "length_m" : "area_m2", type: "number" },
    ...columns.map((name): Column => ({ name, type: name === "embedding" ? "numbers" : "json" })),
    { name: "source", type: "string" },
  ];
  return {
    kind,
    columns: [...own, ...lentColumns(areas).filter((lent) => !own.some(({ name }) => name === lent.name))],
  };
}

export function outlineOf(model: Model, { plan, options, area, sites }: Assembly, decisions: string[]): Outline {
  const { head } = plan.procedure;
  return {
    model: { name: model.name, href: model.href, sha256: model.weights.sha256 },
    task: model.task,
    classes: head.classes,
    features: featuresOf(head, options, area?.properties ?? []),
    raster: head.raster,
    scenes: sites.map(({ layout: { scene, output }, area }) => {
      const window = area?.window;
      return { name: scene.name, grid: window ? crop(output, window) : output };
    }),
    areas: area?.properties ?? [],
    decisions,
  };
}
