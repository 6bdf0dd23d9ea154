import type { Path } from "../../../geometry/plane.js";
import { damagedFile, type VectorFile } from "../format.js";

/** Reads binary values in order. No count or length in a file can take it past the end, or make it allocate more. */
export class Cursor {
  readonly view: DataView;
  at = 0;
  isLittle = true;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: Pick<VectorFile, "name">,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Moves past this many bytes, and gives the offset of the first. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.left)) throw damagedFile(this.file, "a record runs past its end");
    this.at += length;
    return this.at - length;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  uint8(): number {
    return this.bytes[this.skip(1)];
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2), this.isLittle);
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4), this.isLittle);
  }

  /** The x and y of `count` positions, each of `dimensions` doubles. */
  path(count: number, dimensions = 2): Path {
    const start = this.skip(8 * count * dimensions);
    const path = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) {
      path[2 * i] = this.view.getFloat64(start + 8 * i * dimensions, this.isLittle);
      path[2 * i + 1] = this.view.getFloat64(start + 8 * i * dimensions + 8, this.isLittle);
    }
    return path;
  }
}
