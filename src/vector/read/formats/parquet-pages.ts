// Parquet's compression, and the limit on what it may unpack to.
import type { Compressors, FileMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { damagedFile, MAX_VECTOR_BYTES, oversizedFile, type VectorFile } from "../format.js";

/** A run of any length takes a few bytes in a page, and this many for each value once it is read. */
const VALUE_BYTES = 8;

/** The library allocates by each page's own header, so those are added up, and not the totals that the footer claims. */
export function checkUnpackedSize({ row_groups }: FileMetaData, columns: string[], file: VectorFile): void {
  const { buffer, byteOffset, length } = file.bytes;
  let total = 0;
  for (const { columns: chunks, num_rows } of row_groups) {
    for (const { meta_data: chunk } of chunks) {
      if (!chunk || !columns.includes(chunk.path_in_schema[0])) continue;
      const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
      const end = start + Number(chunk.total_compressed_size);
      if (!(start >= 0 && end <= length)) throw damagedFile(file, "a column runs past its end");
      const reader = { view: new DataView(buffer, byteOffset, end), offset: start };
      let values = 0;
      while (reader.offset < end - 1) {
        const page = parquetHeader(reader);
        const data = page.data_page_header ?? page.data_page_header_v2;
        const count = (data ?? page.dictionary_page_header)?.num_values ?? 0;
        const sizes = [page.compressed_page_size, page.uncompressed_page_size, count];
        if (!sizes.every((size) => size >= 0)) throw damagedFile(file, "a page has no size");
        total += page.uncompressed_page_size + VALUE_BYTES * count;
        if (data) values += count;
        reader.offset += page.compressed_page_size;
      }
      if (!(values >= num_rows && num_rows >= 0))
        throw damagedFile(file, "a column has fewer values than there are rows");
    }
  }
  if (total > MAX_VECTOR_BYTES) throw oversizedFile(file.name, "unpacks to more");
}

/** None of these writes past the size that a page declares. The reader has Snappy by itself. */
export async function loadCompressors({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = new Set(row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.codec)));
  const compressors: Compressors = {};
  if (codecs.has("ZSTD")) compressors.ZSTD = await (await import("../../../imagery/formats/tiff/zstd.js")).loadUnzstd();
  if (!(["GZIP", "BROTLI", "LZ4", "LZ4_RAW"] as const).some((codec) => codecs.has(codec))) return compressors;
  const { GZIP, BROTLI, LZ4, LZ4_RAW } = (await import("hyparquet-compressors")).compressors;
  return { ...compressors, GZIP, BROTLI, LZ4, LZ4_RAW };
}
