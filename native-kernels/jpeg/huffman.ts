// The entropy coding of a baseline JPEG. A table is given as in the file: 16 counts of codes by length, then symbols.

/** Codes of up to this many bits are found in one lookup. */
const LOOK_BITS: u32 = 10;
export const LOOKUP_BYTES: usize = 2 << LOOK_BITS;

/** Where each coefficient of the zigzag order lies in a block, in bytes. */
const ZIGZAG = memory.data<u8>([
  0, 2, 16, 32, 18, 4, 6, 20, 34, 48, 64, 50, 36, 22, 8, 10, 24, 38, 52, 66, 80, 96, 82, 68, 54, 40, 26, 12, 14, 28, 42,
  56, 70, 84, 98, 112, 114, 100, 86, 72, 58, 44, 30, 46, 60, 74, 88, 102, 116, 118, 104, 90, 76, 62, 78, 92, 106, 120,
  122, 108, 94, 110, 124, 126,
]);

export function unzigzag(zigzag: usize): usize {
  return load<u8>(zigzag, ZIGZAG);
}

/** The bits of a code and its value together, and above them the symbol: a run of zeros and the value's size. */
function toEntry(length: u32, symbol: u32): u32 {
  return (length + (symbol & 15)) | (symbol << 8);
}

/** Fills a lookup, in which 0 stands for a longer code. False if the counts make no code. */
export function buildLookup(table: usize, lookup: usize): bool {
  memory.fill(lookup, 0, LOOKUP_BYTES);
  let symbol = table + 16;
  let code: u32 = 0;
  for (let length: u32 = 1; length <= 16; length++, code <<= 1) {
    const end = code + load<u8>(table + length - 1);
    if (end >= (<u32>1) << length) return false;
    for (; code < end; code++, symbol++) {
      if (length > LOOK_BITS) continue;
      const entry = toEntry(length, load<u8>(symbol));
      const spare = LOOK_BITS - length;
      for (let slot = code << spare; slot < (code + 1) << spare; slot++) store<u16>(lookup + slot * 2, entry);
    }
  }
  return true;
}

/** The entry of the code that `bits` start with, or 0 if there is none. */
function search(table: usize, bits: u64): u32 {
  let symbol = table + 16;
  let first: u32 = 0;
  for (let length: u32 = 1; length <= 16; length++) {
    const count = <u32>load<u8>(table + length - 1);
    const rank = <u32>(bits >> (64 - length)) - first;
    if (rank < count) return toEntry(length, load<u8>(symbol + rank));
    symbol += count;
    first = (first + count) << 1;
  }
  return 0;
}

// The reader. Its bytes lie backwards in memory, so that a little-endian load gives them in their order.
let next: usize = 0;
let last: usize = 0;
let held: u64 = 0;
let heldCount: u32 = 0;

const BACKWARDS = memory.data<u8>([15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0]);

/** Starts on the data from `from` to the next marker, which it copies to below `top`. Gives the marker's address. */
export function startSegment(from: usize, end: usize, top: usize): usize {
  const backwards = v128.load(BACKWARDS);
  const marks = i8x16.splat(-1);
  let at = from;
  let to = top;
  while (at < end) {
    const bytes = v128.load(at);
    v128.store(to - 16, i8x16.swizzle(bytes, backwards));
    const plain = <usize>ctz(i8x16.bitmask(i8x16.eq(bytes, marks)) | 0x10000);
    at += plain;
    to -= plain;
    if (plain === 16) continue;
    if (load<u8>(at, 1) !== 0) break;
    // A zero follows each 0xFF that is data.
    at += 2;
    to -= 1;
  }
  next = top;
  last = to;
  held = 0;
  heldCount = 0;
  return at;
}

/** Negative once more has been read than the segment holds. */
export function bitsLeft(): i32 {
  return <i32>(next - last) * 8 + <i32>heldCount;
}

/** The signed value that follows an entry's code. Its lower half stands for the negative ones. */
function valueAfter(entry: u32, bits: u64): i32 {
  const mask = (1 << ((entry >> 8) & 15)) - 1;
  const value = <i32>(bits >> (64 - (entry & 63))) & mask;
  return value - (mask & ((value - (mask >> 1) - 1) >> 31));
}

/** Reads a block's coefficients over zeros, the first as a difference. It reads 256 bytes at most. False if it is corrupt. */
export function readBlock(dcTable: usize, acTable: usize, lookups: usize, block: usize): bool {
  let at = next;
  let bits = held;
  let count = heldCount;
  let table = dcTable;
  let lookup = lookups;
  for (let zigzag: usize = 0; zigzag < 64; zigzag++) {
    // Topping up every time costs less than the branch that would decide it.
    bits |= load<u64>(at - 8) >> count;
    at -= (63 - count) >> 3;
    count |= 56;

    let entry = <u32>load<u16>(lookup + <usize>(bits >> (64 - LOOK_BITS)) * 2);
    if (entry === 0) entry = search(table, bits);
    const value = inline.always(valueAfter(entry, bits));
    bits <<= entry & 63;
    count -= entry & 63;
    if ((entry & 0xf00) === 0) {
      if (entry === 0) return false;
      // With no value, a run of fifteen is sixteen zeros, and any other ends the block.
      if (zigzag > 0 && entry < 0xf000) break;
    }
    zigzag += entry >> 12;
    if (zigzag > 63) return false;
    store<i16>(block + inline.always(unzigzag(zigzag)), value);
    table = acTable;
    lookup = lookups + LOOKUP_BYTES;
  }
  next = at;
  held = bits;
  heldCount = count;
  return true;
}
