// A worker's answer to a request for a rewrite. It throws for what may be otherwise next time, which is not cached.
import { free } from "../../base/memory.js";
import type { OpenSession, SessionSpec } from "../../engine/session.js";
import { createMemorySource } from "../../io/bytes.js";
import { toHex } from "../../io/checksum.js";
import type { Host } from "../../io/io.js";
import { readNetwork } from "../../model/onnx/network.js";
import { isWanted } from "../../rewrite/wanted.js";
import type { RewriteOutcome, RewriteRequest } from "./request.js";

/** A file may have changed since it was checked, and its rewrite would then be cached under the old checksum. */
async function readChecked(content: string | Uint8Array, sha256: string, { files }: Host): Promise<Uint8Array> {
  if (typeof content !== "string") return content;
  const file = await files?.open(content);
  const bytes = await file?.read(0, file.size).finally(() => file.close());
  const digest = bytes && new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource));
  if (!digest || toHex(digest) !== sha256) throw new Error(`${content} has changed since it was checked.`);
  return bytes;
}

export async function serveRewrite(
  spec: SessionSpec,
  request: RewriteRequest,
  host: Host,
  open: OpenSession,
): Promise<RewriteOutcome> {
  const { checksums } = request;
  const model = await readChecked(spec.model, checksums.model, host);
  const externalData: Record<string, Uint8Array> = {};
  try {
    const source = createMemorySource(spec.name, model);
    const { nodes } = await readNetwork(source);
    const operators = nodes.map(({ operator }) => operator);
    if (!isWanted(operators, spec.provider)) return undefined;
    for (const [location, content] of Object.entries(spec.externalData))
      externalData[location] = await readChecked(content, checksums.externalData[location], host);
    const { choosePasses } = await import("./choose-passes.js");
    const outcome = await choosePasses({ ...spec, model, externalData }, request, open);
    if (!outcome) return undefined;
    const { readLocality } = await import("../../rewrite/locality/find.js");
    return { ...outcome, locality: (await readLocality(source, request.trial.inputs)) ?? false };
  } finally {
    for (const bytes of [model, ...Object.values(externalData)]) free(bytes);
  }
}
