// The routes, and the middleware before them, in order.
import { join } from "node:path";
import { type Context, type Handler, Hono } from "hono";
import { cors } from "hono/cors";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { PACKAGE_ROOT } from "../node/package.js";
import { fairStatus } from "./fair.js";
import { chooseFormat, GEOJSON } from "./formats.js";
import { bearerOnly, knownOriginsOnly, localNamesOnly } from "./guards.js";
import { createMetrics } from "./metrics.js";
import { type Models, publicItem, summaryOf } from "./models.js";
import { describeService } from "./openapi.js";
import { MAX_JSON_BYTES } from "./order.js";
import { openPage } from "./page.js";
import { createPredictor, type Env } from "./predict.js";
import { createQueue } from "./queue.js";
import { busy, createRewording, Refusal, STATUS, toRefusal } from "./refusal.js";
import { WARNINGS_HEADER } from "./reply.js";
import type { Log, Settings } from "./settings.js";
import { createThreads } from "./threads.js";

/** What only the listening socket knows. */
export interface Listening {
  onLoopback: boolean;
  /** Aborted once the service is draining. */
  stopping: AbortSignal;
}

const FAIR_ROUTE = "/predict";
/** Health checks and scrapes would flood the log. */
const UNLOGGED = ["/health", "/metrics"];
const PREFLIGHT_SECONDS = 600;

export function createApp(models: Models, settings: Settings, { onLoopback, stopping }: Listening, log: Log) {
  const { token, maxBody } = settings;
  const queue = createQueue(settings);
  const metrics = createMetrics(queue);
  const reword = createRewording(settings.allowDirs);
  const refusalOf = (error: unknown) => toRefusal(error, reword, log.warn);
  const threads = createThreads(models, settings, log);
  const predict = createPredictor({ settings, queue, threads, metrics, refusalOf });
  const page = openPage(join(PACKAGE_ROOT, "dist/web"));
  const description = describeService(token !== undefined);
  const app = new Hono<Env>();

  function runnerOf(c: Context<Env>) {
    const id = c.req.param("id") ?? "";
    const runner = models.get(id);
    if (runner) return runner;
    throw new Refusal("not_found", `No model has the id ${id.slice(0, 200)}.`, "GET /v1/models lists them.");
  }

  function route(method: "GET" | "POST", path: string, handler: Handler<Env>): void {
    app.on(method, path, handler);
    app.all(path, () => {
      throw new Refusal("method_not_allowed", `This route takes ${method}.`, undefined, { allow: method });
    });
  }

  app.use(async (c, next) => {
    const since = performance.now();
    c.env.outgoing.setHeader("x-content-type-options", "nosniff");
    await next();
    const seconds = (performance.now() - since) / 1000;
    const failure = c.get("failure");
    const status = failure ? STATUS[failure.code] : c.res.status;
    const pattern = c.req.matchedRoutes.find(({ path }) => !path.includes("*"))?.path ?? "other";
    metrics.answered(pattern, status, seconds);
    if (!UNLOGGED.includes(pattern))
      log.say(`${c.req.method} ${c.req.path} ${status} ${Math.round(seconds * 1000)} ms`);
  });
  if (onLoopback && token === undefined) app.use(localNamesOnly);
  if (settings.cors.length > 0) {
    const origin = settings.cors.includes("*") ? "*" : settings.cors;
    const exposeHeaders = [WARNINGS_HEADER, "Retry-After"];
    app.use(cors({ origin, allowMethods: ["GET", "POST"], exposeHeaders, maxAge: PREFLIGHT_SECONDS }));
  }
  app.use((_, next) => (stopping.aborted ? Promise.reject(busy("The service is stopping.")) : next()));
  if (token === undefined) app.post("*", knownOriginsOnly(settings.cors));
  else for (const path of ["/v1/*", FAIR_ROUTE, "/metrics"]) app.use(path, bearerOnly(token));

  route("GET", "/health", (c) => c.json({ status: "ok" }));
  route("GET", "/openapi.json", (c) => c.json(description));
  route("GET", "/metrics", async (c) => c.body(await metrics.report(), 200, { "content-type": metrics.contentType }));
  route("GET", "/v1/models", (c) => c.json({ models: [...models.values()].map(summaryOf) }));
  route("GET", "/v1/models/:id", (c) => c.body(publicItem(runnerOf(c).model), 200, { "content-type": GEOJSON.type }));
  route("POST", "/v1/models/:id/predict", (c) => {
    const { model } = runnerOf(c);
    const format = chooseFormat(c, model.task === "regression");
    const contentType = c.req.header("content-type") ?? "";
    return predict(c, { model: model.id, query: c.req.queries(), contentType, format: format.type }, format, maxBody);
  });
  route("POST", FAIR_ROUTE, (c) => {
    const format = { ...GEOJSON, type: "application/json" };
    return predict(c, "fair", format, Math.min(maxBody, MAX_JSON_BYTES));
  });
  app.get("*", (c) => page(c) ?? c.notFound());

  app.notFound((c) => c.json(new Refusal("not_found", "There is no such route.", "/openapi.json lists them."), 404));
  app.onError((error, c) => {
    const refusal = refusalOf(error);
    const isFair = c.req.path === FAIR_ROUTE && c.req.method === "POST";
    const status = isFair ? fairStatus(refusal) : STATUS[refusal.code];
    return c.json(refusal, status as ContentfulStatusCode, refusal.headers);
  });
  return app;
}
