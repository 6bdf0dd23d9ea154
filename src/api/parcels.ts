// Items and imagery on their way to the backend. A channel that copies would stall the caller on a large file.
import type { Input } from "../run/platform.js";
import { PART_BYTES } from "../run/rpc.js";

/** An input as it is, or the number under which its bytes were sent ahead. */
export type Parcel = { whole: Input } | { ahead: number; name?: string };

/** Sends an input's bytes ahead, a part at a time. */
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

/** Holds one call's parts until its parcels come. */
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
