/** Mosaics chunks into one window. This is the pixel-selection rule: the first valid pixel wins. */
import { intersect, type Window } from "../geo/grid.js";
import {
  type Chunk,
  clearMissing,
  MISSING,
  NODATA,
  type Pixels,
  PRESENT,
  SAMPLE_ARRAYS,
  type SampleType,
} from "./raster.js";

/** Past this many files, comparing each with all the others costs more than consulting the mask. */
const MAX_COMPARED = 256;

export class WindowBuffer {
  /** Both are allocated lazily, so that an empty window costs nothing and a full one has no mask. */
  private data: Pixels["data"] | undefined;
  private mask: Uint8Array | undefined;
  /** What was copied while there was no mask. */
  private solid: Window[] = [];
  /** The part of the window that each file so far covers. */
  private readonly claimed: Window[] = [];
  /** How many pixels of `data` are known to have been written. */
  private written = 0;

  constructor(
    private readonly window: Window,
    private readonly type: SampleType,
    private readonly bands: number,
    private readonly into?: Uint8Array,
  ) {}

  /** Adds the chunks of one file, which lies at `place`. */
  paint(place: Window, chunks: (Chunk | undefined)[]): void {
    const part = intersect(place, this.window);
    if (!part || !chunks.some(Boolean)) return;
    const isOver = this.claimed.length > MAX_COMPARED || this.claimed.some((other) => intersect(other, part));
    this.claimed.push(part);
    for (const chunk of chunks) {
      const at = chunk && { ...chunk.window, x: chunk.window.x + place.x, y: chunk.window.y + place.y };
      const area = at && intersect(at, part);
      if (!area) continue;
      if (isOver) this.fillGaps(chunk, at, area);
      else this.copy(chunk, at, area);
    }
  }

  /** Whether no later file could add anything. */
  isFull(): boolean {
    const { mask, window } = this;
    return mask ? !mask.includes(MISSING) && !mask.includes(NODATA) : this.written === window.width * window.height;
  }

  finish(): Pixels | undefined {
    const { data, window, bands } = this;
    if (!data) return undefined;
    if (this.isFull()) return { data };
    const mask = this.needMask();
    if (!mask.includes(PRESENT) && !mask.includes(NODATA)) return undefined;
    if (this.into && this.written < window.width * window.height) clearMissing(data, mask, bands);
    return { data, mask };
  }

  private copy(chunk: Chunk, at: Window, area: Window): void {
    const { window, bands } = this;
    const data = this.needData();
    const mask = chunk.mask ? this.needMask() : this.mask;
    if (!mask) this.solid.push(area);
    this.written += area.width * area.height;
    // Rows that are whole on both sides are one run.
    const isOneRun = area.width === at.width && area.width === window.width;
    const [length, runs] = isOneRun ? [area.width * area.height, 1] : [area.width, area.height];
    let from = offsetIn(at, area);
    let to = offsetIn(window, area);
    for (let run = 0; run < runs; run++, from += at.width, to += window.width) {
      data.set(chunk.data.subarray(from * bands, (from + length) * bands), to * bands);
      if (chunk.mask) mask?.set(chunk.mask.subarray(from, from + length), to);
      else mask?.fill(PRESENT, to, to + length);
    }
  }

  private fillGaps(chunk: Chunk, at: Window, area: Window): void {
    const { window, bands } = this;
    const data = this.needData();
    const mask = this.needMask();
    const states = chunk.mask;
    for (let row = 0; row < area.height; row++) {
      const from = offsetIn(at, area) + row * at.width;
      const to = offsetIn(window, area) + row * window.width;
      for (let end = 0; end < area.width; end++) {
        const start = end;
        for (; end < area.width; end++) {
          const state = states ? states[from + end] : PRESENT;
          const current = mask[to + end];
          if (current === PRESENT || state === MISSING || state === current) break;
          mask[to + end] = state;
        }
        if (end === start) continue;
        data.set(chunk.data.subarray((from + start) * bands, (from + end) * bands), (to + start) * bands);
      }
    }
  }

  private needData() {
    const { window, into } = this;
    const length = window.width * window.height * this.bands;
    const Type = SAMPLE_ARRAYS[this.type];
    this.data ??= into ? new Type(into.buffer as ArrayBuffer, into.byteOffset, length) : new Type(length);
    return this.data;
  }

  private needMask(): Uint8Array {
    const { window } = this;
    this.mask ??= new Uint8Array(window.width * window.height);
    for (const area of this.solid) {
      for (let row = 0, to = offsetIn(window, area); row < area.height; row++, to += window.width) {
        this.mask.fill(PRESENT, to, to + area.width);
      }
    }
    this.solid = [];
    return this.mask;
  }
}

const offsetIn = (outer: Window, inner: Window) => (inner.y - outer.y) * outer.width + inner.x - outer.x;
