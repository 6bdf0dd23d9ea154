import { InferError } from "../errors.js";
import { createHash, type NativeHash, requireChecksum, toHex } from "./checksum.js";
import { redact } from "./href.js";
import type { ByteSource } from "./io.js";
import type { Stored, Wanted } from "./store.js";
import { decodeText, isHtml } from "./text.js";

const HEAD_BYTES = 1024;
const CHUNK_BYTES = 2 ** 22;
const MISMATCH_HINT = "The file is damaged, or is not the one that the item describes. Get it again, or fix the item.";

export type Verdict = Omit<Stored, "content">;

/** Checks a model file, chunk by chunk, against its item's checksum and size. */
interface Verifier {
  /** Throws as soon as the file is known to be wrong, so that a download can stop. */
  update(bytes: Uint8Array): void;
  finish(): Verdict;
}

export async function createVerifier(wanted: Wanted, native?: NativeHash): Promise<Verifier> {
  const name = redact(wanted.href);
  const checksum = wanted.checksum === undefined ? undefined : requireChecksum(wanted.checksum, name);
  const sha256 = await createHash("sha256", native);
  const other = checksum && checksum.algorithm !== "sha256" ? await createHash(checksum.algorithm, native) : undefined;
  const head = new Uint8Array(HEAD_BYTES);
  let size = 0;

  function refuseSize(found: string): never {
    const outcome = checksum ? "fails its checksum" : "has the wrong size";
    const sizes = `it has ${found} bytes, but the item's file:size is ${wanted.size}`;
    throw new InferError("checksum", `${name} ${outcome}: ${sizes}.`, { hint: MISMATCH_HINT });
  }

  return {
    update(bytes) {
      if (size < HEAD_BYTES) {
        head.set(bytes.subarray(0, HEAD_BYTES - size), size);
        if (size + bytes.length >= HEAD_BYTES) refuseStandIn(head, wanted.href);
      }
      size += bytes.length;
      if (wanted.size !== undefined && size > wanted.size + CHUNK_BYTES) refuseSize(`at least ${size}`);
      sha256.update(bytes);
      other?.update(bytes);
    },
    finish() {
      if (size < HEAD_BYTES) refuseStandIn(head.subarray(0, size), wanted.href);
      if (wanted.size !== undefined && size !== wanted.size) refuseSize(String(size));
      const verdict = { size, sha256: toHex(sha256.digest()), verified: checksum !== undefined };
      const found = other ? toHex(other.digest()) : verdict.sha256;
      if (!checksum || found.startsWith(checksum.digest)) return verdict;
      const digests = `its ${checksum.algorithm} is ${found}, but the item's file:checksum says ${checksum.digest}`;
      throw new InferError("checksum", `${name} fails its checksum: ${digests}.`, { hint: MISMATCH_HINT });
    },
  };
}

/** Checks a whole file, and closes it. */
export async function verifySource(source: ByteSource, wanted: Wanted, native?: NativeHash): Promise<Verdict> {
  try {
    const verifier = await createVerifier(wanted, native);
    for (let at = 0; at < source.size; at += CHUNK_BYTES) verifier.update(await source.read(at, CHUNK_BYTES));
    return verifier.finish();
  } finally {
    await source.close();
  }
}

/** Detects what is often saved in a model's place, which says more than a checksum mismatch. */
function refuseStandIn(head: Uint8Array, href: string): void {
  const text = decodeText(head);
  const raw = rawLink(href);
  const useRaw = raw && `Use the link to the file itself: ${redact(raw)}`;
  if (/^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//.test(text)) {
    throw new InferError("model", `${redact(href)} is a Git LFS pointer, not the model itself.`, {
      hint: useRaw ?? "Run git lfs pull in its repository, or link to the file itself.",
    });
  }
  if (isHtml(text)) {
    throw new InferError("model", `${redact(href)} is an HTML page, not a model.`, {
      hint: useRaw ?? "Link to the file itself. If the page asks for a login, pass a token with --header.",
    });
  }
}

const RAW_LINKS: [page: RegExp, raw: string][] = [
  [/^(https:\/\/github\.com\/[^/]+\/[^/]+)\/blob\//, "$1/raw/"],
  [/^https:\/\/raw\.githubusercontent\.com\//, "https://media.githubusercontent.com/media/"],
  [/^(https:\/\/(?:huggingface|hf)\.co\/(?:[^/]+\/){1,3}?)(?:blob|raw)\//, "$1resolve/"],
  [/^(https:\/\/.+?\/-)\/blob\//, "$1/raw/"],
];

/** Where GitHub, Hugging Face or GitLab serves the file that `href` shows or points to. */
function rawLink(href: string): string | undefined {
  const rule = RAW_LINKS.find(([page]) => page.test(href));
  return rule && href.replace(...rule);
}

export function missingModel(href: string): InferError {
  return new InferError("model", `The model file ${redact(href)} was not found.`, {
    hint: "Fix the asset's href, or name the file with --model.",
  });
}
