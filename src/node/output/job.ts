import type { Outline, Render } from "../../output/results.js";
import type { Sink, Writer } from "../../output/writer.js";
import type { Destination } from "./destination.js";
import { filesOf } from "./paths.js";

/** One output, as its format's writer sees it. */
export interface Job {
  /** As the user gave it, perhaps with `{name}`. */
  path: string;
  destination: Destination;
  outline: Outline;
  render: Render;
  warn?: (message: string) => void;
}

/** Gives an encoder a file, and closes it when the encoder is done. */
export async function toFile(
  destination: Destination,
  encode: (sink: Sink) => Writer | Promise<Writer>,
  path?: string,
): Promise<Writer> {
  const file = await destination.create(path);
  const writer = await encode(file);
  return { ...writer, finish: () => writer.finish().then(file.close) };
}

/** Writes a file for each scene, with one open at a time. A scene that gave no results gets its file too. */
export function sceneByScene(job: Job, encode: (sink: Sink, scene: number) => Promise<Writer>): Writer {
  const paths = filesOf(job.path, job.outline.scenes);
  let current: Writer | undefined;
  let next = 0;

  async function advanceTo(scene: number): Promise<void> {
    for (; next <= scene; next++) {
      await current?.finish();
      current =
        next < paths.length ? await toFile(job.destination, (sink) => encode(sink, next), paths[next]) : undefined;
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
