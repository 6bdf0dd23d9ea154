// Multihashes are parsed by hand: libraries reject the malformed ones that published catalogs are full of.
import { InferError } from "../errors.js";

export interface Checksum {
  /** As OpenSSL names it, or `blake2b-N`, `blake2s-N` or `blake3-N` with the digest's bits. */
  algorithm: string;
  /** Lower-case hex. It may be truncated. */
  digest: string;
}

interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** The host's own implementation of an algorithm, where it has one. */
export type NativeHasher = (algorithm: string) => Hasher | undefined;

/** Multihash codes, with the name and the bytes of each digest. */
const ALGORITHMS = new Map<number, [name: string, bytes: number]>([
  [0xd5, ["md5", 16]],
  [0x11, ["sha1", 20]],
  [0x1013, ["sha224", 28]],
  [0x12, ["sha256", 32]],
  [0x20, ["sha384", 48]],
  [0x13, ["sha512", 64]],
  [0x17, ["sha3-224", 28]],
  [0x16, ["sha3-256", 32]],
  [0x15, ["sha3-384", 48]],
  [0x14, ["sha3-512", 64]],
]);

/** A shorter digest would match by chance. */
const MIN_DIGEST_BYTES = 4;
const MAX_CHECKSUM_LENGTH = 300;

/** Reads a multihash, `sha256:<hex>`, a bare digest, or an md5 whose code was not written as a varint. */
export function parseChecksum(written: string): Checksum | undefined {
  if (written.length > MAX_CHECKSUM_LENGTH) return undefined;
  const [, label, hex] = /^(?:([\w-]+)[:=] *)?((?:[\da-f]{2})+)$/.exec(written.trim().toLowerCase()) ?? [];
  if (!hex) return undefined;
  if (label) return fromLabel(label, hex);
  if (/^d510.{32}$/.test(hex)) return { algorithm: "md5", digest: hex.slice(4) };
  return fromMultihash(hex) ?? fromLength(hex);
}

function fromLabel(label: string, digest: string): Checksum | undefined {
  const bytes = digest.length / 2;
  const blake = /^blake(2b|2s|3)/.exec(label)?.[1];
  if (blake)
    return bytes <= (blake === "2s" ? 32 : 64) ? { algorithm: `blake${blake}-${bytes * 8}`, digest } : undefined;
  const algorithm = label.replace("_", "-").replace(/^sha2?-/, "sha");
  const known = [...ALGORITHMS.values()].some(([name, size]) => name === algorithm && size === bytes);
  return known ? { algorithm, digest } : undefined;
}

/** The table has the common algorithm of each length first. */
function fromLength(digest: string): Checksum | undefined {
  const found = [...ALGORITHMS.values()].find(([, bytes]) => bytes * 2 === digest.length);
  return found && { algorithm: found[0], digest };
}

function fromMultihash(hex: string): Checksum | undefined {
  const [, codeHex, lengthHex, digest] = /^((?:[89a-f].){0,2}[0-7].)([0-7].)(.+)$/.exec(hex) ?? [];
  const length = Number.parseInt(lengthHex, 16);
  if (digest?.length !== length * 2 || length < MIN_DIGEST_BYTES) return undefined;
  const varint = codeHex.match(/../g) ?? [];
  const code = varint.reduceRight((sum, byte) => sum * 128 + (Number.parseInt(byte, 16) & 127), 0);
  const [algorithm, bytes] = findAlgorithm(code, length) ?? [];
  return algorithm && bytes && length <= bytes ? { algorithm, digest } : undefined;
}

function findAlgorithm(code: number, length: number): [name: string, bytes: number] | undefined {
  if (code === 0x1e) return [`blake3-${length * 8}`, length];
  if (code > 0xb200 && code <= 0xb240) return [`blake2b-${(code - 0xb200) * 8}`, code - 0xb200];
  if (code > 0xb240 && code <= 0xb260) return [`blake2s-${(code - 0xb240) * 8}`, code - 0xb240];
  return ALGORITHMS.get(code);
}

/** An unparseable checksum is an error, never skipped: its author meant the file to be checked. */
export function requireChecksum(written: string, name: string): Checksum {
  const checksum = parseChecksum(written);
  if (checksum) return checksum;
  const message = `The file:checksum of ${name} is ${JSON.stringify(written.slice(0, 140))}; expected a multihash.`;
  throw new InferError("item", message, { hint: 'Write "1220" followed by the file\'s SHA-256 in hex.' });
}

/** In plain JavaScript, for an algorithm that the host lacks. */
export async function loadHasher(algorithm: string): Promise<Hasher> {
  const [family, bits] = algorithm.split("-");
  switch (family) {
    case "md5":
    case "sha1":
      return (await import("@noble/hashes/legacy.js"))[family].create();
    case "sha3":
      return (await import("@noble/hashes/sha3.js"))[`sha3_${bits}` as "sha3_256"].create();
    case "blake2b":
    case "blake2s":
      return (await import("@noble/hashes/blake2.js"))[family].create({ dkLen: Number(bits) / 8 });
    case "blake3":
      return (await import("@noble/hashes/blake3.js")).blake3.create({ dkLen: Number(bits) / 8 });
    default:
      return (await import("@noble/hashes/sha2.js"))[family as "sha256"].create();
  }
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
