// Writes a request's body to disk as it arrives: a form's parts each to a file, and any other body to one.
import { once } from "node:events";
import { createWriteStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { PassThrough, type Readable, type Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { ignore } from "../base/ignore.js";
import { takeTurns } from "../base/turns.js";
import { getMessage } from "../errors.js";
import { onAbort, unlessAborted } from "../io/waiting.js";
import { getErrno } from "../node/files.js";
import { type PendingBody, pumpBody } from "./body.js";
import { badRequest, HttpError } from "./http-error.js";
import type { DiskSpace } from "./storage.js";

/** One part of a form. Jobs store these. */
export interface FormPart {
  field: string;
  /** The client's name for a file, with any folders. Undefined for text. */
  name?: string;
  /** Where it is, from the upload's folder. */
  path: string;
}

/** A body on disk. One that is no form has no `parts`, and is the file `IMAGERY_FIELD`. */
export interface Upload {
  folder: string;
  parts?: FormPart[];
}

/** Also the folder of that field's files, which keep their names, since those pair sidecars and tell bands and dates. */
export const IMAGERY_FIELD = "imagery";
/** A Zarr store is many files. */
const MAX_PARTS = 10_000;
const MAX_NAME_LENGTH = 1000;
/** What a name that cannot be a file's, or that was used already, fails with. */
const BAD_NAME = ["EEXIST", "EISDIR", "ENOTDIR", "ENAMETOOLONG", "EINVAL"];

export const isForm = (contentType: string): boolean => /^multipart\//i.test(contentType);

const showName = (name: string) => JSON.stringify(name.slice(0, 200));

function toRelativePath(name: string): string {
  const steps = name.split(/[\\/]/).filter((step) => step !== "" && step !== ".");
  // Windows drops the dots and spaces that end a name, and takes a colon for a drive or a stream.
  const isUnsafe = (step: string) =>
    /^[. ]+$|\p{Cc}/u.test(step) || (process.platform === "win32" && step.includes(":"));
  if (steps.length > 0 && !steps.some(isUnsafe)) return steps.join("/");
  throw badRequest(`${showName(name)} cannot name a file.`, "Give a name such as ortho.tif, or tiles/ortho.tif.");
}

function describePart(field: string, name: string | undefined, index: number): FormPart {
  if (index >= MAX_PARTS) {
    throw new HttpError(
      "limit",
      `The form has more parts than the limit of ${MAX_PARTS}.`,
      "Send fewer, larger files.",
    );
  }
  if (Math.max(field.length, name?.length ?? 0) > MAX_NAME_LENGTH) {
    throw badRequest(`A name in the form is longer than ${MAX_NAME_LENGTH} characters.`);
  }
  const path = name && field === IMAGERY_FIELD ? `${IMAGERY_FIELD}/${toRelativePath(name)}` : `part-${index}`;
  return { field, name: name || undefined, path };
}

async function openParser(contentType: string) {
  if (!/^multipart\/form-data/i.test(contentType)) {
    throw new HttpError(
      "unsupported_media_type",
      "The body has several parts, and is no form.",
      "Send multipart/form-data.",
    );
  }
  const { Busboy } = await import("@fastify/busboy");
  try {
    // Text goes to disk too, and so costs this thread neither memory nor parsing.
    return new Busboy({ headers: { "content-type": contentType }, preservePath: true, isPartAFile: () => true });
  } catch {
    throw badRequest(
      "The form's Content-Type names no boundary.",
      "Leave that header to the client, as curl -F sets it.",
    );
  }
}

function explainFailure(error: unknown, name = ""): unknown {
  if (!BAD_NAME.includes(getErrno(error))) return error;
  const hint = "Give each file a name of its own, as in curl -F 'imagery=@2024/ortho.tif;filename=before.tif'.";
  return badRequest(`The name ${showName(name)} is in the form twice, or cannot be a file's.`, hint);
}

export const locateUpload = ({ folder }: DiskSpace): string => join(folder, "input");

/** A `durable` one survives a power cut. When it fails, its space is free before the client hears and tries again. */
export async function receiveUpload(body: PendingBody, space: DiskSpace, durable = false): Promise<Upload> {
  const folder = locateUpload(space);
  const contentType = body.incoming.headers["content-type"] ?? "";
  const failed = new AbortController();
  const { signal } = failed;
  const fail = (error: unknown) => failed.abort(error);
  // Not AbortSignal.any: Node keeps such a signal for as long as it has a listener, and with it the whole request.
  body.signal.throwIfAborted();
  const unwatch = onAbort(body.signal, () => fail(body.signal.reason));
  const inTurn = takeTurns();

  /** One file at a time, so that a form of many holds few descriptors. */
  function save(source: Readable, { path, name }: Omit<FormPart, "field">): void {
    const file = join(folder, path);
    inTurn(async () => {
      signal.throwIfAborted();
      await mkdir(dirname(file), { recursive: true });
      await pipeline(source, createWriteStream(file, { flags: "wx", flush: durable }), { signal });
    }).catch((error) => fail(explainFailure(error, name)));
  }

  const parts: FormPart[] = [];
  async function openForm(): Promise<Writable> {
    const onError = (error: unknown) => fail(badRequest(`The form is malformed: ${getMessage(error)}.`));
    const parser = await openParser(contentType);
    return parser.on("error", onError).on("file", (field = "", source, name) => {
      source.on("error", onError);
      try {
        parts.push(describePart(field, name, parts.length));
        save(source, parts[parts.length - 1]);
      } catch (error) {
        fail(error);
      }
    });
  }
  function openFile(): Writable {
    const source = new PassThrough();
    save(source, { path: IMAGERY_FIELD });
    return source.on("error", ignore);
  }

  try {
    const sink = isForm(contentType) ? await openForm() : openFile();
    await pumpBody({ ...body, signal }, (chunk) => {
      space.reserve(chunk.length);
      return sink.write(chunk) ? undefined : once(sink, "drain", { signal });
    });
    await unlessAborted(once(sink.end(), "finish"), signal);
  } catch (error) {
    fail(error);
  }
  await inTurn(async () => {});
  unwatch();
  if (signal.aborted) await space.remove();
  signal.throwIfAborted();
  return { folder, parts: isForm(contentType) ? parts : undefined };
}
