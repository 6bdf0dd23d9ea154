// What coordinators and workers keep in Redis, and say to each other. Only the list of coordinators and the channel of
// refusals are shared between versions.
//
//   mlm-infer:coordinators         who has a job, and until when that holds
//   mlm-infer:workers:<version>    who is working, on how many blocks at once
//   mlm-infer:job:<id>             the job's spec, and the request, result or failure of each block in flight
//   mlm-infer:blocks-<version>:*   BullMQ's, with an entry for each block in flight
//
// Results stay out of BullMQ, which would copy them into its event stream as JSON.
import type { Redis } from "ioredis";
import type { ErrorCode } from "../../errors.js";
import type { IoAccess } from "../../io/io.js";
import { VERSION } from "../../node/package.js";
import type { Options } from "../../options.js";
import type { Pipeline } from "../../plan/plan.js";
import type { BlockSpec } from "../../run/block.js";

export const PREFIX = "mlm-infer";
/** One for each version, so that no worker ever takes a block of another. */
export const QUEUE = `blocks-${VERSION}`;
export const COORDINATORS = `${PREFIX}:coordinators`;
export const WORKERS = `${PREFIX}:workers:${VERSION}`;
export const REFUSALS = `${PREFIX}:refusals`;
export const HEARTBEAT_MS = 1000;
/** How often a block may fail before its job does. */
export const ATTEMPTS = 3;

/** Also the channel on which its blocks are announced. */
export const jobKey = (job: string): string => `${PREFIX}:job:${job}`;

export const nameFields = (block: number) => ({
  request: `request:${block}`,
  result: `result:${block}`,
  failure: `failure:${block}`,
});

/** What all of a job's blocks share. */
export interface QueueJobSpec {
  /** New at each start of the coordinator, which may bring new credentials. */
  launchId: string;
  runId: string;
  item: string;
  options: Options;
  /** The SHA-256 of the ONNX file, then of its external data. */
  checksums: string[];
  pipeline: Pipeline;
  access: IoAccess;
  remoteImagery: boolean;
}

export interface BlockRequest {
  launchId: string;
  blockSpec: BlockSpec;
}

/** A BullMQ job's data. */
export interface QueueEntry {
  job: string;
  block: number;
  /** The workers on which it has failed. */
  failedOn?: string[];
}

export interface BlockFailure {
  launchId: string;
  code: ErrorCode;
  message: string;
  /** The last worker's own error, which does not name it. */
  reason: string;
  hint?: string;
}

interface QueueMember {
  version: string;
  id: string;
  /** How many blocks a worker runs at once. */
  slots: number;
}

// A list of members is a hash of "version id" to "deadline slots". Deadlines are on Redis's clock, the one that all share.
const MEMBERS = `
  local time = redis.call("TIME")
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  local function members(list)
    local all, alive = redis.call("HGETALL", list), {}
    for i = 1, #all, 2 do
      local deadline, slots = string.match(all[i + 1], "(%d+) (%d+)")
      if tonumber(deadline) > now then table.insert(alive, all[i] .. " " .. slots)
      else redis.call("HDEL", list, all[i]) end
    end
    return alive
  end`;

const LIST = `${MEMBERS}
  return members(KEYS[1])`;

const REGISTER = `${MEMBERS}
  redis.call("HSET", KEYS[1], ARGV[1], string.format("%.0f %d", now + ARGV[2], ARGV[3]))
  if redis.call("PTTL", KEYS[1]) < tonumber(ARGV[2]) then redis.call("PEXPIRE", KEYS[1], ARGV[2]) end`;

// BullMQ's own `obliterate` takes several steps, between which a new job could arrive.
const SWEEP = `${MEMBERS}
  local version, queue = ARGV[1], ARGV[2]
  for _, member in ipairs(members(KEYS[1])) do
    if string.match(member, "%S+") == version then return end
  end
  for _, read in ipairs({{"LRANGE", "wait"}, {"LRANGE", "active"}, {"ZRANGE", "delayed"}}) do
    for _, id in ipairs(redis.call(read[1], queue .. read[2], 0, -1)) do
      redis.call("DEL", queue .. id, queue .. id .. ":lock")
    end
  end
  for name in string.gmatch("wait active delayed stalled stalled-check marker events meta id pc", "%S+") do
    redis.call("DEL", queue .. name)
  end
  redis.call("DEL", KEYS[2])`;

const PUBLISH = `
  if redis.call("HEXISTS", KEYS[1], ARGV[1]) == 0 then return end
  redis.call("HSET", KEYS[1], ARGV[2], ARGV[3])
  redis.call("PUBLISH", KEYS[1], ARGV[4])`;

export async function listMembers(redis: Redis, list: string): Promise<QueueMember[]> {
  const lines = (await redis.eval(LIST, 1, list)) as string[];
  return lines.map((line) => line.split(" ")).map(([version, id, slots]) => ({ version, id, slots: Number(slots) }));
}

/** Puts this process on a list for `milliseconds`. */
export async function register(redis: Redis, list: string, id: string, milliseconds: number, slots = 0): Promise<void> {
  await redis.eval(REGISTER, 1, list, `${VERSION} ${id}`, milliseconds, slots);
}

/** Takes this process off a list. When no job of this version is left, removes the queue too. */
export async function deregister(redis: Redis, list: string, id: string): Promise<void> {
  await redis.hdel(list, `${VERSION} ${id}`);
  await redis.eval(SWEEP, 2, COORDINATORS, WORKERS, VERSION, `${PREFIX}:${QUEUE}:`);
}

/** Stores and announces a block's result or failure, unless it is no longer wanted. */
export async function publishOutcome(redis: Redis, entry: QueueEntry, kind: "result" | "failure", bytes: Buffer) {
  const fields = nameFields(entry.block);
  await redis.eval(PUBLISH, 1, jobKey(entry.job), fields.request, fields[kind], bytes, entry.block);
}
