// Content negotiation, among the output formats that the service offers.
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import { assumeTraits } from "../decoders/choose.js";
import type { Model } from "../model/model.js";
import { OUTPUT_FORMATS, PROBABILITIES } from "../node/output/formats.js";
import { toFile } from "../node/output/target.js";
import { type Options, onOff } from "../options.js";
import type { ResultSchema } from "../output/results.js";
import { HttpError } from "./http-error.js";
import type { Query } from "./request.js";

export const FORMATS = OUTPUT_FORMATS.map(({ http = { aliases: [] }, ...format }) => ({
  ...format,
  type: format.mediaType,
  ...http,
}));
export const [GEOJSON] = FORMATS;
export type ResponseFormat = typeof GEOJSON;

export const SUMMARY_FORMATS = (["csv", "json"] as const).map(
  (kind): ResponseFormat => ({
    ...GEOJSON,
    type: kind === "csv" ? "text/csv; charset=utf-8" : "application/json",
    aliases: [],
    async open({ destination, schema }) {
      const { createSummaryWriter } = await import("../output/summary.js");
      return toFile(destination, (sink) => createSummaryWriter(sink, schema, kind));
    },
  }),
);

/** The query parameters that ask for something other than the result, each with what it gives. */
export const EXTRAS = {
  probabilities: "a GeoTIFF of each class's probability",
  summary: "the count and area of each class in each zone",
};
export type ExtraOutput = keyof typeof EXTRAS;

/** Takes those parameters out of a query. */
export function splitExtras({ probabilities, summary, ...query }: Query): { extras: ExtraOutput[]; query: Query } {
  const asked = Object.entries({ probabilities, summary }).filter(([key, values]) => {
    const asks = onOff.read(values?.join() ?? false);
    if (asks === undefined) throw new HttpError("option", `${key} is not ${onOff.expected}.`);
    return asks;
  });
  return { extras: asked.map(([key]) => key as ExtraOutput), query };
}

function listFormats(extra: ExtraOutput | undefined): ResponseFormat[] {
  if (extra === undefined) return FORMATS;
  if (extra === "summary") return SUMMARY_FORMATS;
  return FORMATS.filter(({ holds }) => holds === "raster").map((format) => ({ ...format, ...PROBABILITIES }));
}

export const bareType = ({ type }: ResponseFormat): string => type.split(";")[0];

function fits(format: ResponseFormat, range: string): boolean {
  const type = bareType(format);
  return ["*/*", type.replace(/\/.*/, "/*"), type, ...format.aliases].includes(range.toLowerCase());
}

/** The media types that the Accept header allows, the most wanted first. Only the body tells which the run can fill. */
export function listAccepted(c: Context, extra: ExtraOutput | undefined): string[] {
  const offered = listFormats(extra);
  let accepted = offered;
  accepts(c, {
    header: "Accept",
    supports: [],
    default: "",
    match(ranges) {
      const vagueness = (range: { type: string }) => range.type.split("*").length;
      const wanted = ranges.filter(({ q }) => q > 0).sort((a, b) => b.q - a.q || vagueness(a) - vagueness(b));
      if (ranges.length > 0) accepted = wanted.flatMap((range) => offered.filter((format) => fits(format, range.type)));
      return "";
    },
  });
  return [...new Set(accepted.map(({ type }) => type))];
}

/** What a run is sure not to give. With `features` any model gives a table, even one that otherwise has only a raster. */
export function listLacking(model: Model, { features }: Options): ResponseFormat["holds"][] {
  if (features !== undefined) return ["raster", "probabilities"];
  return assumeTraits(model).rasterOnly ? ["features"] : [];
}

/** The first of the `accepted` types that is not for what the run is `lacking`. */
export function chooseFormat(accepted: string[], extra: ExtraOutput | undefined, lacking: string[]): ResponseFormat {
  const offered = listFormats(extra).filter(({ holds }) => extra || !lacking.includes(holds));
  const [format] = accepted.flatMap((type) => offered.filter((each) => each.type === type));
  if (format) return format;
  const message = "This model gives none of the media types that the request accepts.";
  throw new HttpError("not_acceptable", message, `Accept one of ${offered.map(bareType).join(", ")}.`);
}

/** Rejects a format that the planned run turns out not to fill. */
export function checkAcceptable({ holds }: ResponseFormat, extra: ExtraOutput | undefined, schema: ResultSchema): void {
  if (holds === "picture") return;
  if (!schema[holds]) {
    const others = FORMATS.filter((format) => format.holds !== holds).map(bareType);
    const hint = extra ? `Leave out ${extra}.` : `Accept ${others.join(" or ")}.`;
    throw new HttpError(
      "not_acceptable",
      `This ${schema.task} model gives no ${holds}${schema.answer ? " with features" : ""}.`,
      hint,
    );
  }
  const { length } = schema.scenes;
  if (holds !== "features" && length > 1) {
    const hint = "Send it as a job, which gives a file for each.";
    throw new HttpError("imagery", `The imagery is ${length} separate scenes, and a GeoTIFF can hold one.`, hint);
  }
}
