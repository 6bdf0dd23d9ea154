// A resume folder's manifest. Later releases must go on reading every format that was released.
import { isRecord } from "../base/json.js";
import { InferError } from "../errors.js";
import { VERSION } from "../node/package.js";
import type { Block } from "../plan/plan.js";
import { computeDigest } from "./fingerprint.js";
import type { Fingerprint } from "./stored.js";

const KIND = "mlm-infer partial result";
/** Raised when the manifest, or what a decoder puts in a block, changes. */
const FORMAT = 2;

export interface Manifest {
  format: number;
  /** The digest of the rest, which each block carries too. */
  runId: string;
  fingerprint: Fingerprint;
  /** As they were first cut, so that a release which would cut them otherwise can still go on. */
  blocks: Block[];
}

/** A manifest, and the blocks beside it. */
export interface ResumeFolder extends Manifest {
  path: string;
  /** The manifest's time, in milliseconds. */
  startedAt: number;
  /** How many blocks it holds. */
  count(): Promise<number>;
  has(block: number): Promise<boolean>;
  read(block: number): Promise<Uint8Array>;
  write(block: number, bytes: Uint8Array): Promise<void>;
  /** Removes what mlm-infer wrote, and then the folder if that was all. */
  remove(): Promise<void>;
}

/** A range as stored. */
type StoredRange = [scene: number, x: number, y: number, width: number, height: number, ...skipped: number[]];

function toRows(blocks: Block[]): StoredRange[][] {
  return blocks.map((block) =>
    block.map(
      ({ scene, tiles: { x, y, width, height }, skipped = [] }): StoredRange => [
        scene,
        x,
        y,
        width,
        height,
        ...skipped,
      ],
    ),
  );
}

function fromRows(rows: StoredRange[][]): Block[] {
  return rows.map((block) =>
    block.map(([scene, x, y, width, height, ...skipped]) => ({
      scene,
      tiles: { x, y, width, height },
      skipped: skipped.length > 0 ? skipped : undefined,
    })),
  );
}

export function makeManifest(fingerprint: Fingerprint, blocks: Block[], format = FORMAT): Manifest {
  const content = [fingerprint, JSON.stringify(toRows(blocks))];
  return { format, runId: computeDigest(format === 1 ? content : [format, ...content]), fingerprint, blocks };
}

export function formatManifest({ format, runId, fingerprint, blocks }: Manifest): string {
  const readable = JSON.stringify({ kind: KIND, format, writtenBy: VERSION, stamp: runId, fingerprint }, null, 2);
  // Indented, a million blocks would take nine million lines.
  return `${readable.slice(0, -2)},\n  "blocks": ${JSON.stringify(toRows(blocks))}\n}\n`;
}

const isRow = (row: unknown) => Array.isArray(row) && row.length >= 5 && row.every(Number.isInteger);
const isBlock = (block: unknown) => Array.isArray(block) && block.every(isRow);

export function parseManifest(text: string, path: string): Manifest {
  const damaged = (cause?: unknown) =>
    new InferError("option", `${path} is damaged, or was not written by mlm-infer.`, {
      hint: "Move that file away and run again: the blocks beside it are still used, if they are this run's.",
      cause,
    });
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch (error) {
    throw damaged(error);
  }
  if (!isRecord(stored) || stored.kind !== KIND) throw damaged();
  const { format, writtenBy, stamp: runId, fingerprint, blocks } = stored;
  if (typeof format !== "number" || !Number.isInteger(format) || format < 1) throw damaged();
  if (format > FORMAT) {
    throw new InferError("option", `${path} is in format ${format}, and mlm-infer ${VERSION} reads up to ${FORMAT}.`, {
      hint: `Go on with mlm-infer ${writtenBy}, which wrote it, or delete its folder to start again.`,
    });
  }
  if (!isRecord(fingerprint) || !Array.isArray(blocks) || !blocks.every(isBlock)) throw damaged();
  // The run id is a checksum of the fingerprint's content.
  const manifest = makeManifest(fingerprint as Fingerprint, fromRows(blocks), format);
  if (manifest.runId !== runId) throw damaged();
  return manifest;
}
