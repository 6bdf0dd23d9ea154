/** Retries map tiles that come back 401, 403 or empty: a busy server does that briefly, a bucket for absent keys. */

import { counted } from "../../base/format.js";
import { isRemote } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { isDenied } from "../../io/status.js";
import { sleep } from "../../io/waiting.js";
import type { Raster } from "../raster.js";
import { decodeMapTile, fetchMapTile } from "./tile.js";

/** Before each further attempt, in milliseconds. */
const WAITS = [250, 1000];
/** After this many tiles in a row have failed despite the waits, the next are retried without waiting. */
const MAX_FUTILE = 64;

export class TileFetcher {
  /** The URLs that it gave up on. */
  readonly refused = new Set<string>();
  private futile = 0;

  constructor(private readonly io: Io) {}

  /** Undefined for a gap. A denial counts as a gap only while the tile at `sample` is still served. */
  async open(url: string, sample: string): Promise<Raster | undefined> {
    const { io } = this;
    const waits = !isRemote(url) ? [] : this.futile < MAX_FUTILE ? WAITS : [0];
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt === waits.length;
      const bytes = await fetchMapTile(url, io).catch(async (error) => {
        if (isDenied(error) && (!isLast || (await fetchMapTile(sample, io)))) return new Uint8Array();
        throw error;
      });
      if (!bytes || bytes.length > 0) {
        if (attempt > 0) this.futile = 0;
        return bytes && decodeMapTile(url, bytes, io);
      }
      if (isLast) break;
      await sleep(waits[attempt], io.signal);
    }
    this.futile++;
    this.refused.add(url);
    return undefined;
  }
}

/** `tiles` are named z/x/y. */
export function describeRefusedTiles(tiles: Set<string>): string {
  const [first] = tiles;
  return (
    `The map has gaps for ${counted(tiles.size, "tile")} that the server refused or sent empty, such as ${first}. ` +
    "Unless it answers so for tiles that it lacks, as a bucket does, run again later or with fewer --threads."
  );
}
