// Matches as a layer: each given feature with its own properties, the command's, and its zone's.
import { inChunks } from "../../base/lists.js";
import { narrowestBounds } from "../../geo/antimeridian.js";
import { widenBox } from "../../geo/ellipsoid.js";
import { type Box, measureBox } from "../../geometry/plane.js";
import type { ResultSchema } from "../../output/results.js";
import { renameClashes } from "../../run/zone-properties.js";
import type { Aoi } from "../../vector/aoi/aoi.js";
import { findRenames, listPropertyColumns } from "../../vector/columns.js";
import type { Instance } from "../../vector/eval/instance.js";
import type { Match } from "../../vector/eval/match.js";
import { type Column, type Feature, roundSize } from "../../vector/feature.js";
import { GIVEN_DECIMALS, toGeometry, type VectorLayer } from "../../vector/read/layer.js";
import type { ComparedLayer } from "./comparer.js";

/** What a command adds to the features, and how they are drawn and summed up. */
export interface MatchStyle extends Pick<ResultSchema, "task" | "symbology" | "groups"> {
  columns: Column[];
  describe(match: Match): Record<string, unknown>;
}

const BATCH = 512;
/** In metres: what a picture shows around its outermost features. */
const MARGIN = 10;

/** What a layer's schema says of the area. `taken` are the features' columns, to which the zones' own are added. */
export function describeZones(aoi: Aoi | undefined, taken: Column[]) {
  const zones = aoi?.properties ?? [];
  const copied = renameClashes(
    zones,
    taken.map(({ name }) => name),
  );
  const zoneRings = aoi?.spec.zones.map(({ rings }) => rings);
  return { copied, columns: [...taken, ...listPropertyColumns(copied)], zones, zoneRings };
}

export function toMatchLayer(matches: Match[], layers: VectorLayer[], style: MatchStyle, aoi?: Aoi): ComparedLayer {
  const { columns: added, describe, ...look } = style;
  const given = matches.map(({ shown }) => withSize(shown));
  const declared = layers.flatMap(({ columns = [] }) => columns);
  // Even where all sizes are whole numbers.
  for (const name of ["area_m2", "length_m"])
    if (given.some((properties) => name in properties) && !declared.some((column) => column.name === name))
      declared.push({ name, type: "number" });
  const own = listPropertyColumns(given, declared);
  const names = added.map(({ name }) => name);
  const renames = findRenames(
    own.map(({ name }) => name),
    names,
  );
  const renamed = own.map(({ name, type }) => ({ name: renames.get(name) ?? name, type }));
  const { copied, columns, ...area } = describeZones(aoi, [...added, ...renamed]);
  const records = renameClashes(given, names);

  function* listFeatures(): Generator<Feature> {
    for (const [at, match] of matches.entries()) {
      const { shown, zone } = match;
      const properties = { ...describe(match), ...records[at], ...copied[zone ?? -1] };
      yield { ...toGeometry(shown.feature), decimals: GIVEN_DECIMALS, properties, zone };
    }
  }

  const [kind, other] = new Set(matches.map(({ shown }) => shown.kind));
  const features = { kind: other ? undefined : (kind ?? "polygon"), columns };
  return {
    schema: { ...look, ...area, classes: [], features, scenes: [], decisions: [] },
    bounds: aoi?.bounds ?? frameMatches(matches),
    async *batches() {
      for (const features of inChunks(listFeatures(), BATCH)) yield { features, rasters: [] };
    },
  };
}

/** A feature's properties, with the size that a run would have given it, unless it states one. */
function withSize({ kind, size, feature: { properties } }: Instance): Record<string, unknown> {
  const name = kind === "polygon" ? "area_m2" : "length_m";
  return kind === "point" || (properties[name] ?? null) !== null
    ? properties
    : { ...properties, [name]: roundSize(size) };
}

function frameMatches(matches: Match[]): Box | undefined {
  const boxes = matches.flatMap(({ shown }) => shown.paths.map((path) => measureBox([path])));
  return boxes.length > 0 ? widenBox(narrowestBounds(boxes), MARGIN) : undefined;
}
