// A prediction in its thread: it parses the request, plans it, stitches its blocks and responds.
import { devNull } from "node:os";
import { free } from "../base/memory.js";
import type { Remote } from "../run/workers/rpc.js";
import { runForClient, type TaskContext } from "./client-run.js";
import { parseFairRequest } from "./fair.js";
import { badRequest } from "./http-error.js";
import { unmetered } from "./memory.js";
import type { ServedModel, ServedModels } from "./models.js";
import { checkAcceptable, chooseFormat, type ExtraOutput, GEOJSON, listLacking } from "./negotiate.js";
import { parseUpload } from "./read-upload.js";
import type { HttpReply } from "./reply.js";
import {
  type ParsedBody,
  type PredictRequest,
  parseJsonRequest,
  parseQuery,
  type Query,
  sniffJson,
} from "./request.js";
import { openResponseSink } from "./response-sink.js";
import type { Upload } from "./upload.js";

interface ModelRequest {
  model: string;
  query: Query;
  contentType: string;
  /** The media types that it may be answered in, the most wanted first. */
  accepted: string[];
  extra?: ExtraOutput;
}

/** A request, as far as its route has read it. A fAIr request has everything in its body. */
export type RawRequest = "fair" | ModelRequest;

/** In memory, or for a form on disk. */
export type PredictionBody = Uint8Array[] | Upload;

const FAIR_FORMAT = { ...GEOJSON, type: "application/json" };

function combine(models: ServedModels, raw: ModelRequest, { imagery, options, formats }: ParsedBody): PredictRequest {
  if (formats !== undefined) {
    throw badRequest("The request has no field formats.", "A job takes that. Here the Accept header chooses one.");
  }
  return { runner: models.get(raw.model) as ServedModel, imagery, options: { ...parseQuery(raw.query), ...options } };
}

function parseHeld(models: ServedModels, raw: RawRequest, parts: Uint8Array[]): PredictRequest {
  const isLarge = parts.length > 1;
  const body = isLarge ? Buffer.concat(parts) : parts[0];
  if (isLarge) parts.forEach(free);
  const parse = ({ contentType }: ModelRequest): ParsedBody =>
    // A Blob is not counted with what the thread holds.
    sniffJson(contentType, body)
      ? parseJsonRequest(body)
      : { imagery: [isLarge ? new Blob([body as BlobPart]) : body], options: {} };
  const request = raw === "fair" ? parseFairRequest(models, body) : combine(models, raw, parse(raw));
  if (isLarge) free(body);
  return request;
}

export async function respond(context: TaskContext, raw: RawRequest, body: PredictionBody, reply: Remote<HttpReply>) {
  const { models, stats, sanitize } = context;
  const [upload, asked] = [Array.isArray(body) ? undefined : body, raw === "fair" ? undefined : raw];
  const {
    transform,
    warnings = [],
    ...request
  } = upload && asked
    ? combine(models, asked, await parseUpload(upload, asked.contentType))
    : // Bodies have limits of their own.
      unmetered(() => parseHeld(models, raw, body as Uint8Array[]));
  const format = asked
    ? chooseFormat(asked.accepted, asked.extra, listLacking(request.runner.model, request.options))
    : FAIR_FORMAT;
  const sink = openResponseSink(format, reply, warnings);
  // Only a run that has a summary among its outputs records how much of each zone had pixels.
  const output = { paths: [], sink, summary: asked?.extra === "summary" ? devNull : undefined };
  await runForClient(
    context,
    { ...request, upload, output },
    {
      warn: (message) => warnings.push(sanitize(message)),
      onPlanned: ({ schema }) => checkAcceptable(format, asked?.extra, schema),
      transform(batch) {
        stats.features += batch.features.length;
        return transform ? { ...batch, features: batch.features.map(transform) } : batch;
      },
    },
  );
  await sink.end();
}
