/** What a STAC 1.0 or 1.1 item says of its rasters. */
import type { FileBand, Offer } from "../chips/bands.js";
import { detectFileSensor, detectItemSensor, nameWavelength } from "../chips/sensors.js";
import { hasForeignName, hasImageName } from "./clutter.js";
import { type Json, listOf, numberOf, objectOf, textOf } from "./source.js";

export interface Asset extends Offer {
  /** Whether the item lists its bands. If not, it is assumed to have one until it is opened. */
  declared: boolean;
  /** A true-colour rendering, used only when the data assets will not do. */
  visual: boolean;
  nodata?: number;
  /** Earth Search's `boa_offset_applied`: whether Sentinel-2's offset is already subtracted. */
  offsetApplied?: boolean;
  /** Its own fields, over the item's. */
  fields: Json;
}

const MAX_DECLARED_BANDS = 4096;
const NOT_DATA = /^(thumbnail|overview|preview|rendered_preview|metadata|reduced_resolution_browse|mlm:model)$/;
const VISUAL = /^(visual|tci|true[-_]?colou?r)/i;

/** The finest come first. Each `href` is still as the item writes it. */
export function assetsOf(item: Json): Asset[] {
  const properties = objectOf(item.properties);
  const sensor = detectItemSensor({ ...properties, id: item.id, collection: item.collection });
  const listed = [...listOf(properties["eo:bands"]), ...listOf(properties.bands)].map(objectOf);
  const details = new Map(listed.map((band) => [band.name, band]));
  const ranked = Object.entries(objectOf(item.assets)).flatMap(([key, value]) => {
    const fields = objectOf(value);
    const href = textOf(fields.href);
    const type = textOf(fields.type) ?? "";
    const tags = [key, ...listOf(fields.roles).map((role) => textOf(role) ?? "")];
    const isData = tags.includes("data") || tags.includes("visual") || !tags.some((tag) => NOT_DATA.test(tag));
    if (!href || !isData) return [];
    const isForeign = /jp2|netcdf|hdf/i.test(type) || hasForeignName(href);
    if (!isForeign && !/^image\//i.test(type) && !hasImageName(href) && (type || !tags.includes("data"))) return [];
    const asset = {
      ...describe(key, fields, properties, details),
      sensor: detectItemSensor(fields) ?? sensor ?? detectFileSensor(href),
      offsetApplied: readOffsetFlag({ ...properties, ...fields }, item.collection),
      href,
      stem: key,
      visual: tags.some((tag) => VISUAL.test(tag)),
    };
    return { asset, isForeign, gsd: numberOf(fields.gsd) ?? Number.MAX_VALUE };
  });
  // Unsupported formats are kept only if there are no others, so that the error names them.
  const hasReadable = ranked.some(({ asset, isForeign }) => !isForeign && !asset.visual);
  const usable = ranked.filter(({ isForeign }) => !isForeign || !hasReadable);
  return usable.sort((a, b) => a.gsd - b.gsd).map(({ asset }) => asset);
}

/** Collection 1 keeps ESA's values, and its listed offset is always right. */
function readOffsetFlag(fields: Json, collection: unknown): boolean | undefined {
  const flag = fields["earthsearch:boa_offset_applied"] ?? fields["sentinel:boa_offset_applied"];
  return typeof flag === "boolean" && (flag || collection !== "sentinel-2-c1-l2a") ? flag : undefined;
}

function readCommonName(band: Json): string | undefined {
  const [stated, centre, width] = ["common_name", "center_wavelength", "full_width_half_max"].map(
    (key) => band[key] ?? band[`eo:${key}`],
  );
  return textOf(stated) ?? nameWavelength(numberOf(centre) ?? 0, numberOf(width));
}

function describe(key: string, fields: Json, properties: Json, details: Map<unknown, Json>) {
  const lists = ["bands", "eo:bands", "raster:bands"].map((key) => listOf(fields[key]).slice(0, MAX_DECLARED_BANDS));
  const count = Math.max(...lists.map(({ length }) => length));
  // A band inherits from the item's band of that name, its asset and the item itself.
  const merged = Array.from({ length: Math.max(1, count) }, (_, i): Json => {
    const own = Object.fromEntries(lists.flatMap((list) => Object.entries(objectOf(list[i]))));
    const inherited = ["raster:scale", "raster:offset", "nodata"].map((key) => [key, fields[key] ?? properties[key]]);
    const name = own.name ?? (count <= 1 ? key : undefined);
    const namesake = name === undefined ? undefined : details.get(name);
    return { "eo:common_name": fields["eo:common_name"], ...Object.fromEntries(inherited), ...namesake, ...own };
  });
  const bands = merged.map(
    (band): FileBand => ({
      name: textOf(band.name),
      commonName: readCommonName(band),
      scale: numberOf(band.scale ?? band["raster:scale"]),
      offset: numberOf(band.offset ?? band["raster:offset"]),
    }),
  );
  const { nodata } = merged[0];
  const special = new Map<unknown, number>(Object.entries({ nan: Number.NaN, inf: Infinity, "-inf": -Infinity }));
  return {
    bands,
    declared: count > 0,
    nodata: numberOf(nodata) ?? special.get(nodata),
    fields: { ...properties, ...fields },
  };
}
