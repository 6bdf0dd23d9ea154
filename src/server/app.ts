// The routes, and the middleware before them, in order.
import { join } from "node:path";
import { type Context, type Handler, Hono } from "hono";
import { cors } from "hono/cors";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { PACKAGE_ROOT } from "../node/package.js";
import type { AppEnv } from "./admission.js";
import { fairStatus } from "./fair.js";
import { bearerOnly, knownOriginsOnly, localNamesOnly } from "./guards.js";
import { busyError, HTTP_STATUS, HttpError } from "./http-error.js";
import { hideJobId } from "./jobs/ids.js";
import { createJobRoutes } from "./jobs/routes.js";
import { linkItemToFiles, listModelFiles } from "./model-files.js";
import { publicItem, summarizeModel } from "./models.js";
import { chooseFormat, GEOJSON, listAccepted, listLacking, splitExtras } from "./negotiate.js";
import { describeService } from "./openapi.js";
import { openPage } from "./page.js";
import { createPredictor } from "./predict.js";
import { WARNINGS_HEADER } from "./reply.js";
import { MAX_JSON_BYTES } from "./request.js";
import { sendFile } from "./send-file.js";
import type { Service } from "./service.js";

const FAIR_ROUTE = "/predict";
/** Health checks and scrapes would flood the log. */
const UNLOGGED = ["/health", "/metrics"];
const UNSAFE_METHODS = ["POST", "DELETE"];
const EXPOSED = [WARNINGS_HEADER, "Retry-After", "Location", "Content-Range", "Accept-Ranges", "ETag"];
const PREFLIGHT_SECONDS = 600;
const AS_ITEM = { "content-type": GEOJSON.type };

export function createApp(service: Service, onLoopback: boolean) {
  const { models, settings, hooks, metrics, toClientError } = service;
  const { token, maxBody } = settings;
  const predict = createPredictor(service);
  const jobs = createJobRoutes(service);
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

  function route(path: string, handlers: Record<string, Handler<AppEnv>>): void {
    for (const [method, handler] of Object.entries(handlers)) app.on(method, path, handler);
    const allow = Object.keys(handlers).join(", ");
    app.all(path, () => {
      throw new HttpError("method_not_allowed", `This route takes ${allow}.`, undefined, { allow });
    });
  }
  const get = (path: string, GET: Handler<AppEnv>) => route(path, { GET });
  const post = (path: string, POST: Handler<AppEnv>) => route(path, { POST });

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
      hooks.say(`${c.req.method} ${hideJobId(c.req.path)} ${status} ${Math.round(seconds * 1000)} ms`);
  });
  if (onLoopback && token === undefined) app.use(localNamesOnly);
  if (settings.cors.length > 0) {
    const origin = settings.cors.includes("*") ? "*" : settings.cors;
    app.use(
      cors({ origin, allowMethods: ["GET", ...UNSAFE_METHODS], exposeHeaders: EXPOSED, maxAge: PREFLIGHT_SECONDS }),
    );
  }
  app.use((_, next) => (hooks.signal.aborted ? Promise.reject(busyError("The service is stopping.")) : next()));
  if (token === undefined) app.on(UNSAFE_METHODS, "*", knownOriginsOnly(settings.cors));
  else for (const path of ["/v1/*", FAIR_ROUTE, "/metrics"]) app.use(path, bearerOnly(token));

  get("/health", (c) => c.json({ status: "ok" }));
  get("/openapi.json", (c) => c.json(description));
  get("/metrics", async (c) =>
    c.body(await metrics.report(service.jobs.listStatuses()), 200, { "content-type": metrics.contentType }),
  );
  get("/v1/models", (c) =>
    c.json({ models: [...models.values()].map((runner) => summarizeModel(runner, settings.modelFiles)) }),
  );
  get("/v1/models/:id", (c) => c.body(publicItem(findRunner(c).model.item), 200, AS_ITEM));
  get("/v1/models/:id/item.json", (c) => c.body(publicItem(linkItemToFiles(findSharedRunner(c))), 200, AS_ITEM));
  get("/v1/models/:id/assets/:path{.+}", (c) => {
    const content = listModelFiles(findSharedRunner(c).model).get(c.req.param("path") ?? "")?.content;
    if (typeof content === "string") return sendFile(c, content, { "content-type": "application/octet-stream" });
    throw new HttpError("not_found", "The model has no such file.", "Its item.json links to those that it has.");
  });
  post("/v1/models/:id/predict", (c) => {
    const { model } = findRunner(c);
    const { extras, query } = splitExtras(c.req.queries());
    const [extra, other] = extras;
    if (other)
      throw new HttpError("option", `A response holds ${extra} or ${other}, and not both.`, "A job gives both.");
    const accepted = listAccepted(c, extra);
    // No body could make up for that, so none is waited for.
    if (accepted.length === 0) chooseFormat(accepted, extra, listLacking(model, {}));
    const contentType = c.req.header("content-type") ?? "";
    return predict(c, { model: model.id, query, contentType, accepted, extra }, maxBody);
  });
  post("/v1/models/:id/jobs", (c) => jobs.submit(c, findRunner(c)));
  route("/v1/jobs/:id", { GET: jobs.show, DELETE: jobs.remove });
  get("/v1/jobs/:id/results/:file", jobs.sendResult);
  post(FAIR_ROUTE, (c) => predict(c, "fair", Math.min(maxBody, MAX_JSON_BYTES)));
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
