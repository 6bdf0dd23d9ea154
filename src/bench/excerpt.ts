// A part of a plan that fits a time budget, however large the imagery or slow the provider.

import { type Block, countTiles, sumTiles, type TileRange } from "../plan/plan.js";

/** The range's top left corner, of at most `most` tiles. */
function takeCorner({ scene, tiles, skipped }: TileRange, most: number): TileRange {
  const width = Math.min(tiles.width, most);
  const height = Math.min(tiles.height, Math.floor(most / width));
  const inside = skipped?.filter((i) => i % tiles.width < width && i < height * tiles.width);
  return {
    scene,
    tiles: { ...tiles, width, height },
    skipped: inside?.map((i) => Math.floor(i / tiles.width) * width + (i % tiles.width)),
  };
}

function shorten(block: Block, most: number): Block {
  const kept: Block = [];
  for (const range of block) {
    const room = most - countTiles(kept);
    if (room > 0) kept.push(takeCorner(range, room));
  }
  return kept;
}

/** About `tiles` tiles from the block `anchor` on. Each worker gets as many blocks, so that none idles. */
export function takeExcerpt(blocks: Block[], anchor: number, tiles: number, lanes: number): Block[] {
  if (sumTiles(blocks) <= tiles) return blocks;
  const count = Math.min(blocks.length, lanes * Math.ceil(tiles / countTiles(blocks[anchor]) / lanes));
  const first = Math.min(anchor, blocks.length - count);
  return blocks.slice(first, first + count).map((block) => shorten(block, Math.ceil(tiles / count)));
}
