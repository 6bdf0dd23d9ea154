// Given features with their geometry in two flat arrays. As objects, a footprint's four corners take 600 bytes.
import { sumAll } from "../../base/numbers.js";
import { countVertices, type Path } from "../../geometry/plane.js";
import type { Feature } from "../feature.js";
import { GIVEN_DECIMALS } from "../read/layer.js";

export interface FeatureStore {
  length: number;
  /** Its paths are views, and must not be changed. */
  get(index: number): Feature;
}

const KINDS: Feature["kind"][] = ["polygon", "line", "point"];
const NO_ZONE = -1;

export function storeFeatures(features: Feature[]): FeatureStore {
  const points = new Float64Array(2 * sumAll(features.map(({ parts }) => countVertices(parts.flat()))));
  /** For each feature its kind, zone, first point and number of parts. Then each part's number of paths, and their lengths. */
  const listed: number[] = [];
  let filled = 0;
  const starts = Int32Array.from(features, ({ kind, zone = NO_ZONE, parts }) => {
    const start = listed.length;
    listed.push(KINDS.indexOf(kind), zone, filled, parts.length);
    for (const paths of parts) {
      listed.push(paths.length);
      for (const path of paths) {
        listed.push(path.length);
        points.set(path, filled);
        filled += path.length;
      }
    }
    return start;
  });
  return openStore(
    points,
    Int32Array.from(listed),
    starts,
    features.map(({ properties }) => properties),
  );
}

/** A function of its own, so that its closure does not keep the objects alive. */
function openStore(points: Float64Array, layout: Int32Array, starts: Int32Array, records: Feature["properties"][]) {
  function get(index: number): Feature {
    let next = starts[index];
    const [kind, zone] = [KINDS[layout[next++]], layout[next++]];
    let end = layout[next++];
    const parts = new Array<Path[]>(layout[next++]);
    for (let part = 0; part < parts.length; part++) {
      parts[part] = new Array<Path>(layout[next++]);
      for (let path = 0; path < parts[part].length; path++) {
        const start = end;
        end += layout[next++];
        parts[part][path] = points.subarray(start, end);
      }
    }
    return {
      kind,
      parts,
      decimals: GIVEN_DECIMALS,
      properties: records[index],
      zone: zone === NO_ZONE ? undefined : zone,
    };
  }
  return { length: starts.length, get };
}
