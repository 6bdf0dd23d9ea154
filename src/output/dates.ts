// Dates are ISO 8601 text in a feature's properties, and the formats store them in other ways.
import { InferError } from "../errors.js";

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?:(Z)|([+-]\d\d):?(\d\d)?)?$/i;

export interface DateParts {
  /** To the second, with neither a fraction nor a zone. */
  clock: string;
  /** The digits after the second's point. */
  fraction: string;
  /** `Z`, `+05:45`, or empty for a local time. */
  zone: string;
}

export function splitDate(text: string): DateParts | undefined {
  const [, day, minute = "00:00", second = "00", fraction = "", utc, hours, minutes = "00"] = ISO.exec(text) ?? [];
  const zone = utc ? "Z" : hours ? `${hours}:${minutes}` : "";
  return day ? { clock: `${day}T${minute}:${second}`, fraction, zone } : undefined;
}

/** In the one form that GeoPackage allows and GDAL reads everywhere, but for the zone, which is kept as GDAL keeps it. */
export function formatDateTime(text: string): string {
  const parts = splitDate(text);
  return parts ? `${parts.clock}.${parts.fraction.padEnd(3, "0")}${parts.zone}` : text;
}

/** Microseconds since 1970. A local time counts as UTC. */
export function toMicroseconds(text: string, column: string): bigint {
  const { clock, fraction = "", zone } = splitDate(text) ?? {};
  const milliseconds = Date.parse(`${clock}${zone || "Z"}`);
  if (!Number.isNaN(milliseconds)) return 1000n * BigInt(milliseconds) + BigInt(fraction.padEnd(6, "0").slice(0, 6));
  throw new InferError("output", `The date column ${column} holds ${JSON.stringify(text)}, which is no date.`, {
    hint: "Correct that value, or write a format other than GeoParquet, which keeps it as text.",
  });
}
