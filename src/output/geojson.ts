import type { Feature } from "../vector/feature.js";
import { type Bytes, recordWriter } from "./bytes.js";
import { putCoordinates, typeOf } from "./geometry.js";
import type { Sink, Writer } from "./writer.js";

const [NEWLINE, COMMA, CLOSE] = [10, 44, 125];

function putFeature(out: Bytes, feature: Feature): void {
  const properties = JSON.stringify(feature.properties);
  out.text(`{"type":"Feature","properties":${properties},"geometry":{"type":"${typeOf(feature)}","coordinates":`);
  putCoordinates(out, feature, "json");
  out.byte(CLOSE);
  out.byte(CLOSE);
}

/** A FeatureCollection with one feature a line. It is valid JSON only once it is finished. */
export function geoJsonWriter(sink: Sink): Writer {
  return recordWriter(sink, {
    head: (out) => out.text('{"type":"FeatureCollection","features":['),
    record(out, feature, index) {
      if (index > 0) out.byte(COMMA);
      out.byte(NEWLINE);
      putFeature(out, feature);
    },
    tail: (out) => out.text("\n]}\n"),
  });
}

/** One feature a line, and nothing else. */
export function geoJsonLinesWriter(sink: Sink): Writer {
  return recordWriter(sink, {
    record(out, feature) {
      putFeature(out, feature);
      out.byte(NEWLINE);
    },
  });
}
