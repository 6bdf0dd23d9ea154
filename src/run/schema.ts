import { holdsBigInt } from "../base/big-integers.js";
import type { DecoderPlan } from "../decoders/decoder.js";
import { InferError } from "../errors.js";
import { crop } from "../geo/grid.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";
import type { Column, ResultSchema } from "../output/results.js";
import type { ResultContext } from "./build-results.js";
import { listOwnColumns, renameZoneProperties } from "./zone-properties.js";

function inferColumnType(value: unknown): Column["type"] {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "number";
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return "integer";
  if (typeof value === "string" || holdsBigInt(value)) return "string";
  return typeof value === "boolean" ? "boolean" : "json";
}

/** A column for each property that is copied from the zones, of a type that holds all its values. */
function listZoneColumns(areas: Record<string, unknown>[]): Column[] {
  const types = new Map<string, Set<Column["type"]>>();
  const tooLongForDoubles = new Set<string>();
  for (const [name, value] of areas.flatMap(Object.entries)) {
    if (typeof value === "bigint") tooLongForDoubles.add(name);
    const seen = types.get(name) ?? new Set();
    types.set(name, value === null ? seen : seen.add(inferColumnType(value)));
  }
  return [...types].map(([name, seen]) => {
    if (seen.has("number") && !tooLongForDoubles.has(name)) seen.delete("integer");
    return { name, type: seen.size === 1 ? [...seen][0] : "string" };
  });
}

function describeFeatures(head: DecoderPlan, options: Options, areas: ResultSchema["zones"]): ResultSchema["features"] {
  const { shapes } = head;
  const { geometry: kind = "polygon" } = options;
  if (!shapes) return undefined;
  if (kind === "line" && shapes === "cells") {
    throw new InferError("option", "This model gives one prediction for each tile, which has no centre line.", {
      hint: "Use --geometry polygon or point.",
    });
  }
  const own = listOwnColumns(head, options);
  return { kind, columns: [...own, ...listZoneColumns(renameZoneProperties(areas, own))] };
}

export function deriveSchema(
  model: Model,
  { plan, options, area, sites }: ResultContext,
  decisions: string[],
): ResultSchema {
  const { decoder } = plan.pipeline;
  return {
    model: { name: model.name, href: model.href, sha256: model.weights.sha256 },
    task: model.task,
    classes: decoder.classes,
    features: describeFeatures(decoder, options, area?.properties ?? []),
    raster: decoder.raster,
    scenes: sites.map(({ scenePlan: { scene, output }, area }) => {
      const window = area?.window;
      return { name: scene.name, grid: window ? crop(output, window) : output };
    }),
    zones: area?.properties ?? [],
    scenesOverlap: plan.scenesOverlap,
    decisions,
  };
}
