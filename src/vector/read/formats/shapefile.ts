// Written by hand, as its dBASE table is: shpjs drops a hole that it cannot place, matches holes to shells by their
// boxes alone, reads deleted records, and rounds long whole numbers.
import { refuse } from "../../../errors.js";
import { indexBoxes } from "../../../geometry/box-index.js";
import { encloses, indexEdges } from "../../../geometry/edges.js";
import { boxContains, measureBox, type Path, signedArea } from "../../../geometry/plane.js";
import { decodeText } from "../../../io/text.js";
import {
  assignCrsHint,
  checkOnlyLayer,
  damagedFile,
  type FileFeature,
  type FilePart,
  type ReadFormat,
  readCrs,
  unreadGeometry,
  type VectorFile,
} from "../format.js";
import { readShapefileSidecars } from "../sidecars.js";
import { Cursor } from "./cursor.js";
import { readDbf } from "./dbf.js";

const HEADER_BYTES = 100;
const BOX_BYTES = 32;
/** The types with z are 10 more, and those with m 20 more. Both come after all x and y. */
const [NULL, POINT, LINE, POLYGON, MULTI_POINT, MULTI_PATCH] = [0, 1, 3, 5, 8, 31];

export const readShapefile: ReadFormat = async (file, _io, warn) => {
  const { name } = file;
  checkOnlyLayer(file);
  const { shx, dbf, prj, cpg } = await readShapefileSidecars(file);
  const together = "Keep a Shapefile's files together under one name, or give them as one zip.";
  if (!dbf) refuse(`${name} has no .dbf file beside it, which holds its attributes.`, together);
  if (!prj) refuse(`${name} has no .prj file beside it, so its CRS is unknown.`, `${together} ${assignCrsHint(name)}`);
  const crs = await readCrs(file, [decodeText(prj).trim()]);
  const table = readDbf(new Cursor(dbf, { name: `The .dbf of ${name}` }), cpg && decodeText(cpg), warn);
  const offsets = shx ? readIndex(shx, file) : findRecords(file);
  if (offsets.length !== table.count)
    throw damagedFile(file, `it has ${offsets.length} shapes, and its .dbf has ${table.count} records`);

  function* readRecords(): Generator<FileFeature> {
    const shapes = new Cursor(file.bytes, file);
    let left = file.bytes.length;
    for (const offset of offsets) {
      const properties = table.next();
      if (!properties) continue;
      const record = takeRecord(shapes, offset);
      left -= record.length;
      if (left < 0) throw damagedFile(file, "its .shx names shapes that overlap");
      yield { parts: readShape(new Cursor(record, file)), properties };
    }
  }
  return { crs, columns: table.columns, features: readRecords() };
};

/** Offsets and lengths count words of two bytes, and are big-endian. */
function takeRecord(cursor: Cursor, offset: number): Uint8Array {
  Object.assign(cursor, { at: offset + 4, isLittle: false });
  return cursor.take(2 * cursor.uint32());
}

/** After edits, a .shp may hold dead records, which only its index tells from the rest. */
function readIndex(shx: Uint8Array, { name }: VectorFile): number[] {
  const cursor = new Cursor(shx, { name: `The .shx of ${name}` });
  cursor.skip(HEADER_BYTES);
  return Array.from({ length: cursor.left >> 3 }, () => 2 * cursor.view.getUint32(cursor.skip(8)));
}

function findRecords(file: VectorFile): number[] {
  const cursor = new Cursor(file.bytes, file);
  cursor.skip(HEADER_BYTES);
  const offsets: number[] = [];
  while (cursor.left >= 8) {
    offsets.push(cursor.at);
    takeRecord(cursor, cursor.at);
  }
  return offsets;
}

function readShape(cursor: Cursor): FilePart[] {
  const code = cursor.uint32();
  if (code === NULL) return [];
  if (code === MULTI_PATCH) throw unreadGeometry(cursor.file, "MultiPatch");
  const type = code % 10;
  if (code > MULTI_PATCH || ![POINT, LINE, POLYGON, MULTI_POINT].includes(type))
    throw damagedFile(cursor.file, `${code} is no type of shape`);
  if (type === POINT) return [{ kind: "point", paths: [cursor.path(1)] }];
  cursor.skip(BOX_BYTES);
  const count = cursor.uint32();
  if (type === MULTI_POINT) {
    const xy = cursor.path(count);
    return Array.from({ length: count }, (_, i) => ({ kind: "point", paths: [xy.subarray(2 * i, 2 * i + 2)] }));
  }
  const total = cursor.uint32();
  const first = cursor.skip(4 * count);
  const getStart = (i: number) => (i < count ? cursor.view.getUint32(first + 4 * i, true) : total);
  const paths = Array.from({ length: count }, (_, i) => cursor.path(getStart(i + 1) - getStart(i)));
  const drawn = paths.filter(({ length }) => length > 0);
  if (type === LINE) return drawn.map((line) => ({ kind: "line", paths: [line] }));
  return nestRings(drawn).map((rings) => ({ kind: "polygon", paths: rings }));
}

/** Makes polygons of rings by what lies within what, as a GIS draws them, since many programs wind them wrongly. */
function nestRings(paths: Path[]): Path[][] {
  // A position that is no number is refused later.
  if (paths.length <= 1 || paths.some((path) => path.some(Number.isNaN))) return paths.map((path) => [path]);
  const rings = paths.map((path) => ({
    path,
    area: Math.abs(signedArea(path)),
    box: measureBox([path]),
    edges: indexEdges([path], true),
    polygon: [path] as Path[] | undefined,
  }));
  const largestFirst = rings.toSorted((a, b) => b.area - a.area);
  const findNear = indexBoxes(largestFirst, ({ box }) => box);
  const polygonsOfHoles = new Map<Path, Path[]>();
  for (const ring of largestFirst) {
    const [x, y] = findProbe(ring.path);
    const around = findNear([x, y, x, y]).findLast(
      ({ area, box, edges }) => area > ring.area && boxContains(box, ring.box) && encloses(edges, x, y),
    );
    // A ring within a hole is an island.
    if (!around?.polygon) continue;
    polygonsOfHoles.set(ring.path, around.polygon);
    ring.polygon = undefined;
  }
  for (const path of paths) polygonsOfHoles.get(path)?.push(path);
  return rings.flatMap(({ polygon }) => (polygon ? [polygon] : []));
}

/** A point of a ring where no other is likely to touch it: neither a vertex nor the middle of an edge. */
function findProbe(ring: Path): [number, number] {
  let next = 0;
  while (next + 2 < ring.length && ring[next] === ring[0] && ring[next + 1] === ring[1]) next += 2;
  return [ring[0] + (ring[next] - ring[0]) / Math.PI, ring[1] + (ring[next + 1] - ring[1]) / Math.PI];
}
