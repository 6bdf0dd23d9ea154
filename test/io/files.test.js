import { symlinkSync, truncateSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { toHref } from "../../src/node/files.js";
import { makeFolder } from "../support/folders.js";
import { createTestIo } from "../support/io.js";
import { catchError } from "../support/outcomes.js";

const asText = (bytes) => new TextDecoder().decode(bytes);

describe("local files", () => {
  it("reads ranges, and allocates nothing past the end", async () => {
    const folder = makeFolder({ a: "0123456789" });
    const source = await createTestIo().open(join(folder, "a"));
    expect(asText(await source.read(2, 3))).toBe("234");
    expect(asText(await source.read(8, 1e12))).toBe("89");
    expect(await source.read(1e12, 5)).toHaveLength(0);
    truncateSync(join(folder, "a"), 4);
    await expect(source.read(0, 10)).rejects.toThrow("became shorter");
    await source.close();
  });

  it("gives nothing for what is absent or a folder, and refuses what is too large", async () => {
    const folder = makeFolder({ a: "0123456789" });
    for (const name of ["b", "a/b", ".", "\0"]) expect(await createTestIo().open(join(folder, name))).toBeUndefined();
    await expect(createTestIo().read(join(folder, "a"), 9)).rejects.toMatchObject({ code: "limit" });
  });

  it("lists each visible file once, in order, through a loop of links", async () => {
    const folder = makeFolder({ "z/1.tif": "", "b.tif": "", ".git/x": "", "._b.tif": "" });
    symlinkSync(folder, join(folder, "z/loop"));
    symlinkSync(join(folder, "z"), join(folder, "alias"));
    symlinkSync(makeFolder({ "2.tif": "" }), join(folder, "more"));
    symlinkSync("self", join(folder, "self"));
    const names = async (href) => (await createTestIo().list(href)).map((path) => relative(folder, path));
    expect(await names(folder)).toEqual(["b.tif", "more/2.tif", "z/1.tif"]);
    expect(await names(join(folder, "**/b.tif"))).toContain("b.tif");
  });

  it("matches globs, under a folder with brackets in its name too", async () => {
    const root = join(
      makeFolder({ "[x]/a/1.tif": "", "[x]/a/1.png": "", "[x]/b/c/2.tif": "", "[x]/[1].jpg": "" }),
      "[x]",
    );
    const names = async (pattern) =>
      (await createTestIo().list(join(root, pattern)))?.map((path) => relative(root, path));
    expect(await names("**/*.tif")).toEqual(["a/1.tif", "b/c/2.tif"]);
    expect(await names("a/1.{tif,png}")).toEqual(["a/1.png", "a/1.tif"]);
    expect(await names("b*")).toEqual(["b/c/2.tif"]);
    expect(await names("*.gif")).toEqual([]);
    expect(await names("[1].jpg")).toBeUndefined();
    expect(await names("absent")).toBeUndefined();
  });

  it("matches a glob's extension in any case, and the rest as the system does", async () => {
    const root = makeFolder({ "a1.tif": "", "a2.TIF": "", "a3.Png": "", "Sub/A4.tif": "" });
    const names = async (pattern) =>
      (await createTestIo().list(join(root, pattern))).map((path) => relative(root, path));
    expect(await names("*.tif")).toEqual(["a1.tif", "a2.TIF"]);
    expect(await names("*.{TIF,png}")).toEqual(["a1.tif", "a2.TIF", "a3.Png"]);
    const platform = vi.spyOn(process, "platform", "get");
    onTestFinished(() => platform.mockRestore());
    platform.mockReturnValue("linux");
    expect(await names("s*/a*.tif")).toEqual([]);
    platform.mockReturnValue("darwin");
    expect(await names("s*/a*.tif")).toEqual(["Sub/A4.tif"]);
  });

  it("turns paths and file URLs into hrefs", () => {
    expect(toHref(pathToFileURL("a b.tif"))).toBe(join(process.cwd(), "a b.tif"));
    expect(toHref("s3://bucket/a b")).toBe("s3://bucket/a b");
  });
});

describe("allowDirs", () => {
  it("refuses alike what is outside, however it is reached and whether or not it exists", async () => {
    const root = makeFolder({ "in/a": "a", "inside-not/b": "b" });
    symlinkSync(join(root, "inside-not"), join(root, "in/out"));
    symlinkSync(join(root, "inside-not/none"), join(root, "in/dangling"));
    symlinkSync(join(root, "in"), join(root, "alias"));
    const io = createTestIo({ allowDirs: [join(root, "alias")] });
    expect(asText(await io.read(join(root, "in/a"), 9))).toBe("a");
    expect(await io.open(join(root, "in/none"))).toBeUndefined();
    for (const name of [
      "inside-not/b",
      "inside-not/none",
      "in/../inside-not/b",
      "in/out/b",
      "in/out/none",
      "in/dangling",
    ]) {
      const path = `${root}/${name}`;
      const refusal = { code: "forbidden", message: `${path} is outside the folders that may be read.` };
      expect(await catchError(io.open(path))).toMatchObject(refusal);
      expect(await catchError(io.list(path))).toMatchObject(refusal);
    }
    for (const name of ["in", "in/*/b", "*/a"]) {
      await expect(io.list(join(root, name))).rejects.toMatchObject({ code: "forbidden" });
    }
    expect(await io.list(join(root, "in/{..,x}/inside-not/*"))).toEqual([]);
  });

  it("allows nothing when it is empty", async () => {
    await expect(createTestIo({ allowDirs: [] }).open(join(makeFolder({ a: "" }), "a"))).rejects.toThrow("outside");
  });
});

describe("blobs", () => {
  it("reads bytes and Blobs, and lists their folders", async () => {
    const held = Buffer.from("abc");
    const blobs = { "drop/b/2": new Blob(["hello"]), "drop/1": held, "drop/.DS_Store": held, "dropped/3": held };
    const io = createTestIo({ blobs }, { files: undefined });
    expect(await io.list("drop")).toEqual(["drop/1", "drop/b/2"]);
    expect(await io.list("drop/1")).toBeUndefined();
    expect(asText(await (await io.open("drop/b/2")).read(1, 99))).toBe("ello");
    (await io.read("drop/1", 9)).fill(0);
    expect(asText(held)).toBe("abc");
    expect(await io.open("constructor")).toBeUndefined();
  });
});
