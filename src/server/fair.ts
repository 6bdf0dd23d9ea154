// The request and response formats of HOT fAIr's model containers.

import { firstFew } from "../base/format.js";
import { isRecord } from "../base/json.js";
import { memoizeWeakly } from "../base/memoize.js";
import { redact } from "../io/href.js";
import { nameImageInputs } from "../model/candidates.js";
import { describeItem } from "../model/describe.js";
import { SYNONYMS } from "../model/hyperparameters.js";
import { findProfile } from "../model/profiles.js";
import { ProblemReport } from "../model/report.js";
import { findOption, toKey } from "../options.js";
import { measureOverlap, resolveModel } from "../plan/resolve.js";
import type { Runner } from "../run/runner.js";
import { renameClashes } from "../run/zone-properties.js";
import type { Feature } from "../vector/feature.js";
import { badRequest, HTTP_STATUS, HttpError } from "./http-error.js";
import { listModelLinks, type ServedModel, type ServedModels } from "./models.js";
import { checkLink, type PredictRequest, parseObject, parseRequestOptions } from "./request.js";

export const ZOOMS = { minimum: 14, maximum: 22 };
export const REQUIRED_FIELDS = ["model_uri", "bbox", "zoom"];
/** The input that `image_uri` stands for. */
const USUAL_INPUT = "image";

/** fAIr knows only 400 and 500. The limits keep their own statuses, which proxies and clients act on. */
export function fairStatus({ code }: HttpError): number {
  if (code === "network") return 500;
  return ["forbidden", "item", "model"].includes(code) ? 400 : HTTP_STATUS[code];
}

const isAbsent = (value: unknown) => value === undefined || value === null;

const givesScore = memoizeWeakly(({ model, options }: Runner): boolean => {
  const { inputs = [] } = describeItem(model.item, model.id, options, new ProblemReport()) ?? {};
  return inputs.some(({ functions }) => functions.some((formula) => findProfile(formula)?.givesScore));
});

function restyle(feature: Feature, keepsScore: boolean): Feature {
  const { class: label, class_value: value, score: confidence, ...rest } = feature.properties;
  const [others] = feature.zone === undefined ? [rest] : renameClashes([rest], ["label", "confidence"]);
  return {
    ...feature,
    properties: { class: value, label, confidence, ...(keepsScore && { score: confidence }), ...others },
  };
}

function findRunner(uri: unknown, models: ServedModels): ServedModel {
  const link = typeof uri === "string" ? uri : "";
  const [runner, other] = [...models.values()].filter((served) => listModelLinks(served).includes(link));
  if (runner && !other) return runner;
  const found = runner ? "of several items" : "of no item";
  throw badRequest(
    `model_uri ${redact(link).slice(0, 200)} is the model link ${found} being served.`,
    runner ? "Use /v1/models/{id}/predict." : "Give the href of the model's asset, as /v1/models/{id} shows it.",
  );
}

/** One link for each date, in the model's order, whatever the order of the request. */
function listImagery({ image_uri: only, imagery }: Record<string, unknown>, runner: Runner): string[] {
  const names = nameImageInputs(runner.model.candidates);
  const hint = `Send "imagery": { ${names.map((name) => `${JSON.stringify(name)}: URL`).join(", ")} }.`;
  if (isAbsent(imagery)) return [checkLink(only, "image_uri")];
  if (!isAbsent(only)) throw badRequest("The request has both image_uri and imagery; expected one of them.", hint);
  if (!isRecord(imagery)) throw badRequest("imagery is not an object of URLs by input name.", hint);
  const given = Object.keys(imagery);
  const wanted = names.length === 1 && given[0] === USUAL_INPUT ? [USUAL_INPUT] : names;
  if (given.length !== wanted.length || !wanted.every((name) => given.includes(name))) {
    const found = firstFew(given, 8).slice(0, 200) || "nothing";
    throw badRequest(`imagery is given for ${found}, and the model's inputs are ${names.join(", ")}.`, hint);
  }
  const links = wanted.map((name) => checkLink(imagery[name], `imagery.${name}`));
  if (resolveModel(runner).model.dates === links.length) return links;
  if (new Set(links).size === 1) return [links[0]];
  throw badRequest(
    "This model's inputs are not one date each, and so are read from the same imagery.",
    "Give one URL.",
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
  const missing = REQUIRED_FIELDS.filter((field) => isAbsent(fields[field]));
  if (isAbsent(fields.image_uri ?? fields.imagery)) missing.push("image_uri or imagery");
  if (missing.length > 0) throw badRequest(`The request lacks ${missing.join(", ")}.`);
  const { model_uri, bbox, zoom } = fields;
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
  const keepsScore = givesScore(runner);
  const transform = (feature: Feature) => restyle(feature, keepsScore);
  return { runner, imagery: listImagery(fields, runner), options, warnings, transform };
}
