// The request and response formats of HOT fAIr's model containers.

import { isRecord } from "../base/json.js";
import { redact } from "../io/href.js";
import { SYNONYMS } from "../model/hyperparameters.js";
import { findOption, toKey } from "../options.js";
import { measureOverlap, resolveModel } from "../plan/resolve.js";
import type { Runner } from "../run/runner.js";
import { renameClashes } from "../run/zone-properties.js";
import type { Feature } from "../vector/feature.js";
import { HTTP_STATUS, HttpError } from "./http-error.js";
import { listModelLinks, type ServedModels } from "./models.js";
import { badRequest, checkLink, type PredictRequest, parseObject, parseRequestOptions } from "./request.js";

export const ZOOMS = { minimum: 14, maximum: 22 };
export const REQUIRED_FIELDS = ["model_uri", "image_uri", "bbox", "zoom"];

/** fAIr knows only 400 and 500. The limits keep their own statuses, which proxies and clients act on. */
export function fairStatus({ code }: HttpError): number {
  if (code === "network") return 500;
  return ["forbidden", "item", "model"].includes(code) ? 400 : HTTP_STATUS[code];
}

function transform(feature: Feature): Feature {
  const { class: label, class_value: value, score: confidence, ...rest } = feature.properties;
  const [others] = feature.zone === undefined ? [rest] : renameClashes([rest], ["label", "confidence"]);
  return { ...feature, properties: { class: value, label, confidence, ...others } };
}

function findRunner(uri: unknown, models: ServedModels): Runner {
  const link = typeof uri === "string" ? uri : "";
  const [runner, other] = [...models.values()].filter((served) => listModelLinks(served).includes(link));
  if (runner && !other) return runner;
  const found = runner ? "of several items" : "of no item";
  throw badRequest(
    `model_uri ${redact(link).slice(0, 200)} is the model link ${found} being served.`,
    runner ? "Use /v1/models/{id}/predict." : "Give the href of the model's asset, as /v1/models/{id} shows it.",
  );
}

const OVERLAPS = ["sliding_stride", "window_overlap"];

/** Translates fAIr's hyperparameters into our options, in name and in unit. */
function translate(params: Record<string, unknown>, runner: Runner): [string, unknown][] {
  const renamed = Object.entries(params).map(([key, value]): [string, unknown] => {
    const synonym = SYNONYMS.get(key);
    return [synonym ? toKey(synonym) : key, value];
  });
  const sized = parseRequestOptions(Object.fromEntries(renamed.filter(([key]) => findOption(key) === "tileSize")));
  return renamed.map(([key, value]) => {
    if (!OVERLAPS.includes(key)) return [key, value];
    const overlap = key === "sliding_stride" ? { stride: Number(value) } : { share: Number(value) };
    const { model, options } = resolveModel(runner, { options: sized });
    const measured = measureOverlap({ ...model, overlap }, options);
    if (!measured) return [key, value];
    if (typeof value === "number" && measured.pixels < measured.side) return ["overlap", Math.max(0, measured.pixels)];
    throw new HttpError("option", `${key} is not a number that lets tiles of ${measured.side} px advance.`);
  });
}

export function parseFairRequest(models: ServedModels, body: Uint8Array): PredictRequest {
  const fields = parseObject(body);
  const missing = REQUIRED_FIELDS.filter((field) => (fields[field] ?? undefined) === undefined);
  if (missing.length > 0) throw badRequest(`The request lacks ${missing.join(", ")}.`);
  const { model_uri, image_uri, bbox, zoom } = fields;
  const params = fields.params ?? {};
  if (!isRecord(params)) throw badRequest("params is not an object.");
  const runner = findRunner(model_uri, models);

  // fAIr passes on all of an item's hyperparameters, and each model takes those that it knows.
  const entries = translate(params, runner);
  const unknown = entries.map(([key]) => key).filter((key) => !findOption(key));
  const known = Object.fromEntries(entries.filter(([key]) => findOption(key)));
  const options = parseRequestOptions({ ...known, bbox, zoom });
  if (Number(options.zoom) < ZOOMS.minimum || Number(options.zoom) > ZOOMS.maximum) {
    throw new HttpError("option", `zoom is ${options.zoom}; expected ${ZOOMS.minimum} to ${ZOOMS.maximum}.`);
  }
  const warnings = unknown.length > 0 ? [`These params are ignored: ${unknown.join(", ")}.`] : [];
  return { runner, imagery: [checkLink(image_uri, "image_uri")], options, warnings, transform };
}
