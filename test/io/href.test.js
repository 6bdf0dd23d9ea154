import { describe, expect, it } from "vitest";
import { baseName, maskTokens, redact, resolveHref, withSuffix } from "../../src/io/href.js";
import { decodeText, parseJson } from "../../src/io/text.js";

describe("links", () => {
  it.each([
    ["./m.onnx", "/a/b/item.json", "/a/b/m.onnx"],
    ["../../../../m 1.onnx", "/a/b/item.json", "/m 1.onnx"],
    ["weights\\m.onnx", "/a/", "/a/weights/m.onnx"],
    ["../m.onnx", "C:\\a\\b\\item.json", "C:\\a\\m.onnx"],
    ["file:///a/m%201.onnx", "/b/item.json", "/a/m 1.onnx"],
    ["m.onnx", "dropped/item.json", "dropped/m.onnx"],
    ["../m.onnx", "https://h.test/a/b/item.json?sig=1", "https://h.test/a/m.onnx"],
    ["/data/m.onnx", "https://h.test/a/item.json", "https://h.test/data/m.onnx"],
    ["{z}/{x}/{-y}.png", "https://h.test/tiles.json", "https://h.test/{z}/{x}/{-y}.png"],
    ["../../b 1.tif", "s3://bucket/a/item.json", "s3://bucket/b 1.tif"],
  ])("resolves %s against %s", (link, base, expected) => expect(resolveHref(link, base)).toBe(expected));

  it.each(["file:///data/m.onnx", " file:///data/m.onnx", "fi\nle:/data/m.onnx", "C:\\m.onnx", "\\\\share\\m.onnx"])(
    "never lets a remote file reach %j",
    (link) => expect(() => resolveHref(link, "https://h.test/item.json")).toThrow(/local file/),
  );

  it("hides passwords and tokens, and keeps what is plain", () => {
    expect(redact("https://me:pw@h.test/a.tif?sig=s3cret&download=true&s3cret#s3cret")).toBe(
      "https://h.test/a.tif?sig=***&download=true&***",
    );
    expect(redact("/data/what?.tif")).toBe("/data/what?.tif");
    expect(maskTokens('"https://me:pw@h.test/m?id=7\\u0026X-Amz-Signature=s3cret"')).toBe(
      '"https://h.test/m?id=7\\u0026X-Amz-Signature=***"',
    );
  });

  it("names a file and its sidecars apart from the query", () => {
    expect(baseName("https://h.test/a/b%20c.tif?sig=x/y")).toBe("b c.tif");
    expect(baseName("https://me:pw@h.test")).toBe("h.test");
    expect(baseName("/data/chips/")).toBe("chips");
    expect(withSuffix("https://h.test/a.tif?sig=1", ".msk")).toBe("https://h.test/a.tif.msk?sig=1");
    expect(withSuffix("/data/#1.tif", ".msk")).toBe("/data/#1.tif.msk");
  });
});

describe("text", () => {
  const text = '{"name": "Zürich – “Süd”"}';
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16 LE with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 LE without one", Buffer.from(text, "utf16le")],
    ["UTF-16 BE with a mark", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 BE without one", Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", Buffer.from('{"name": "Z\xfcrich \x96 \x93S\xfcd\x94"}', "latin1")],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it.each([
    ['{\r\n  "a": [1, 2,]\r\n}', "at line 2, column 14, expected a value"],
    ['{"a": {}\n "b": 2}', "at line 2, column 2, expected a comma or }"],
    ['{"a": "C:\\data"}', "column 10, expected a closing quote or a valid escape"],
    ['{"a": 1}\n{"a": 2}', "line 2, column 1, expected the end of the text"],
    ['{"a": [1', "it ends at line 1"],
    ["<!DOCTYPE html><p>", "is an HTML page"],
    [" ", "is empty"],
  ])("says where %j goes wrong", (json, said) => expect(() => parseJson(json, "a.json", "item")).toThrow(said));
});
