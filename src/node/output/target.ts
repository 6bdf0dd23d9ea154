import type { CrsRecord, OutputSink, RenderScene, ResultSchema, ResultWriter } from "../../output/results.js";
import type { Destination } from "./destination.js";
import { expandName } from "./paths.js";

/** One output, as its format's writer sees it. */
export interface OutputTarget {
  /** As the user gave it, perhaps with `{name}`. */
  path: string;
  destination: Destination;
  schema: ResultSchema;
  /** That of the features, unless it is WGS 84. */
  crs?: CrsRecord;
  /** The layer that the path named after a `#`. */
  layer?: string;
  /** Undefined where there is no imagery. */
  render?: RenderScene;
  warn?: (message: string) => void;
  /** Whether the bytes go to a caller's sink, and not to a file or a pipe. */
  toSink?: boolean;
}

type Encode<Rest extends unknown[] = []> = (sink: OutputSink, ...rest: Rest) => ResultWriter | Promise<ResultWriter>;

/** Gives an encoder a file, and closes it when the encoder is done. */
export async function toFile(destination: Destination, encode: Encode, path?: string): Promise<ResultWriter> {
  const file = await destination.create(path);
  const writer = await encode(file);
  return { ...writer, finish: () => writer.finish().then(file.close) };
}

/** Writes a file for each scene, with one open at a time. A scene that gave no results gets its file too. */
export function sceneByScene({ path, destination, schema }: OutputTarget, encode: Encode<[number]>): ResultWriter {
  const paths = expandName(path, schema.scenes);
  let current: ResultWriter | undefined;
  let next = 0;

  async function advanceTo(scene: number): Promise<void> {
    for (; next <= scene; next++) {
      await current?.finish();
      current = next < paths.length ? await toFile(destination, (sink) => encode(sink, next), paths[next]) : undefined;
    }
  }

  return {
    async write({ scene, features, rasters }) {
      for (const piece of rasters) {
        await advanceTo(piece.scene);
        await current?.write({ features: [], rasters: [piece] });
      }
      await advanceTo(scene ?? 0);
      await current?.write({ features, rasters: [] });
    },
    finish: () => advanceTo(paths.length),
  };
}
