import { createHash } from "node:crypto";
import { createRandom } from "./fuzz.js";

/** A file's content: bytes as they are, text as UTF-8, and anything else as JSON. */
export function toBytes(content) {
  if (content instanceof Uint8Array) return content;
  return Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
}

export function makeNoise(length, seed = 1) {
  const random = createRandom(seed);
  return new Uint8Array(length).map(() => random() * 256);
}

export const digest = (bytes, algorithm = "sha256") => createHash(algorithm).update(bytes).digest("hex");

/** A .npy file of version 1. `data` is a typed array that holds `descr`'s bytes already. */
export function encodeNpy(data, shape, descr = "<f4", fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")},), }  \n`;
  const length = Buffer.from([header.length % 256, header.length >> 8]);
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\x00", "latin1"),
    length,
    Buffer.from(header),
    Buffer.from(data.buffer),
  ]);
}
