import { it } from "vitest";
import { InferError } from "../../src/errors.js";
import { parseFairRequest } from "../../src/server/fair.js";
import { HttpError } from "../../src/server/http-error.js";
import { parsePredictRequest } from "../../src/server/request.js";
import { load } from "../model/support.js";
import { fuzz } from "../support/fuzz.js";

const href = "https://example.org/model.onnx";
const model = await load();
const runner = { options: {}, model: { ...model, weights: { ...model.weights, href } } };
const options = { bands: [3, 2, 1], tta: true, sliding_stride: 32, aoi: { type: "Polygon", coordinates: [] } };
const { sliding_stride: _, ...plain } = options;
const REQUESTS = [
  [
    { imagery: ["chips/*.tif", { type: "Feature" }], options: plain },
    (body) => parsePredictRequest(runner, {}, "", body),
  ],
  [
    { model_uri: href, image_uri: "{z}/{x}/{y}", bbox: [1, 2, 3, 4], zoom: 18, params: options },
    (body) => parseFairRequest(new Map([["model", runner]]), body),
  ],
];

it("reads or refuses any body of a request", () =>
  fuzz(
    REQUESTS.map(([request]) => Buffer.from(JSON.stringify(request))),
    (body, index) => {
      try {
        REQUESTS[index][1](body);
      } catch (error) {
        throw error instanceof HttpError ? new InferError("option", error.message, { cause: error }) : error;
      }
    },
    { runs: 2000 },
  ));
