// Footprints of a real town, as Shapely measures them.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { kit, python } from "../support/needs.js";
import { runCli } from "../support/run.js";

const KIT = kit();

const MEASURE = `
import json, sys, numpy, pyproj, shapely, shapely.geometry
to_utm = pyproj.Transformer.from_crs(4326, 32645, always_xy=True).transform
def read(path):
    features = json.load(open(path))["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    return shapely.transform(shapes, to_utm, interleaved=False), [feature["properties"] for feature in features]
def list_walls(shape):
    return [numpy.diff(ring.coords, axis=0) @ [1, 1j] for ring in shapely.get_rings(shapely.get_parts(shape))]
def is_square(shape):
    return all(abs(numpy.cos(numpy.angle(walls / numpy.roll(walls, 1)))).max() < 0.02 for walls in list_walls(shape))
def best_ious(shapes, others):
    a, b = shapely.STRtree(others).query(shapes)
    both = shapely.area(shapely.intersection(shapes[a], others[b]))
    best = numpy.zeros(len(shapes))
    numpy.maximum.at(best, a, both / (shapely.area(shapes[a]) + shapely.area(others[b]) - both))
    return best
def measure_party_walls(shapes):
    a, b = shapely.STRtree(shapes).query(shapes, "dwithin", 0.02)
    a, b = a[a < b], b[a < b]
    return shapely.length(shapely.intersection(shapely.boundary(shapes[a]), shapely.buffer(shapes[b], 0.02))).sum()
(after, properties), (before, _), (truth, _) = map(read, sys.argv[1:])
score = lambda shapes: 2 * (best_ious(shapes, shapely.make_valid(truth)) > 0.5).sum() / (len(shapes) + len(truth))
square = numpy.array([is_square(shape) for shape in after])
has_walls = numpy.array([numpy.median(abs(numpy.concatenate(list_walls(shape)))) > 1 for shape in after])
print(json.dumps({
    "count": len(after),
    "single": int((shapely.is_valid(after) & (shapely.get_type_id(after) == 3)).sum()),
    "overlap": shapely.area(after).sum() / shapely.union_all(after).area - 1,
    "square": (square & has_walls).mean(),
    "said": numpy.mean([own["squared"] for own in properties]),
    "wronglySaid": sum(own["squared"] and not right for own, right in zip(properties, square.tolist())),
    "iou": best_ious(after[square & has_walls], before).mean(),
    "partyWalls": measure_party_walls(after) / measure_party_walls(before),
    "f1": [score(before), score(after)],
}))`;

describe.skipIf(!KIT)("--regularize on Banepa", { timeout: 300_000 }, () => {
  it.each([
    ["instance masks", join(KIT || "", "models/roofs-yolo-seg/item.json"), "--disjoint --simplify 0.5 --min-area 10"],
    ["split regions", "buildings", "--offline"],
    ["split regions that have grown", "buildings", "--offline --grow 0.5"],
  ])("makes %s single, apart and square, and keeps them true", async (_, model, flags) => {
    const [after, before] = ["after.geojson", "before.geojson"].map((name) => join(makeFolder(), name));
    for (const more of [
      ["--regularize", "-o", after],
      ["-o", before],
    ]) {
      const { status, stderr } = await runCli([model, join(KIT, "banepa/chips"), ...flags.split(" "), ...more]);
      expect(status, stderr).toBe(0);
    }
    const found = JSON.parse(python(MEASURE, after, before, join(KIT, "banepa/buildings-osm.geojson")));
    expect(found.count).toBeGreaterThan(1200);
    expect(found).toMatchObject({ single: found.count, wronglySaid: 0 });
    expect(found.overlap).toBeLessThan(0.0002);
    expect(Math.min(found.square, found.said)).toBeGreaterThan(0.9);
    expect(found.iou).toBeGreaterThan(0.84);
    expect(found.partyWalls).toBeGreaterThan(0.7);
    expect(found.f1[1]).toBeGreaterThan(found.f1[0] - 0.01);
  });
});
