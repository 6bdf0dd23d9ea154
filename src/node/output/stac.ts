import { basename, dirname, isAbsolute, parse, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { distinctNames } from "../../output/columns.js";
import { Census } from "../../output/geometry.js";
import type { Outline } from "../../output/results.js";
import { type ResultFile, resultItem } from "../../output/stac.js";
import { Tally } from "../../output/tally.js";
import type { Sink, Writer } from "../../output/writer.js";
import { VERSION } from "../package.js";
import type { Destination } from "./destination.js";
import { isStream, realPath } from "./paths.js";

/** An output that the item lists. */
export interface Listed extends Pick<ResultFile, "mediaType" | "holds"> {
  destination: Destination;
}

function linkFrom(folder: string, path: string): string {
  const route = relative(folder, realPath(path));
  // On Windows there is no relative path between drives.
  if (isAbsolute(route)) return pathToFileURL(route).href;
  const link = route.split(sep).map(encodeURIComponent).join("/");
  return link.startsWith("../") ? link : `./${link}`;
}

/** Now, or the time that a reproducible build asks for. */
function timeOfRun(): Date {
  const fixed = new Date(1000 * Number(process.env.SOURCE_DATE_EPOCH || Number.NaN));
  return Number.isNaN(fixed.getTime()) ? new Date() : fixed;
}

/** Must finish after the outputs that it lists, whose checksums are known only then. */
export function stacWriter(sink: Sink, path: string, outline: Outline, listed: Listed[]): Writer {
  const census = new Census();
  const tally = new Tally(outline.classes);
  return {
    async write({ features }) {
      for (const feature of features) {
        census.add(feature);
        tally.add(feature);
      }
    },
    async finish() {
      const folder = isStream(path) ? process.cwd() : dirname(realPath(path));
      const written = listed.flatMap(({ destination, ...kind }) =>
        destination.written.filter((file) => !isStream(file.path)).map((file) => ({ ...kind, ...file })),
      );
      const keys = distinctNames(written.map((file) => basename(file.path)));
      const { href } = outline.model;
      const item = await resultItem({
        id: isStream(path) ? "result" : parse(path).name,
        outline: {
          ...outline,
          model: { ...outline.model, href: href && isAbsolute(href) ? linkFrom(folder, href) : href },
        },
        files: written.map((file, index) => ({ ...file, key: keys[index], href: linkFrom(folder, file.path) })),
        census,
        tally,
        version: VERSION,
        time: timeOfRun(),
      });
      await sink.write(new TextEncoder().encode(`${JSON.stringify(item, undefined, 2)}\n`));
    },
  };
}
