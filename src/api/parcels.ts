// Large inputs are uploaded to the backend in parts: copying a whole file into one message would stall the caller.
import type { Input } from "../run/platform.js";
import { PART_BYTES } from "../run/rpc.js";

/** An input as it is, or the number of the upload that carried its bytes. */
export type Parcel = { whole: Input } | { ahead: number; name?: string };

/** Uploads a Blob or a large array. Any other input is sent as it is. */
export async function sendAhead(
  input: Input,
  ahead: number,
  send: (ahead: number, part: Uint8Array) => Promise<void>,
): Promise<Parcel> {
  if (input instanceof Uint8Array && input.length > PART_BYTES) {
    for (let at = 0; at < input.length; at += PART_BYTES) await send(ahead, input.subarray(at, at + PART_BYTES));
    return { ahead };
  }
  if (!(input instanceof Blob)) return { whole: input };
  for (let at = 0; at < input.size; at += PART_BYTES) {
    await send(ahead, new Uint8Array(await input.slice(at, at + PART_BYTES).arrayBuffer()));
  }
  return { ahead, name: (input as Partial<File>).name };
}

/** Collects the parts of one call's uploads. */
export function createDepot() {
  const parts: Blob[][] = [];
  return {
    add(ahead: number, part: Uint8Array): void {
      parts[ahead] ??= [];
      parts[ahead].push(new Blob([part as BlobPart]));
    },
    unpack: (parcel: Parcel): Input =>
      "whole" in parcel ? parcel.whole : Object.assign(new Blob(parts[parcel.ahead] ?? []), { name: parcel.name }),
  };
}
