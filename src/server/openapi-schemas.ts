// The JSON Schemas of the OpenAPI document, generated from the tables that the service itself uses.
import { maySet, OPTION_LIST, OPTIONS, type OptionSpec, toKey } from "../options.js";
import { REQUIRED_FIELDS, ZOOMS } from "./fair.js";
import { HTTP_STATUS } from "./http-error.js";
import { FORMAT_NAMES } from "./jobs/formats.js";
import { JOB_STATUSES } from "./jobs/record.js";
import { INLINE_OPTIONS, MAX_IMAGERY } from "./request.js";
import { rewordForClient } from "./wording.js";

export const TEXT = { type: "string" };
const INTEGER = { type: "integer" };
const NUMBER = { type: "number" };
export const BINARY = { type: "string", format: "binary" };

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const array = (items: object) => ({ type: "array", items });
export const object = (properties: object, required?: string[]) => ({ type: "object", properties, required });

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

export const SETTABLE = OPTION_LIST.filter(([name]) => maySet("caller", name)).map(([name, option]) => ({
  name: toKey(name),
  description: rewordForClient(`${option.help} (default: ${option.default}). Takes ${option.kind.expected}.`),
  schema: inferSchema(option),
}));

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

const TIME = { ...TEXT, format: "date-time" };
const STATUS = { ...TEXT, enum: JOB_STATUSES };
const FAILURE = { error: TEXT, code: { ...TEXT, enum: Object.keys(HTTP_STATUS) }, hint: TEXT };

export const FORMAT_LIST = {
  ...array({ ...TEXT, enum: FORMAT_NAMES }),
  description: "What a job writes (default: geojson, or tif for a run that gives only a raster).",
};

function jsonRequest(more?: object) {
  const imagery = { oneOf: [...IMAGERY, { ...array({ oneOf: IMAGERY }), minItems: 1, maxItems: MAX_IMAGERY }] };
  return { ...object({ imagery, options: ref("Options"), ...more }, ["imagery"]), additionalProperties: false };
}

function form(more?: object) {
  const files = (description: string) => ({ ...array(BINARY), description });
  const imagery = files("Files with their sidecars, in the order of the model's dates, or as text what JSON may name.");
  const vectors = INLINE_OPTIONS.map((name) => [name, files(`${OPTIONS[name].help}, with its sidecars`)]);
  const fields = object({ imagery, ...Object.fromEntries(vectors), options: ref("Options"), ...more }, ["imagery"]);
  return { ...fields, additionalProperties: { ...TEXT, description: "An option, as in the query." } };
}

const JOB = {
  id: TEXT,
  status: STATUS,
  model: TEXT,
  formats: array(TEXT),
  created: TIME,
  started: TIME,
  ended: TIME,
  expires: TIME,
  progress: { ...object({ done: INTEGER, total: INTEGER }), description: "In tiles. Both are 0 until it is planned." },
  warnings: array(TEXT),
  plan: { ...array(TEXT), description: "What the run decided, such as which imagery feeds which input." },
  ...FAILURE,
  features: INTEGER,
  results: { type: "object", additionalProperties: TEXT, description: "A path for each format, once it is done." },
  files: array(object({ path: TEXT, type: TEXT, size: INTEGER }, ["path", "type", "size"])),
};

export const SCHEMAS = {
  Error: object(FAILURE, ["error", "code"]),
  Job: object(JOB, ["id", "status", "model", "formats", "created", "progress", "warnings"]),
  RemovedJob: object({ id: TEXT, status: STATUS }, ["id", "status"]),
  Model: object(
    {
      id: TEXT,
      name: TEXT,
      description: TEXT,
      task: TEXT,
      bands: array({ type: ["string", "null"] }),
      dates: INTEGER,
      inputs: {
        ...array(TEXT),
        description: "The names of its image inputs, in the order in which imagery feeds them.",
      },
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
  Request: jsonRequest(),
  Form: form(),
  JobRequest: jsonRequest({ formats: FORMAT_LIST }),
  JobForm: form({ formats: FORMAT_LIST }),
  Features: featureCollection({ class: TEXT, class_value: INTEGER, score: NUMBER, ...MEASURES }),
  FairRequest: {
    oneOf: [{ required: ["image_uri"] }, { required: ["imagery"] }],
    ...object(
      {
        model_uri: { ...TEXT, description: "The model link of an item being served." },
        image_uri: { ...TEXT, description: "A tile template: XYZ, TMS, quadkeys or WMS." },
        imagery: { type: "object", additionalProperties: TEXT, description: "A template for each input, by its name." },
        bbox: { ...array(NUMBER), minItems: 4, maxItems: 4 },
        zoom: { ...INTEGER, ...ZOOMS },
        params: { type: "object", description: "Inference hyperparameters, such as confidence_threshold." },
      },
      REQUIRED_FIELDS,
    ),
  },
  FairFeatures: featureCollection({ class: INTEGER, label: TEXT, confidence: NUMBER, ...MEASURES }),
};
