const TYPES = {
  text: { code: 2, size: 1 },
  short: { code: 3, size: 2 },
  long: { code: 4, size: 4 },
  double: { code: 12, size: 8 },
  long8: { code: 16, size: 8 },
};

/** One TIFF tag. Text is given as its bytes. */
export type CogField = [tag: number, type: keyof typeof TYPES, values: ArrayLike<number>];

export function encodeText(tag: number, text: string): CogField {
  return [tag, "text", new TextEncoder().encode(`${text}\0`)];
}

const LAYOUT = [
  "LAYOUT=IFDS_BEFORE_DATA",
  "BLOCK_ORDER=ROW_MAJOR",
  "BLOCK_LEADER=SIZE_AS_UINT4",
  "BLOCK_TRAILER=LAST_4_BYTES_REPEATED",
  "KNOWN_INCOMPATIBLE_EDITION=NO",
  " ",
].join("\n");

/** GDAL recognises a COG by this "ghost area" after the header, and then fetches a tile in one request. */
const PREAMBLE = `GDAL_STRUCTURAL_METADATA_SIZE=${String(LAYOUT.length).padStart(6, "0")} bytes\n${LAYOUT}`;

const even = (size: number) => size + (size % 2);

/** A little-endian TIFF's header, then its IFDs, then their long values. Its size depends only on their counts. */
export function encodeDirectories(directories: CogField[][], big: boolean): Uint8Array {
  const [pointer, counter] = big ? (["long8", "long8"] as const) : (["long", "short"] as const);
  const slot = TYPES[pointer].size;
  const countBytes = ([, type, values]: CogField) => TYPES[type].size * values.length;

  const starts = [even(2 * slot + PREAMBLE.length)];
  for (const [index, fields] of directories.entries()) {
    starts.push(starts[index] + TYPES[counter].size + fields.length * (4 + 2 * slot) + slot);
  }
  let heap = starts[directories.length];
  const sizes = directories.flat().map(countBytes);
  const heapSize = sizes.reduce((sum, size) => sum + (size > slot ? even(size) : 0), 0);
  const bytes = new Uint8Array(heap + heapSize);
  const view = new DataView(bytes.buffer);

  function put(start: number, type: CogField[1], values: ArrayLike<number>): number {
    let at = start;
    for (let i = 0; i < values.length; i++, at += TYPES[type].size) {
      if (type === "text") view.setUint8(at, values[i]);
      else if (type === "short") view.setUint16(at, values[i], true);
      else if (type === "long") view.setUint32(at, values[i], true);
      else if (type === "double") view.setFloat64(at, values[i], true);
      else view.setBigUint64(at, BigInt(values[i]), true);
    }
    return at;
  }

  put(put(0, "short", big ? [0x4949, 43, 8, 0] : [0x4949, 42]), pointer, [starts[0]]);
  bytes.set(new TextEncoder().encode(PREAMBLE), 2 * slot);
  for (const [index, fields] of directories.entries()) {
    let at = put(starts[index], counter, [fields.length]);
    for (const field of fields.toSorted((a, b) => a[0] - b[0])) {
      const [tag, type, values] = field;
      at = put(put(at, "short", [tag, TYPES[type].code]), pointer, [values.length]);
      if (countBytes(field) <= slot) put(at, type, values);
      else {
        put(at, pointer, [heap]);
        heap = even(put(heap, type, values));
      }
      at += slot;
    }
    put(at, pointer, [index + 1 < directories.length ? starts[index + 1] : 0]);
  }
  return bytes;
}
