// The OpenAPI document.
import { VERSION } from "../node/package.js";
import { bareType, EXTRAS, FORMATS, GEOJSON, type ResponseFormat } from "./negotiate.js";
import { array, BINARY, FORMAT_LIST, object, ref, SCHEMAS, SETTABLE, TEXT } from "./openapi-schemas.js";
import { WARNINGS_HEADER } from "./reply.js";

const json = (schema: object) => ({ "application/json": { schema } });
const inPath = (...names: string[]) => names.map((name) => ({ name, in: "path", required: true, schema: TEXT }));
const done = (content: object, headers?: object) => ({ 200: { description: "Done.", headers, content } });

const FAILURE = { description: "A failure. 503 comes with Retry-After.", content: json(ref("Error")) };
const WARNINGS = { [WARNINGS_HEADER]: { description: "A JSON list of warnings, when there are any.", schema: TEXT } };
const QUERY = [
  ...SETTABLE,
  ...Object.entries(EXTRAS).map(([name, gives]) => ({
    name,
    description: `give ${gives} (default: off)`,
    schema: { type: "boolean" },
  })),
].map((option) => ({ ...option, in: "query" }));

function responseSchema(format: ResponseFormat): object {
  if (format === GEOJSON) return ref("Features");
  if (format.lead === undefined) return BINARY;
  return { ...TEXT, description: "A Feature a line. After a failure the last line is an Error, and the body is cut." };
}

function operation(operationId: string, summary: string, successes: object, more?: object) {
  return { operationId, summary, ...more, responses: { ...successes, "4XX": FAILURE, "5XX": FAILURE } };
}

function getFile(operationId: string, summary: string, name: string) {
  const content = { "*/*": { schema: BINARY } };
  const part = { description: "The bytes of Range.", headers: { "Content-Range": { schema: TEXT } }, content };
  const successes = { ...done(content), 206: part, 304: { description: "It still has the ETag of If-None-Match." } };
  const parameters = [...inPath("id", name), { name: "Range", in: "header", schema: TEXT }];
  return { get: operation(operationId, summary, successes, { parameters }) };
}

/** What a prediction and a job take, with the names of their schemas. */
function takeImagery(request: string, form: string, more: object[] = []) {
  const content = {
    "image/tiff": { schema: BINARY },
    "application/octet-stream": { schema: BINARY },
    ...json(ref(request)),
    "multipart/form-data": { schema: ref(form) },
  };
  return { parameters: [...inPath("id"), ...QUERY, ...more], requestBody: { required: true, content } };
}

export function describeService(hasToken: boolean): object {
  const [open, byId] = [{ security: [] }, { parameters: inPath("id") }];
  const health = done(json(object({ status: { const: "ok" } }, ["status"])));
  const metrics = done({ "text/plain": { schema: TEXT } });
  const models = done(json(object({ models: array(ref("Model")) }, ["models"])));
  const item = done({ [GEOJSON.type]: { schema: { type: "object" } } });
  const answers = Object.fromEntries(FORMATS.map((format) => [bareType(format), { schema: responseSchema(format) }]));
  const predicted = done({ ...answers, ...json({ description: "With summary, its rows." }) }, WARNINGS);
  const location = { Location: { description: "The job's path.", schema: TEXT } };
  const accepted = { 202: { description: "Accepted.", headers: location, content: json(ref("Job")) } };
  const asJob = takeImagery("JobRequest", "JobForm", [{ name: "formats", in: "query", schema: FORMAT_LIST }]);
  const asFair = { requestBody: { required: true, content: json(ref("FairRequest")) } };
  return {
    openapi: "3.1.0",
    info: { title: "mlm-infer", version: VERSION, description: "Runs STAC MLM models on imagery." },
    security: hasToken ? [{ token: [] }] : [],
    paths: {
      "/health": { get: operation("getHealth", "Whether the service is up", health, open) },
      "/openapi.json": { get: operation("getOpenApi", "This document", done(json({ type: "object" })), open) },
      "/metrics": { get: operation("getMetrics", "Metrics for Prometheus", metrics) },
      "/v1/models": { get: operation("listModels", "The models being served", models) },
      "/v1/models/{id}": { get: operation("getModel", "A model's STAC item", item, byId) },
      "/v1/models/{id}/item.json": { get: operation("getLinkedItem", "An item that links to its files", item, byId) },
      "/v1/models/{id}/assets/{path}": getFile("getModelFile", "A file that item.json links to", "path"),
      "/v1/models/{id}/predict": {
        post: operation("predict", "Map imagery", predicted, takeImagery("Request", "Form")),
      },
      "/v1/models/{id}/jobs": { post: operation("createJob", "Map imagery, without waiting", accepted, asJob) },
      "/v1/jobs/{id}": {
        get: operation("getJob", "A job's status, progress and results", done(json(ref("Job"))), byId),
        delete: operation("deleteJob", "Cancel a job, and remove it", done(json(ref("RemovedJob"))), byId),
      },
      "/v1/jobs/{id}/results/{file}": getFile("getResult", "A file of a finished job", "file"),
      "/predict": {
        post: operation("predictFair", "Map tiles, as fAIr asks", done(json(ref("FairFeatures")), WARNINGS), asFair),
      },
    },
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: "http", scheme: "bearer" } } },
  };
}
