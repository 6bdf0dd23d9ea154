// A job's stored state, job.json. Later releases must go on reading every format that was released.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { attempt } from "../../base/attempt.js";
import { asObject, isRecord } from "../../base/json.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { replaceFile } from "../../cluster/atomic-files.js";
import { computeDigest } from "../../cluster/fingerprint.js";
import { InferError } from "../../errors.js";
import { listWeightFiles } from "../../model/weights.js";
import { getErrno } from "../../node/files.js";
import { VERSION } from "../../node/package.js";
import type { Runner } from "../../run/runner.js";
import type { ClientFailure } from "../http-error.js";
import { publicOptions } from "../models.js";
import type { FormPart } from "../upload.js";

export const RECORD_FILE = "job.json";
const KIND = "mlm-infer job";
/** Raised when an earlier release could no longer read the record, or the folder around it. */
const FORMAT = 1;

export const JOB_STATUSES = ["queued", "running", "done", "failed", "cancelled"] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

/** A request as it came, to be parsed at each start: what a client may send is kept stable, and parsed options are not. */
export interface StoredRequest {
  query: Record<string, string[]>;
  contentType: string;
  parts?: FormPart[];
  /** The service's working folder, which the request's relative paths start from. */
  directory: string;
}

/** What a finished job gives. */
export interface JobResults {
  features?: number;
  /** A file's name for each format. */
  results: Record<string, string>;
  files: { name: string; size: number }[];
}

export interface JobRecord extends Partial<JobResults> {
  status: JobStatus;
  model: string;
  modelDigest: string;
  /** Dropped with the upload, once the job has ended. */
  request?: StoredRequest;
  formats: string[];
  /** In ISO 8601. */
  created: string;
  started?: string;
  ended?: string;
  /** In tiles. */
  progress: { done: number; total: number };
  warnings: string[];
  plan?: string[];
  failure?: ClientFailure;
  /** How often it has begun without being stopped cleanly, since it came to have this many checkpoints. */
  attempts: number;
  checkpoints: number;
}

/** The weights, the item's fields that belong to an extension, and the options that it is served with. */
export const digestModel = memoizeWeakly(({ model, options }: Runner): string => {
  const fields = Object.entries(asObject(model.item.properties ?? model.item));
  const described = fields.filter(([key]) => key === "gsd" || key.includes(":"));
  const weights = listWeightFiles(model).map(({ sha256 }) => sha256);
  return computeDigest([weights, Object.fromEntries(described), publicOptions(options)]);
});

export function writeRecord(folder: string, record: JobRecord): Promise<void> {
  const text = JSON.stringify({ kind: KIND, format: FORMAT, writtenBy: VERSION, ...record }, null, 2);
  return replaceFile(join(folder, RECORD_FILE), Buffer.from(`${text}\n`));
}

function isWhole({ status, created, ended, request, formats, warnings, progress, ...rest }: Record<string, unknown>) {
  const isTime = (time: unknown) => Number.isFinite(Date.parse(String(time)));
  const fitsStatus = status === "queued" || status === "running" ? isRecord(request) : isTime(ended);
  const hasCounts = [rest.attempts, rest.checkpoints, asObject(progress).done].every(Number.isInteger);
  const isKnown = JOB_STATUSES.some((known) => known === status);
  return isKnown && fitsStatus && hasCounts && isTime(created) && [formats, warnings].every(Array.isArray);
}

/** Undefined where there is none. One of a newer format is refused. */
export async function readRecord(folder: string): Promise<JobRecord | "damaged" | undefined> {
  const path = join(folder, RECORD_FILE);
  const text = await readFile(path, "utf8").catch((error) => {
    if (getErrno(error) === "ENOENT") return undefined;
    throw new InferError("option", `${path} cannot be read: ${getErrno(error)}.`, {
      hint: "Check its owner and mode.",
    });
  });
  if (text === undefined) return undefined;
  const { kind, format, writtenBy, ...record } = asObject(attempt(() => JSON.parse(text)));
  if (kind !== KIND || typeof format !== "number") return "damaged";
  if (format > FORMAT) {
    throw new InferError("option", `${path} is in format ${format}, and mlm-infer ${VERSION} reads up to ${FORMAT}.`, {
      hint: `Go on with mlm-infer ${writtenBy}, which wrote it, or give another --jobs-dir.`,
    });
  }
  return isWhole(record) ? (record as unknown as JobRecord) : "damaged";
}
