/** How a decoder needs its tiles cut and run. Plain JSON, and known before the decoder is loaded. */
export interface DecoderTraits {
  /** What the model's output has a row of values for. Rows of objects come in any number and order. */
  outputPer: "pixel" | "object" | "tile" | "prompt";
  /** The default overlap, as a share of the tile. Undefined when tiles never overlap, whatever --overlap says. */
  overlap?: number;
  /** The side of a tile whose size is dynamic. By default, that at which the model sees the fewest pixels. */
  freeTile?: number;
  /** What fills a tile past the scene's edge: a reflection, or zeros. */
  padding: "mirror" | "flat";
  /** Whether a chip may be letterboxed, for a model that was trained so. */
  letterbox?: true;
  /** Whether it decodes a tile's halo too, and so needs tiles that have imagery only there. */
  usesHalo?: true;
  /** What NaN in an output does: it makes those pixels nodata, skips the tile, or is kept for the decoder to see. */
  nan: "mask" | "skip" | "keep";
  /** Set when it never makes features. */
  rasterOnly?: true;
}

export const PER_PIXEL: DecoderTraits = { outputPer: "pixel", overlap: 1 / 8, padding: "mirror", nan: "mask" };

/** NaN is the raster's nodata already, and a pixel's other bands may be sound. */
export const PIXEL_VALUES: DecoderTraits = { ...PER_PIXEL, nan: "keep", rasterOnly: true };

export const PER_TILE: DecoderTraits = { outputPer: "tile", freeTile: 256, padding: "mirror", nan: "skip" };

/** Tiled as pooled embeddings are, unless --overlap says otherwise. */
export const PER_PATCH: DecoderTraits = { ...PIXEL_VALUES, overlap: 0, freeTile: PER_TILE.freeTile };

/** An object must fit in the overlap to be seen whole, and its reflection would be detected too. */
export const PER_OBJECT: DecoderTraits = {
  outputPer: "object",
  overlap: 1 / 4,
  padding: "flat",
  letterbox: true,
  usesHalo: true,
  nan: "keep",
};

/** SAM's encoders all take 1024 px. A prompt that fits no tile gets its own, so the overlap only spares some of those. */
export const PER_PROMPT: DecoderTraits = {
  outputPer: "prompt",
  overlap: 1 / 4,
  freeTile: 1024,
  padding: "flat",
  nan: "skip",
};
