// Well-known binary, in ISO's form and PostGIS's, as GeoPackage and GeoParquet hold it.
import type { Path } from "../../../geometry/plane.js";
import { damagedFile, type FilePart, unreadGeometry } from "../format.js";
import type { Cursor } from "./cursor.js";

const [POINT, LINE, POLYGON, MULTI_POINT, COLLECTION] = [1, 2, 3, 4, 7];
const [HAS_Z, HAS_M, HAS_SRID] = [1 << 31, 1 << 30, 1 << 29];
const MAX_DEPTH = 32;

export function readWkb(cursor: Cursor, parts: FilePart[] = [], depth = 0): FilePart[] {
  if (depth > MAX_DEPTH) throw damagedFile(cursor.file, `collections are nested more than ${MAX_DEPTH} deep`);
  cursor.isLittle = cursor.uint8() === 1;
  const code = cursor.uint32();
  if (code & HAS_SRID) cursor.skip(4);
  // ISO adds 1000 for z, 2000 for m, and 3000 for both.
  const iso = code & (HAS_SRID - 1);
  const type = iso < 4000 ? iso % 1000 : iso;
  const dimensions = 2 + Math.ceil((iso - type) / 2000) + (code & HAS_Z ? 1 : 0) + (code & HAS_M ? 1 : 0);
  const readPath = () => cursor.path(cursor.uint32(), dimensions);

  if (type === POINT) {
    const point = cursor.path(1, dimensions);
    // An empty point is NaN.
    if (!point.every(Number.isNaN)) parts.push({ kind: "point", paths: [point] });
  } else if (type === LINE || type === POLYGON) {
    const paths: Path[] = [];
    for (let count = type === LINE ? 1 : cursor.uint32(); count > 0; count--) paths.push(readPath());
    if (paths.some(({ length }) => length > 0)) parts.push({ kind: type === LINE ? "line" : "polygon", paths });
  } else if (type >= MULTI_POINT && type <= COLLECTION) {
    for (let count = cursor.uint32(); count > 0; count--) readWkb(cursor, parts, depth + 1);
  } else throw unreadGeometry(cursor.file, type);
  return parts;
}
