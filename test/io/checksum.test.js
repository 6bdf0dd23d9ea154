import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createMemorySource } from "../../src/io/bytes.js";
import { verifySource } from "../../src/io/verify.js";
import { nodeStore } from "../../src/node/store.js";
import { digest } from "../support/bytes.js";
import { makeFolder } from "../support/folders.js";
import { createTestIo } from "../support/io.js";
import { catchError } from "../support/outcomes.js";

const of = (algorithm) => digest("test", algorithm);
const local = (content, promised) =>
  nodeStore({ href: join(makeFolder({ "m.onnx": content }), "m.onnx"), ...promised }, createTestIo());
const portable = (content, wanted) =>
  verifySource(createMemorySource("m", Buffer.from(content)), { href: "m.onnx", ...wanted });

describe("checksums", () => {
  it.each([
    ["sha1", `1114${of("sha1")}`],
    ["sha2-224", `93201c${of("sha224")}`],
    ["sha2-256", `1220${of("sha256")}`],
    ["sha2-256, cut to 20 bytes", `1214${of("sha256").slice(0, 40)}`],
    ["sha2-384", `2030${of("sha384")}`],
    ["sha2-512", `1340${of("sha512")}`],
    ["sha3-224", `171c${of("sha3-224")}`],
    ["sha3-512", `1440${of("sha3-512")}`],
    ["md5", `d50110${of("md5")}`],
    ["blake2b-512", `c0e40240${of("blake2b512")}`],
    ["blake2b-128", "90e4021044a8995dd50b6657a037a7839304535b"],
    ["blake2s-256", `e0e40220${of("blake2s256")}`],
    ["blake3", "1e204878ca0425c739fa427f7eda20fe845f6b2e46ba5fe2a14df5b1e32f50603215"],
    ["a labelled digest", `SHA-256:${of("sha256").toUpperCase()}`],
    ["a bare sha256", of("sha256")],
    ["a bare md5", of("md5")],
    ["an md5 whose code is no varint", `d510${of("md5")}`],
  ])("checks %s, with and without Node's hashes", async (_, checksum) => {
    for (const check of [local, portable]) {
      expect(await check("test", { checksum })).toMatchObject({ verified: true, size: 4, sha256: of("sha256") });
      expect(await catchError(check("tesT", { checksum }))).toMatchObject({
        code: "checksum",
        message: expect.stringContaining("m.onnx"),
      });
    }
  });

  it.each(["", "1220abc", "1200", "12019f", "crc32:d87f7e0c"])("refuses to pass over %j", async (checksum) => {
    await expect(local("test", { checksum })).rejects.toMatchObject({ code: "item" });
  });

  it("checks the size alone, and calls that unverified", async () => {
    expect((await local("test", { size: 4 })).verified).toBe(false);
    await expect(local("test", { size: 5 })).rejects.toMatchObject({ code: "checksum" });
  });

  it.each([
    ["Git LFS pointer", `version https://git-lfs.github.com/spec/v1\noid sha256:${of("sha256")}\nsize 4\n`],
    ["HTML page", `\n\n<!DOCTYPE html>${" ".repeat(5000)}`],
  ])("names a %s before its checksum", async (kind, content) => {
    const error = await catchError(local(content, { checksum: of("sha256"), size: 4 }));
    expect(error).toMatchObject({ code: "model", message: expect.stringContaining(kind) });
  });

  it.each([
    ["https://github.com/o/r/blob/main/m.onnx", "https://github.com/o/r/raw/main/m.onnx"],
    ["https://huggingface.co/o/r/blob/main/m.onnx", "https://huggingface.co/o/r/resolve/main/m.onnx"],
  ])("gives the raw link for %s", async (href, raw) => {
    expect((await catchError(portable("<html>", { href }))).hint).toContain(raw);
  });
});
