import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { it } from "vitest";
import { InferError } from "../../src/errors.js";
import { parseFairRequest } from "../../src/server/fair.js";
import { HttpError } from "../../src/server/http-error.js";
import { parseUpload } from "../../src/server/read-upload.js";
import { parseJsonRequest } from "../../src/server/request.js";
import { receiveUpload } from "../../src/server/upload.js";
import { load } from "../model/support.js";
import { makeFolder } from "../support/folders.js";
import { fuzz } from "../support/fuzz.js";

const href = "https://example.org/model.onnx";
const model = await load();
const runner = { options: {}, model: { ...model, weights: { ...model.weights, href } } };
const options = { bands: [3, 2, 1], tta: true, sliding_stride: 32, aoi: { type: "Polygon", coordinates: [] } };
const { sliding_stride: _, ...plain } = options;
const REQUESTS = [
  [{ imagery: ["chips/*.tif", { type: "Feature" }], options: plain }, parseJsonRequest],
  [
    { model_uri: href, image_uri: "{z}/{x}/{y}", bbox: [1, 2, 3, 4], zoom: 18, params: options },
    (body) => parseFairRequest(new Map([["model", runner]]), body),
  ],
];

/** The service's own refusals count as checks too. */
const refusing = (parse) => async (body, index) => {
  try {
    await parse(body, index);
  } catch (error) {
    throw error instanceof HttpError ? new InferError("option", error.message, { cause: error }) : error;
  }
};

it("reads or refuses any body of a request", () =>
  fuzz(
    REQUESTS.map(([request]) => Buffer.from(JSON.stringify(request))),
    refusing((body, index) => REQUESTS[index][1](body)),
    { runs: 2000 },
  ));

it("reads or refuses any form", async () => {
  const part = (field, content, more = "") =>
    `--b\r\nContent-Disposition: form-data; name="${field}"${more}\r\n\r\n${content}\r\n`;
  const parts = [
    part("imagery", "pixels", '; filename="a/ortho.tif"\r\nContent-Type: image/tiff'),
    part("imagery", "1 0 0 -1 0 0", "; filename*=utf-8''a%2Fortho.tfw"),
    part("aoi", JSON.stringify(plain.aoi)),
    part("options", '{"tta":true}'),
    part("min_area", 4),
  ];
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  const parent = makeFolder();
  async function parse(bytes) {
    const incoming = Object.assign(Readable.from([Buffer.from(bytes)]), { headers });
    const space = { folder: mkdtempSync(join(parent, "upload-")), reserve() {}, remove() {} };
    const upload = await receiveUpload({ incoming, limit: 1e6, signal: new AbortController().signal }, space);
    await parseUpload(upload, headers["content-type"]);
  }
  await fuzz([Buffer.from(`${parts.join("")}--b--\r\n`)], refusing(parse), { runs: 500 });
});
