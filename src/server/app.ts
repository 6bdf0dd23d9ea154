// The routes, and the middleware before them, in order.
import { join } from "node:path";
import { type Context, type Handler, Hono } from "hono";
import { cors } from "hono/cors";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { assumeTraits } from "../decoders/choose.js";
import { PACKAGE_ROOT } from "../node/package.js";
import { fairStatus } from "./fair.js";
import { bearerOnly, knownOriginsOnly, localNamesOnly } from "./guards.js";
import { busyError, createSanitizer, HTTP_STATUS, HttpError, toHttpError } from "./http-error.js";
import { createMetrics } from "./metrics.js";
import { linkItemToFiles, listModelFiles } from "./model-files.js";
import { publicItem, type ServedModels, summarizeModel } from "./models.js";
import { asksForProbabilities, chooseFormat, GEOJSON, PROBABILITIES_KEY } from "./negotiate.js";
import { describeService } from "./openapi.js";
import { openPage } from "./page.js";
import { type AppEnv, createPredictor } from "./predict.js";
import { createQueue } from "./queue.js";
import { WARNINGS_HEADER } from "./reply.js";
import { MAX_JSON_BYTES } from "./request.js";
import { sendFile } from "./send-file.js";
import type { ServiceHooks, ServiceSettings } from "./settings.js";
import { createPredictionPool } from "./thread-pool.js";

const FAIR_ROUTE = "/predict";
/** Health checks and scrapes would flood the log. */
const UNLOGGED = ["/health", "/metrics"];
const PREFLIGHT_SECONDS = 600;
const AS_ITEM = { "content-type": GEOJSON.type };

export function createApp(models: ServedModels, settings: ServiceSettings, hooks: ServiceHooks, onLoopback: boolean) {
  const { token, maxBody } = settings;
  const queue = createQueue(settings);
  const metrics = createMetrics(queue);
  const sanitize = createSanitizer(settings.allowDirs);
  const toClientError = (error: unknown) => toHttpError(error, sanitize, hooks.warn);
  const inThread = createPredictionPool(models, settings, hooks.warn);
  const predict = createPredictor({ settings, queue, predict: inThread, metrics, toClientError });
  const page = openPage(join(PACKAGE_ROOT, "dist/web"));
  const description = describeService(token !== undefined);
  const app = new Hono<AppEnv>();

  function findRunner(c: Context<AppEnv>) {
    const id = c.req.param("id") ?? "";
    const runner = models.get(id);
    if (runner) return runner;
    throw new HttpError("not_found", `No model has the id ${id.slice(0, 200)}.`, "GET /v1/models lists them.");
  }

  function findSharedRunner(c: Context<AppEnv>) {
    if (settings.modelFiles) return findRunner(c);
    throw new HttpError("forbidden", "This service does not hand out its models.", "Send it the imagery instead.");
  }

  function route(method: "GET" | "POST", path: string, handler: Handler<AppEnv>): void {
    app.on(method, path, handler);
    app.all(path, () => {
      throw new HttpError("method_not_allowed", `This route takes ${method}.`, undefined, { allow: method });
    });
  }

  app.use(async (c, next) => {
    const since = performance.now();
    c.env.outgoing.setHeader("x-content-type-options", "nosniff");
    await next();
    const seconds = (performance.now() - since) / 1000;
    const failure = c.get("failure");
    const status = failure ? HTTP_STATUS[failure.code] : c.res.status;
    const pattern = c.req.matchedRoutes.find(({ path }) => !path.includes("*"))?.path ?? "other";
    metrics.recordRequest(pattern, status, seconds);
    if (!UNLOGGED.includes(pattern))
      hooks.say(`${c.req.method} ${c.req.path} ${status} ${Math.round(seconds * 1000)} ms`);
  });
  if (onLoopback && token === undefined) app.use(localNamesOnly);
  if (settings.cors.length > 0) {
    const origin = settings.cors.includes("*") ? "*" : settings.cors;
    const exposeHeaders = [WARNINGS_HEADER, "Retry-After"];
    app.use(cors({ origin, allowMethods: ["GET", "POST"], exposeHeaders, maxAge: PREFLIGHT_SECONDS }));
  }
  app.use((_, next) => (hooks.signal.aborted ? Promise.reject(busyError("The service is stopping.")) : next()));
  if (token === undefined) app.post("*", knownOriginsOnly(settings.cors));
  else for (const path of ["/v1/*", FAIR_ROUTE, "/metrics"]) app.use(path, bearerOnly(token));

  route("GET", "/health", (c) => c.json({ status: "ok" }));
  route("GET", "/openapi.json", (c) => c.json(description));
  route("GET", "/metrics", async (c) => c.body(await metrics.report(), 200, { "content-type": metrics.contentType }));
  route("GET", "/v1/models", (c) =>
    c.json({ models: [...models.values()].map((runner) => summarizeModel(runner, settings.modelFiles)) }),
  );
  route("GET", "/v1/models/:id", (c) => c.body(publicItem(findRunner(c).model.item), 200, AS_ITEM));
  route("GET", "/v1/models/:id/item.json", (c) =>
    c.body(publicItem(linkItemToFiles(findSharedRunner(c))), 200, AS_ITEM),
  );
  route("GET", "/v1/models/:id/assets/:path{.+}", (c) => {
    const content = listModelFiles(findSharedRunner(c).model).get(c.req.param("path") ?? "")?.content;
    if (typeof content === "string") return sendFile(c, content, { "content-type": "application/octet-stream" });
    throw new HttpError("not_found", "The model has no such file.", "Its item.json links to those that it has.");
  });
  route("POST", "/v1/models/:id/predict", (c) => {
    const { model } = findRunner(c);
    const { [PROBABILITIES_KEY]: asked, ...query } = c.req.queries();
    const probabilities = asksForProbabilities(asked);
    const format = chooseFormat(c, probabilities || assumeTraits(model).rasterOnly === true);
    const contentType = c.req.header("content-type") ?? "";
    return predict(c, { model: model.id, query, contentType, format: format.type, probabilities }, format, maxBody);
  });
  route("POST", FAIR_ROUTE, (c) => {
    const format = { ...GEOJSON, type: "application/json" };
    return predict(c, "fair", format, Math.min(maxBody, MAX_JSON_BYTES));
  });
  app.get("*", async (c) => (await page(c)) ?? c.notFound());

  app.notFound((c) => c.json(new HttpError("not_found", "There is no such route.", "/openapi.json lists them."), 404));
  app.onError((error, c) => {
    const failure = toClientError(error);
    const isFair = c.req.path === FAIR_ROUTE && c.req.method === "POST";
    const status = isFair ? fairStatus(failure) : HTTP_STATUS[failure.code];
    return c.json(failure, status as ContentfulStatusCode, failure.headers);
  });
  return app;
}
