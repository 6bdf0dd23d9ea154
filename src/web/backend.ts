// The worker that plans and stitches. Beside the library's calls, it answers those of a page that shows a run.
import { type BackendCalls, createBackend } from "../api/backend.js";
import type { Parcel } from "../api/parcels.js";
import { aborted } from "../errors.js";
import type { Port } from "../run/rpc.js";
import type { Runner } from "../run/runner.js";
import { cardOf, overviewOf } from "./describe.js";
import { surveyWebGpu } from "./hardware.js";
import { holdImagery, holdItem } from "./held.js";
import { openMapTiles, type TileAddress } from "./map-tiles.js";
import { measurePace } from "./pace.js";
import { webPlatform } from "./platform.js";
import type { Setup } from "./start-worker.js";

export type WebCalls = BackendCalls & ReturnType<typeof serveBackend>;

/** A worker's channel carries files without copying them, so none is uploaded in parts. */
const contentOf = (parcel: Parcel) => (parcel as Extract<Parcel, { whole: unknown }>).whole;

export function serveBackend(port: Port, setup: Setup) {
  const { calls, runOf, runnerOf } = createBackend(port, webPlatform(setup));
  const { load, plan, end } = calls;
  const planned = new Map<string, { runner: Runner; tiles?: ReturnType<typeof openMapTiles> }>();

  function stateOf(id: string) {
    const state = planned.get(id);
    if (!state) throw aborted();
    return state;
  }

  const withFiles: Pick<BackendCalls, "load" | "plan" | "end"> = {
    async load(call, item) {
      const { input, blobs } = holdItem(contentOf(item));
      // Batches are padded with blank tiles, which cost a software adapter as much as real ones.
      const emulated = call.options.provider === "webgpu" && (await surveyWebGpu()).state === "software";
      const options = emulated ? { batchSize: 1, ...call.options } : call.options;
      const info = await load({ ...call, options, blobs }, { whole: input });
      return { ...info, card: cardOf(runnerOf(call.id).model) };
    },
    async plan(call, model, imagery, wants) {
      const { inputs, blobs } = holdImagery(imagery.map(contentOf));
      planned.set(call.id, { runner: runnerOf(model) });
      await plan(
        { ...call, blobs },
        model,
        inputs.map((whole) => ({ whole })),
        wants,
      );
    },
    async end(id) {
      const tiles = planned.get(id)?.tiles;
      planned.delete(id);
      await end(id);
      await (await tiles)?.close();
    },
  };

  const forPages = {
    overview: (id: string) => overviewOf(runOf(id)),
    pace: (id: string, seconds: number) => measurePace(stateOf(id).runner, runOf(id), seconds),
    async mapTile(id: string, address: TileAddress) {
      const state = stateOf(id);
      state.tiles ??= openMapTiles(runOf(id));
      return (await state.tiles).draw(address);
    },
  };

  Object.assign(calls, withFiles, forPages);
  return forPages;
}
