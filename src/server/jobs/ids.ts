// An id is all that it takes to read a job's results, so only its client has it. The service keeps a hash, the job's key.
import { randomBytes } from "node:crypto";
import { hashSha256 } from "../../node/store-cache.js";

export const createJobId = (): string => randomBytes(16).toString("hex");

/** Also the name of the job's folder. */
export const toJobKey = (id: string): string => `job-${hashSha256(id).slice(0, 32)}`;

export const isJobKey = (name: string): boolean => /^job-[\da-f]{32}$/.test(name);

/** A request's path, as the log may show it. */
export const hideJobId = (path: string): string => path.replace(/(?<=^\/v1\/jobs\/)[^/]+/, toJobKey);
