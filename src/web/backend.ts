// The worker that plans and stitches. Beside the library's calls, it answers those of a page that shows a run.
import { type BackendCalls, createBackend } from "../api/backend.js";
import type { SentInput } from "../api/uploads.js";
import { aborted } from "../errors.js";
import type { Runner } from "../run/runner.js";
import type { RpcPort } from "../run/workers/rpc.js";
import { previewRun, toModelCard } from "./describe.js";
import { probeWebGpu } from "./hardware.js";
import { type MapTileAddress, openMapTiles } from "./map-tiles.js";
import { webPlatform } from "./platform.js";
import type { WorkerSetup } from "./start-worker.js";
import { measureThroughput } from "./throughput.js";
import { mountImagery, mountItem } from "./virtual-files.js";

export type WebCalls = BackendCalls & ReturnType<typeof serveBackend>;

/** A worker's channel carries files without copying them, so none is uploaded in parts. */
const unwrap = (sentInput: SentInput) => (sentInput as Extract<SentInput, { whole: unknown }>).whole;

export function serveBackend(port: RpcPort, setup: WorkerSetup) {
  const { calls, runOf, runnerOf } = createBackend(port, webPlatform(setup));
  const { load, plan, end } = calls;
  const planned = new Map<string, { runner: Runner; tiles?: ReturnType<typeof openMapTiles> }>();

  function getState(id: string) {
    const state = planned.get(id);
    if (!state) throw aborted();
    return state;
  }

  const withFiles: Pick<BackendCalls, "load" | "plan" | "end"> = {
    async load(call, item) {
      const { input, blobs } = mountItem(unwrap(item));
      // Batches are padded with blank tiles, which cost a software adapter as much as real ones.
      const emulated = call.options.provider === "webgpu" && (await probeWebGpu()).state === "software";
      const options = emulated ? { batchSize: 1, ...call.options } : call.options;
      const info = await load({ ...call, options, blobs }, { whole: input });
      return { ...info, card: toModelCard(runnerOf(call.id).model) };
    },
    async plan(call, model, imagery, requested) {
      const { inputs, blobs } = mountImagery(imagery.map(unwrap));
      planned.set(call.id, { runner: runnerOf(model) });
      await plan(
        { ...call, blobs },
        model,
        inputs.map((whole) => ({ whole })),
        requested,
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
    preview: (id: string) => previewRun(runOf(id)),
    pace: (id: string, seconds: number) => measureThroughput(getState(id).runner, runOf(id), seconds),
    async mapTile(id: string, address: MapTileAddress) {
      const state = getState(id);
      state.tiles ??= openMapTiles(runOf(id));
      return (await state.tiles).draw(address);
    },
  };

  Object.assign(calls, withFiles, forPages);
  return forPages;
}
