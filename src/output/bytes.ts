const FLUSH_BYTES = 1 << 20;
const utf8 = new TextEncoder();

/** A growing buffer that is filled and emptied many times. */
export class ByteBuffer {
  data = new Uint8Array(1 << 16);
  view = new DataView(this.data.buffer);
  length = 0;

  /** Makes room for `count` more bytes. It may replace `data` and `view`. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, 2 * this.data.length));
    larger.set(this.data.subarray(0, this.length));
    this.data = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.data[this.length++] = value;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  int64(value: number | bigint): void {
    this.reserve(8);
    this.view.setBigInt64(this.length, BigInt(value), true);
    this.length += 8;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.data.set(bytes, this.length);
    this.length += bytes.length;
  }

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += utf8.encodeInto(text, this.data.subarray(this.length)).written;
  }

  /** Empties the buffer, and gives what it held. That is valid until the buffer is next written to. */
  take(): Uint8Array {
    const held = this.data.subarray(0, this.length);
    this.length = 0;
    return held;
  }

  get full(): boolean {
    return this.length >= FLUSH_BYTES;
  }
}
