// The entropy coding of a baseline JPEG. A table is given as in the file: 16 counts of codes by length, then symbols.

/** A code and the first bit of its value, which gives the sign, are found in one lookup if they fit in this many. */
const LOOK_BITS: u32 = 10;
export const LOOKUP_BYTES: usize = 4 << LOOK_BITS;

/** Where each coefficient of the zigzag order lies in a block, in bytes. transform.ts describes the layout. */
const ZIGZAG = memory.data<u8>([
  0, 64, 32, 16, 96, 8, 68, 40, 80, 34, 2, 98, 24, 100, 4, 72, 36, 84, 42, 66, 48, 18, 112, 10, 102, 20, 104, 12, 76,
  44, 88, 38, 70, 56, 82, 50, 114, 26, 116, 6, 106, 28, 108, 92, 46, 74, 52, 86, 58, 118, 22, 120, 14, 110, 78, 60, 90,
  54, 122, 30, 124, 94, 62, 126,
]);

export function unzigzag(zigzag: usize): usize {
  return load<u8>(zigzag, ZIGZAG);
}

// An entry has a byte for the length of a code and its value together, a byte for how far it moves along the zigzag,
// and then what to add to those bits to get the value. Whatever is no coefficient moves past the block's end.
const END_OF_BLOCK: u32 = 64;
const NOT_FOUND: u32 = 0xffffffff;
const SIXTEEN_ZEROS: u32 = 0xf0;

/** `signed` is the code and the bit after it. The symbol is a run of zeros and the value's size. */
function toEntry(signed: u32, length: u32, symbol: u32): u32 {
  const size = symbol & 15;
  const step = size > 0 || symbol === SIXTEEN_ZEROS ? (symbol >> 4) + 1 : END_OF_BLOCK;
  // The lower half of a size's values stands for the negative ones.
  const excess = ((signed >> 1) << size) + (signed & 1 ? 0 : (1 << size) - 1);
  return (length + size) | (step << 8) | (-excess << 16);
}

/** False if the counts make no code. */
export function buildLookup(table: usize, lookup: usize): bool {
  let symbol = table + 16;
  let slot = lookup;
  let code: u32 = 0;
  for (let length: u32 = 1; length <= 16; length++, code <<= 1) {
    const end = code + load<u8>(table + length - 1);
    if (end >= (<u32>1) << length) return false;
    for (; code < end; code++, symbol++) {
      for (let signed = 2 * code; length < LOOK_BITS && signed < 2 * code + 2; signed++) {
        const entry = toEntry(signed, length, load<u8>(symbol));
        for (const after = slot + (LOOKUP_BYTES >> (length + 1)); slot < after; slot += 4) store<u32>(slot, entry);
      }
    }
  }
  memory.fill(slot, <u8>NOT_FOUND, lookup + LOOKUP_BYTES - slot);
  return true;
}

/** The entry of the code that `bits` start with, however long. */
function search(table: usize, bits: u64): u32 {
  let symbol = table + 16;
  let first: u32 = 0;
  for (let length: u32 = 1; length <= 16; length++) {
    const count = <u32>load<u8>(table + length - 1);
    const signed = <u32>(bits >> (63 - length));
    const rank = (signed >> 1) - first;
    if (rank < count) return toEntry(signed, length, load<u8>(symbol + rank));
    symbol += count;
    first = (first + count) << 1;
  }
  return NOT_FOUND;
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

function lookUp(lookup: usize, bits: u64): u32 {
  return load<u32>(lookup + <usize>(bits >> (64 - LOOK_BITS)) * 4);
}

/** The coefficient that `bits` start with, in the lower 16 bits. A shift counts only the lowest six bits of an entry. */
function readValue(entry: u32, bits: u64): u32 {
  return <u32>(bits >> <u64>-entry) + (entry >> 16);
}

/** Reads a block's coefficients over zeros, the first as a difference. It reads 256 bytes at most. False if it is corrupt. */
export function readBlock(dcTable: usize, acTable: usize, lookups: usize, block: usize): bool {
  let at = next;
  let bits = held | (load<u64>(at - 8) >> heldCount);
  at -= (63 - heldCount) >> 3;
  let count = heldCount | 56;
  let entry = inline.always(lookUp(lookups, bits));
  if (entry === NOT_FOUND) entry = search(dcTable, bits);
  if (entry === NOT_FOUND) return false;
  const lookup = lookups + LOOKUP_BYTES;
  let zigzag: u32 = 0;
  while (true) {
    // The inner loop has one branch, which the block's end and the rare long codes share.
    let reached = zigzag;
    do {
      zigzag = reached;
      store<i16>(block + inline.always(unzigzag(zigzag)), inline.always(readValue(entry, bits)));
      bits <<= entry;
      count -= entry & 255;
      entry = inline.always(lookUp(lookup, bits));
      // Topping up every time costs less than the branch that would decide it.
      bits |= load<u64>(at - 8) >> count;
      at -= (63 - count) >> 3;
      count |= 56;
      reached += (entry >> 8) & 255;
    } while (reached < 64);
    if (zigzag === 63) break;
    if (entry === NOT_FOUND) entry = search(acTable, bits);
    const step = (entry >> 8) & 255;
    if (step === END_OF_BLOCK) {
      bits <<= entry;
      count -= entry & 255;
      break;
    }
    zigzag += step;
    if (zigzag > 63) return false;
  }
  next = at;
  held = bits;
  heldCount = count;
  return true;
}
