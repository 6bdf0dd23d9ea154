// The OpenAPI document, generated from the tables that the service itself uses.
import { VERSION } from "../node/package.js";
import { maySet, OPTION_LIST, OPTIONS, type OptionSpec, toKey } from "../options.js";
import { REQUIRED_FIELDS, ZOOMS } from "./fair.js";
import { HTTP_STATUS } from "./http-error.js";
import { bareType, FORMATS, GEOJSON, PROBABILITIES_KEY, type ResponseFormat } from "./negotiate.js";
import { WARNINGS_HEADER } from "./reply.js";
import { INLINE_OPTIONS, MAX_IMAGERY } from "./request.js";

const TEXT = { type: "string" };
const INTEGER = { type: "integer" };
const NUMBER = { type: "number" };
const BINARY = { type: "string", format: "binary" };

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const array = (items: object) => ({ type: "array", items });
const object = (properties: object, required?: string[]) => ({ type: "object", properties, required });
const json = (schema: object) => ({ "application/json": { schema } });

/** The options table has parsers and no types, so the JSON Schema is inferred by trying values on the parser. */
function inferSchema({ kind: { read, expected } }: OptionSpec): object {
  const list = read([1, 1, 2, 2]) ?? read([1, 2]);
  const takesFractions = read([0.5, 0.5, 2, 2]) ?? read([0.5, 2]);
  if (Array.isArray(list)) return array({ type: takesFractions ? typeof list[0] : "integer" });
  if (read({ a: 1 }) && !read({ a: "b" })) return { oneOf: [{ type: "object" }, TEXT] };
  if (read(["a=1"])?.constructor === Object) return { oneOf: [{ type: "object" }, TEXT, array(TEXT)] };
  if (Array.isArray(read(["2025-06"]))) return { oneOf: [TEXT, array(TEXT)] };
  const words = expected.split(/,? /).filter((word) => read(word) === word || Number.isNaN(read(word)));
  const forms = [
    read(true) === true && { type: "boolean" },
    read(1) === 1 && (read(0.5) === undefined ? INTEGER : NUMBER),
    read("a:1") === "a:1" ? TEXT : words.length > 0 && { ...TEXT, enum: words },
  ].filter((form) => form !== false);
  return forms.length === 1 ? forms[0] : { oneOf: forms };
}

const SETTABLE = OPTION_LIST.filter(([name]) => maySet("caller", name)).map(([name, option]) => ({
  name: toKey(name),
  description: `${option.help} (default: ${option.default}). Takes ${option.kind.expected}.`,
  schema: inferSchema(option),
}));

const PROBABILITIES = {
  name: PROBABILITIES_KEY,
  description: "answer with a GeoTIFF of each class's probability (default: off)",
  schema: { type: "boolean" },
};

function featureCollection(properties: object) {
  const feature = { type: { const: "Feature" }, geometry: { type: "object" }, properties: object(properties) };
  const features = array(object(feature, Object.keys(feature)));
  return object({ type: { const: "FeatureCollection" }, features }, ["type", "features"]);
}

const ACQUIRED = { type: ["string", "null"], description: "When the imagery was acquired, in ISO 8601." };
const MEASURES = {
  area_m2: NUMBER,
  length_m: NUMBER,
  scores: { type: "object", additionalProperties: NUMBER },
  embedding: array(NUMBER),
  keypoints: array({ type: ["array", "null"], items: NUMBER, description: "Longitude, latitude, and any confidence." }),
  source: TEXT,
  datetime: ACQUIRED,
  start_datetime: ACQUIRED,
  end_datetime: ACQUIRED,
};
const IMAGERY = [
  { ...TEXT, description: "A URL, a tile template, or a file, folder or glob on the server." },
  { type: "object", description: "A STAC item, an item collection or TileJSON." },
];

const SCHEMAS = {
  Error: object({ error: TEXT, code: { ...TEXT, enum: Object.keys(HTTP_STATUS) }, hint: TEXT }, ["error", "code"]),
  Model: object(
    {
      id: TEXT,
      name: TEXT,
      description: TEXT,
      task: TEXT,
      bands: array({ type: ["string", "null"] }),
      dates: INTEGER,
      classes: array(object({ value: INTEGER, name: TEXT })),
      provider: TEXT,
      verified: { type: "boolean" },
      size: { ...INTEGER, description: "Of its files, in bytes." },
      license: TEXT,
      terms: { ...TEXT, description: "What its licence asks for besides credit." },
      options: { type: "object", description: "The options that it is served with, of those that shape results." },
      downloadable: { type: "boolean", description: "Whether its item.json and its files are served." },
    },
    ["id", "name", "task", "bands", "dates", "classes", "provider", "verified", "size", "options", "downloadable"],
  ),
  Options: object(
    Object.fromEntries([
      ...SETTABLE.map(({ name, description, schema }) => [name, { ...schema, description }]),
      ...INLINE_OPTIONS.map((name) => [name, { type: "object", description: OPTIONS[name].help }]),
    ]),
  ),
  Request: {
    ...object(
      {
        imagery: { oneOf: [...IMAGERY, { ...array({ oneOf: IMAGERY }), minItems: 1, maxItems: MAX_IMAGERY }] },
        options: ref("Options"),
      },
      ["imagery"],
    ),
    additionalProperties: false,
  },
  Features: featureCollection({ class: TEXT, class_value: INTEGER, score: NUMBER, ...MEASURES }),
  FairRequest: object(
    {
      model_uri: { ...TEXT, description: "The model link of an item being served." },
      image_uri: { ...TEXT, description: "A tile template: XYZ, TMS, quadkeys or WMS." },
      bbox: { ...array(NUMBER), minItems: 4, maxItems: 4 },
      zoom: { ...INTEGER, ...ZOOMS },
      params: { type: "object", description: "Inference hyperparameters, such as confidence_threshold." },
    },
    REQUIRED_FIELDS,
  ),
  FairFeatures: featureCollection({ class: INTEGER, label: TEXT, confidence: NUMBER, ...MEASURES }),
};

function responseSchema(format: ResponseFormat): object {
  if (format === GEOJSON) return ref("Features");
  if (format.lead === undefined) return BINARY;
  return { ...TEXT, description: "A Feature a line. After a failure the last line is an Error, and the body is cut." };
}

function operation(operationId: string, summary: string, content: object, more: object = {}, headers?: object) {
  const failure = { description: "A failure. 503 comes with Retry-After.", content: json(ref("Error")) };
  const responses = { 200: { description: "Done.", headers, content }, "4XX": failure, "5XX": failure };
  return { operationId, summary, ...more, responses };
}

export function describeService(hasToken: boolean): object {
  const id = { name: "id", in: "path", required: true, schema: TEXT };
  const open = { security: [] };
  const warnings = { [WARNINGS_HEADER]: { description: "A JSON list of warnings, when there are any.", schema: TEXT } };
  const predicting = {
    parameters: [id, ...[...SETTABLE, PROBABILITIES].map((option) => ({ ...option, in: "query" }))],
    requestBody: {
      required: true,
      content: {
        "image/tiff": { schema: BINARY },
        "application/octet-stream": { schema: BINARY },
        ...json(ref("Request")),
      },
    },
  };
  const answers = Object.fromEntries(FORMATS.map((format) => [bareType(format), { schema: responseSchema(format) }]));
  const asFair = { requestBody: { required: true, content: json(ref("FairRequest")) } };
  const health = json(object({ status: { const: "ok" } }, ["status"]));
  const models = json(object({ models: array(ref("Model")) }, ["models"]));
  const item = { [GEOJSON.type]: { schema: { type: "object" } } };
  return {
    openapi: "3.1.0",
    info: { title: "mlm-infer", version: VERSION, description: "Runs STAC MLM models on imagery." },
    security: hasToken ? [{ token: [] }] : [],
    paths: {
      "/health": { get: operation("getHealth", "Whether the service is up", health, open) },
      "/openapi.json": { get: operation("getOpenApi", "This document", json({ type: "object" }), open) },
      "/metrics": { get: operation("getMetrics", "Metrics for Prometheus", { "text/plain": { schema: TEXT } }) },
      "/v1/models": { get: operation("listModels", "The models being served", models) },
      "/v1/models/{id}": { get: operation("getModel", "A model's STAC item", item, { parameters: [id] }) },
      "/v1/models/{id}/item.json": {
        get: operation("getLinkedItem", "A model's item, with links to its files here", item, { parameters: [id] }),
      },
      "/v1/models/{id}/assets/{path}": {
        get: operation(
          "getModelFile",
          "A file that item.json links to",
          { "application/octet-stream": { schema: BINARY } },
          { parameters: [id, { ...id, name: "path" }] },
        ),
      },
      "/v1/models/{id}/predict": { post: operation("predict", "Map imagery", answers, predicting, warnings) },
      "/predict": {
        post: operation("predictFair", "Map tiles, as fAIr asks", json(ref("FairFeatures")), asFair, warnings),
      },
    },
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}
