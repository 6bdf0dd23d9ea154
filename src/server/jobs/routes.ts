// What the routes of jobs do. A job is found by its id alone: nothing lists them.
import { join } from "node:path";
import type { Context } from "hono";
import type { Runner } from "../../run/runner.js";
import type { AppEnv } from "../admission.js";
import { fromFailure, HttpError } from "../http-error.js";
import { sendFile } from "../send-file.js";
import type { Service } from "../service.js";
import { receiveUpload } from "../upload.js";
import { locateResults, toOrder } from "./attempt.js";
import { findMediaType } from "./formats.js";
import { digestModel, type JobRecord } from "./record.js";

const UNCACHED = { "cache-control": "no-store" };

const locateJob = (id: string) => `/v1/jobs/${id}`;

export function createJobRoutes({ jobs, storage, admit, settings }: Service) {
  function findJob(c: Context<AppEnv>) {
    const id = c.req.param("id") ?? "";
    return { id, ...jobs.find(id) };
  }

  function describe({ id, record }: { id: string; record: JobRecord }) {
    const { status, model, formats, created, started, ended, progress, warnings, plan, failure, features } = record;
    const locate = (name: string) => `${locateJob(id)}/results/${encodeURIComponent(name)}`;
    const expiry = jobs.findExpiry(record);
    const expires = expiry === undefined ? undefined : new Date(expiry).toISOString();
    const results = record.results && Object.entries(record.results).map(([format, name]) => [format, locate(name)]);
    return {
      ...{ id, status, model, formats, created, started, ended, expires, progress, warnings, plan },
      ...(failure && fromFailure(failure).toJSON()),
      features,
      results: results && Object.fromEntries(results),
      files: record.files?.map(({ name, size }) => ({ path: locate(name), type: findMediaType(name), size })),
    };
  }

  function submit(c: Context<AppEnv>, runner: Runner): Promise<Response> {
    jobs.checkRoom();
    return admit(c, settings.maxBody, async (admitted) => {
      const space = await storage.allot();
      let isAccepted = false;
      admitted.defer(() => isAccepted || space.remove());
      const { parts } = await receiveUpload(admitted, space, storage.isKept);
      const contentType = c.req.header("content-type") ?? "";
      const request = { query: c.req.queries(), contentType, parts, directory: process.cwd() };
      const { id: model } = runner.model;
      const formats = await admitted.compute({ start: (thread) => thread.checkJob(toOrder(model, request, space)) });
      const job = await jobs.add(space, { model, modelDigest: digestModel(runner), request, formats });
      isAccepted = true;
      return c.json(describe(job), 202, { ...UNCACHED, location: locateJob(job.id) });
    });
  }

  async function remove(c: Context<AppEnv>): Promise<Response> {
    const { id, record, remove } = findJob(c);
    await remove();
    return c.json({ id, status: record.status }, 200, UNCACHED);
  }

  function sendResult(c: Context<AppEnv>): Promise<Response> {
    const { record, space } = findJob(c);
    const { name } = record.files?.find(({ name }) => name === c.req.param("file")) ?? {};
    if (name) return sendFile(c, join(locateResults(space), name), { "content-type": findMediaType(name) });
    const found = record.files ? "has no such file" : `is ${record.status}, and has no results`;
    throw new HttpError("not_found", `The job ${found}.`, "Its results are listed once it is done.");
  }

  return {
    submit,
    remove,
    sendResult,
    show: (c: Context<AppEnv>) => c.json(describe(findJob(c)), 200, UNCACHED),
  };
}
