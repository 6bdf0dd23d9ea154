// A baseline JPEG's one scan to pixels. src/imagery/formats/baseline-jpeg.ts reads the headers, and says why this is written by hand.
import { colourRow, upsampleRow, widenRow } from "./colour";
import { transformHalved } from "./halved-transform";
import { bitsLeft, buildLookup, LOOKUP_BYTES, readBlock, startSegment, unzigzag } from "./huffman";
import { transformBlock } from "./transform";

// The caller gives each component's tables in turn: 64 quantization values, then the Huffman tables for DC and AC.
const DC_TABLE: usize = 64;
const AC_TABLE: usize = DC_TABLE + 272;
const TABLES_BYTES: usize = AC_TABLE + 272;

const BLOCK = memory.data(128, 16);
const STEPS = memory.data(3 * 128, 16);
const LOOKUPS = memory.data(3 * 2 * <i32>LOOKUP_BYTES, 16);
const LAST_DC = memory.data(3 * 2, 2);

const RESTART = 0xd0;
const END_OF_IMAGE = 0xd9;

function prepareTables(tables: usize, components: usize): bool {
  for (let component: usize = 0; component < components; component++) {
    const own = tables + component * TABLES_BYTES;
    const lookups = LOOKUPS + component * 2 * LOOKUP_BYTES;
    for (let i: usize = 0; i < 64; i++) store<u16>(STEPS + component * 128 + unzigzag(i), load<u8>(own + i));
    if (!buildLookup(own + DC_TABLE, lookups) || !buildLookup(own + AC_TABLE, lookups + LOOKUP_BYTES)) return false;
  }
  return true;
}

/** Writes `side` by `side` samples, which is 8 or 4. */
function decodeBlock(tables: usize, component: usize, side: usize, target: usize, rowBytes: usize): bool {
  const own = tables + component * TABLES_BYTES;
  if (!readBlock(own + DC_TABLE, own + AC_TABLE, LOOKUPS + component * 2 * LOOKUP_BYTES, BLOCK)) return false;
  const dc = load<i16>(BLOCK) + load<i16>(LAST_DC + component * 2);
  store<i16>(BLOCK, dc);
  store<i16>(LAST_DC + component * 2, dc);
  if (side === 8) transformBlock(BLOCK, STEPS + component * 128, target, rowBytes);
  else transformHalved(BLOCK, STEPS + component * 128, target, rowBytes);
  return bitsLeft() >= 0;
}

/** Whether the segment was used up, and is followed by this marker. */
function endsWith(marker: usize, end: usize, code: u32): bool {
  return bitsLeft() < 8 && marker + 1 < end && <u32>load<u8>(marker, 1) === code;
}

/**
 * Decodes to interleaved pixels at `target`. False when anything is amiss. The first component has `across` by `down`
 * blocks for each one of the others. `planes` has room for each component at `rowBytes` a row, in whole
 * MCUs, and then for eight more rows. Below `bitsTop` there is room for the scan and 512 bytes. With `halved`,
 * which needs `across` equal to `down`, the pixels are half as many each way.
 */
export function decodeJpeg(
  scan: usize,
  end: usize,
  tables: usize,
  components: usize,
  across: usize,
  down: usize,
  ycbcr: bool,
  restartEvery: usize,
  width: usize,
  height: usize,
  halved: bool,
  bitsTop: usize,
  planes: usize,
  rowBytes: usize,
  target: usize,
): bool {
  if (!prepareTables(tables, components)) return false;
  memory.fill(BLOCK, 0, 128);
  const unitsAcross = (width + across * 8 - 1) / (across * 8);
  const unitsDown = (height + down * 8 - 1) / (down * 8);
  const planeBytes = unitsDown * down * 8 * rowBytes;
  const unitsInSegment = restartEvery || unitsAcross * unitsDown;
  const side: usize = halved ? 4 : 8;
  // Subsampled chroma has the halved size already.
  const chromaScale: usize = halved ? across : 1;

  let marker = scan - 2;
  for (let unit: usize = 0; unit < unitsAcross * unitsDown; unit++) {
    if (unit % unitsInSegment === 0) {
      if (unit > 0 && !endsWith(marker, end, RESTART + <u32>((unit / unitsInSegment - 1) & 7))) return false;
      marker = startSegment(marker + 2, end, bitsTop);
      memory.fill(LAST_DC, 0, 6);
    }
    const x = (unit % unitsAcross) * side;
    const y = (unit / unitsAcross) * side;
    for (let row: usize = 0; row < down * side; row += side) {
      for (let column: usize = 0; column < across * side; column += side) {
        if (!decodeBlock(tables, 0, side, planes + (y * down + row) * rowBytes + x * across + column, rowBytes))
          return false;
      }
    }
    const chroma = planes + (y * rowBytes + x) * chromaScale;
    for (let component: usize = 1; component < components; component++) {
      if (!decodeBlock(tables, component, side * chromaScale, chroma + component * planeBytes, rowBytes)) return false;
    }
  }
  if (!endsWith(marker, end, END_OF_IMAGE)) return false;

  const columns = (width * side) / 8;
  const rows = (height * side) / 8;
  for (let y: usize = 0; y < rows && components === 1; y++)
    memory.copy(target + y * columns, planes + y * rowBytes, columns);
  if (components === 3)
    colourRows(planes, planeBytes, rowBytes, across / chromaScale, down / chromaScale, ycbcr, columns, rows, target);
  return true;
}

function colourRows(
  planes: usize,
  planeBytes: usize,
  rowBytes: usize,
  across: usize,
  down: usize,
  ycbcr: bool,
  width: usize,
  height: usize,
  target: usize,
): void {
  // Two rows of 16-bit chroma, and a line to make them in.
  const rows = planes + planeBytes * 3;
  const line = rows + rowBytes * 4;
  const lastRow = <i32>((height - 1) / down);
  for (let y: usize = 0; y < height; y++) {
    const near = <i32>(y / down);
    const far = down === 1 ? near : min(max(near + (y & 1 ? 1 : -1), 0), lastRow);
    for (let chroma: usize = 0; chroma < 2; chroma++) {
      const plane = planes + (chroma + 1) * planeBytes;
      const to = rows + chroma * rowBytes * 2;
      if (across === 1) widenRow(plane + y * rowBytes, width, to);
      else
        upsampleRow(
          plane + <usize>near * rowBytes,
          plane + <usize>far * rowBytes,
          (width + 1) / 2,
          down === 2,
          line,
          to,
        );
    }
    colourRow(planes + y * rowBytes, rows, rows + rowBytes * 2, width, ycbcr, target + y * width * 3);
  }
}
