import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema, type SchemaTree } from "hyparquet";
import { attempt } from "../../../base/attempt.js";
import { isRecord } from "../../../base/json.js";
import { refuse } from "../../../errors.js";
import { tidyName } from "../../../geo/errors.js";
import {
  blameFile,
  checkOnlyLayer,
  convertHint,
  damagedFile,
  type FileFeature,
  MAX_VECTOR_BYTES,
  oversizedFile,
  type ReadFormat,
  readCrs,
  type VectorFile,
} from "../format.js";
import { Cursor } from "./cursor.js";
import { checkUnpackedSize, loadCompressors } from "./parquet-pages.js";
import { PARSERS, prepareField } from "./parquet-values.js";
import { projJsonToWkt } from "./projjson.js";
import { readWkb } from "./wkb.js";

const LON_LAT = "OGC:CRS84";

const parseJson = (text: string | undefined): unknown => attempt(() => JSON.parse(text ?? ""));
const findValue = (metadata: FileMetaData, name: string) =>
  metadata.key_value_metadata?.find(({ key }) => key === name)?.value;

/** The geometry column, by GeoParquet's metadata or else by Parquet's own types. `skipped` are no attributes. */
function findGeometry(metadata: FileMetaData, columns: SchemaTree[], file: VectorFile) {
  const geo = parseJson(findValue(metadata, "geo"));
  const described = isRecord(geo) && isRecord(geo.columns) ? geo.columns : {};
  const typed = columns.flatMap(({ element: { name, logical_type: type } }) =>
    type?.type === "GEOMETRY" || type?.type === "GEOGRAPHY" ? { name, crs: type.crs } : [],
  );
  const name = isRecord(geo) && typeof geo.primary_column === "string" ? geo.primary_column : typed[0]?.name;
  if (!columns.some(({ element }) => element.name === name))
    refuse(
      `${file.name} is Parquet with no geometry column.`,
      "Save it as GeoParquet, as GeoPandas's to_parquet does.",
    );
  const skipped = [name, ...Object.keys(described), ...typed.map(({ name }) => name)];
  const column = described[name];
  if (!isRecord(column)) {
    const { crs = LON_LAT } = typed.find((found) => found.name === name) ?? {};
    const text = crs.startsWith("projjson:") ? findValue(metadata, crs.slice("projjson:".length)) : crs;
    const json = parseJson(text);
    return { name, skipped, crs: isRecord(json) ? json : text?.replace(/^srid:/, "") };
  }
  if (typeof column.encoding === "string" && column.encoding !== "WKB") {
    const found = `${file.name} has its geometry as GeoArrow's ${tidyName(column.encoding)}, and only WKB is read.`;
    refuse(found, convertHint(file.name));
  }
  const box = isRecord(column.covering) && isRecord(column.covering.bbox) && column.covering.bbox.xmin;
  // No CRS means degrees, and null means that it is unknown.
  return {
    name,
    skipped: skipped.concat(Array.isArray(box) ? box[0] : []),
    crs: "crs" in column ? column.crs : LON_LAT,
  };
}

export const readGeoParquet: ReadFormat = async (file) => {
  const { bytes } = file;
  checkOnlyLayer(file);
  if (bytes[3] === "E".charCodeAt(0)) refuse(`${file.name} is encrypted.`, "Save it again without encryption.");
  const metadata = await blameFile(file, () => parquetMetadata(bytes, { geoparquet: false }));
  const { children } = await blameFile(file, () => parquetSchema(metadata));
  const geometry = findGeometry(metadata, children, file);
  const crs = await readCrs(file, [
    isRecord(geometry.crs) ? projJsonToWkt(geometry.crs) : typeof geometry.crs === "string" && geometry.crs,
  ]);
  const fields = children.filter(({ element }) => !geometry.skipped.includes(element.name)).map(prepareField);
  const columns = [geometry.name, ...fields.map(({ name }) => name)];
  await blameFile(file, () => checkUnpackedSize(metadata, columns, file));

  const options = {
    file: {
      byteLength: bytes.length,
      slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
    },
    metadata,
    columns,
    compressors: await loadCompressors(metadata),
    parsers: PARSERS,
    utf8: false,
  };
  async function* readGroups(): AsyncGenerator<FileFeature> {
    let [rowStart, room] = [0, MAX_VECTOR_BYTES];
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      let rows: unknown[][] = [];
      const onComplete = (found: unknown[][]) => {
        rows = found;
      };
      await blameFile(file, () => parquetRead({ ...options, rowStart, rowEnd, onComplete }));
      for (const row of rows) {
        // A dictionary repeats a value of any size for a few bits.
        for (const value of row) if (value instanceof Uint8Array) room -= value.length;
        if (room < 0) throw oversizedFile(file.name, "unpacks to more");
        const [wkb, ...values] = row;
        if (wkb && !(wkb instanceof Uint8Array)) throw damagedFile(file, "a geometry is not WKB");
        const properties = Object.fromEntries(fields.map(({ name, convert }, i) => [name, convert(values[i])]));
        yield { parts: wkb instanceof Uint8Array && wkb.length > 0 ? readWkb(new Cursor(wkb, file)) : [], properties };
      }
      rowStart = rowEnd;
    }
  }
  return { crs, columns: fields.map(({ name, type }) => ({ name, type })), features: readGroups() };
};
