// Large inputs are uploaded to the backend in parts: copying a whole file into one message would stall the caller.
import type { UserInput } from "../run/platform.js";
import { PART_BYTES } from "../run/workers/rpc.js";

/** An input as it is, or the number of the upload that carried its bytes. */
export type SentInput = { whole: UserInput } | { upload: number; name?: string };

/** Uploads a Blob or a large array. Any other input is sent as it is. */
export async function uploadInParts(
  input: UserInput,
  upload: number,
  send: (upload: number, part: Uint8Array) => Promise<void>,
): Promise<SentInput> {
  if (input instanceof Uint8Array && input.length > PART_BYTES) {
    for (let at = 0; at < input.length; at += PART_BYTES) await send(upload, input.subarray(at, at + PART_BYTES));
    return { upload };
  }
  if (!(input instanceof Blob)) return { whole: input };
  for (let at = 0; at < input.size; at += PART_BYTES) {
    await send(upload, new Uint8Array(await input.slice(at, at + PART_BYTES).arrayBuffer()));
  }
  return { upload, name: (input as Partial<File>).name };
}

/** Collects the parts of one call's uploads. */
export function createUploadBuffer() {
  const parts: Blob[][] = [];
  return {
    add(upload: number, part: Uint8Array): void {
      parts[upload] ??= [];
      parts[upload].push(new Blob([part as BlobPart]));
    },
    unpack: (sentInput: SentInput): UserInput =>
      "whole" in sentInput
        ? sentInput.whole
        : Object.assign(new Blob(parts[sentInput.upload] ?? []), { name: sentInput.name }),
  };
}
