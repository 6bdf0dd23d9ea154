// A Cloud Optimized GeoTIFF writer. By hand, because npm has none short of GDAL's bindings, and geotiff's own
// writer holds the whole image, uncompressed and untiled.

import type { RasterFormat } from "../../decoders/decoder.js";
import { toGeoKeys } from "../../geo/crs.js";
import type { Grid } from "../../geo/grid.js";
import { TAGS } from "../../imagery/formats/tiff/tags.js";
import type { Class } from "../../model/model.js";
import { ByteBuffer } from "../bytes.js";
import type { OutputSink, ResultWriter } from "../results.js";
import { createMemorySpool, type Spool } from "../spool.js";
import { type CogField, encodeDirectories } from "./directory.js";
import { encodeGdalMetadata, encodeGeoKeys, encodeGeotransform, encodePixelFormat } from "./fields.js";
import { createPyramid, planCogTiling } from "./pyramid.js";

export interface CogSettings {
  grid: Grid;
  format: RasterFormat;
  classes: Class[];
  /** Items of the whole file's GDAL metadata. */
  metadata?: Record<string, string>;
  /** By default tiles wait in memory. */
  spool?: Spool;
  /** Gives a zlib stream. By default the platform's CompressionStream does. */
  deflate?(bytes: Uint8Array): Promise<Uint8Array>;
  /** A file of more bytes than this is a BigTIFF. */
  bigAbove?: number;
}

/** Each tile follows its size, and is followed by its last four bytes again. */
const [LEADER, TRAILER] = [4, 4];

async function deflateByStream(bytes: Uint8Array): Promise<Uint8Array> {
  const packed = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}

/** Writes one scene from its pieces. Tiles that no piece reached are left out, and read as nodata. */
export async function createCogWriter(sink: OutputSink, settings: CogSettings): Promise<ResultWriter> {
  const { grid, format, spool = createMemorySpool(), deflate = deflateByStream, bigAbove = 2 ** 32 - 1 } = settings;
  const classes = format.type === "float32" || format.multiLabel ? [] : settings.classes;
  const description = [
    ...encodeGeotransform(grid.transform),
    ...encodeGeoKeys(await toGeoKeys(grid.crs)),
    encodeGdalMetadata(format, classes, settings.metadata),
  ];
  const tiling = planCogTiling(grid, format);
  const stored = tiling.levels.map(({ columns, rows }) => ({
    keys: new Float64Array(columns * rows),
    lengths: new Uint32Array(columns * rows),
    offsets: new Float64Array(columns * rows),
  }));
  const coarsestFirst = stored.toReversed();

  const pyramid = createPyramid(tiling, format, async (level, index, data) => {
    const packed = await deflate(new Uint8Array(data.buffer));
    stored[level].lengths[index] = packed.length;
    stored[level].keys[index] = await spool.put(packed);
  });

  function encodeHeader(big: boolean): Uint8Array {
    const directories = tiling.levels.map((size, level): CogField[] => [
      ...encodePixelFormat(size, tiling.side, format, classes, level > 0),
      [TAGS.TileOffsets, big ? "long8" : "long", stored[level].offsets],
      [TAGS.TileByteCounts, "long", stored[level].lengths],
      ...(level === 0 ? description : []),
    ]);
    return encodeDirectories(directories, big);
  }

  /** Assigns each tile its offset after the header, and returns the size of the file. */
  function assignOffsets(big: boolean): number {
    let end = encodeHeader(big).length;
    for (const { lengths, offsets } of coarsestFirst) {
      lengths.forEach((length, index) => {
        if (length === 0) return;
        offsets[index] = end + LEADER;
        end += LEADER + length + TRAILER;
      });
    }
    return end;
  }

  return {
    async write({ rasters }) {
      for (const { window, data } of rasters) await pyramid.add(window, data);
    },
    async finish() {
      await pyramid.finish();
      const big = assignOffsets(false) > bigAbove;
      if (big) assignOffsets(true);
      const out = new ByteBuffer();
      out.append(encodeHeader(big));
      for (const { keys, lengths } of coarsestFirst) {
        for (const [index, length] of lengths.entries()) {
          if (length === 0) continue;
          if (out.full) await sink.write(out.take());
          const packed = await spool.get(keys[index], length);
          out.uint32(length);
          out.append(packed);
          out.append(packed.subarray(-TRAILER));
        }
      }
      await sink.write(out.take());
    },
  };
}
