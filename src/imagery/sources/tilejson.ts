/** TileJSON: a tile template with its zoom levels and bounds. */
import { asList } from "../../base/json.js";
import { InferError } from "../../errors.js";
import { redact, resolveHref } from "../../io/href.js";
import { getStem } from "../chips/image-file.js";
import { findUnsupportedProfile, unsupportedProfile } from "../formats/tile-matrix.js";
import { asNumber, asNumbers, asText, type DocumentFinder } from "./finder.js";
import { findTileChips, parseTileTemplate } from "./tiles.js";

const MAX_ZOOM = 30;

export const findInTileJson: DocumentFinder = async (document, href, context) => {
  const link = asText(asList(document.tiles)[0]);
  if (!link) return undefined;
  const name = redact(href);
  const written = parseTileTemplate(resolveHref(link, href));
  if (!written || asList(document.vector_layers).length > 0) {
    throw new InferError(
      "imagery",
      `${name} has the tiles ${redact(link)}; expected images, by {z}, {x} and {y}, by {q} or by {bbox-epsg-3857}.`,
      {
        hint: "Give the TileJSON or the template of a raster layer.",
      },
    );
  }
  const profile = findUnsupportedProfile(document);
  if (profile) throw unsupportedProfile(href, profile);
  const [least, most] = [document.minzoom, document.maxzoom].map(parseZoom);
  const zoom = context.options.zoom ?? most;
  if (zoom === undefined || zoom < (least ?? 0) || zoom > (most ?? MAX_ZOOM)) {
    const found = zoom === undefined ? "states no maxzoom" : `has no zoom ${zoom}`;
    throw new InferError("option", `${name} ${found}.`, {
      hint: `Give --zoom from ${least ?? 0} to ${most ?? MAX_ZOOM}.`,
    });
  }
  const template = document.scheme === "tms" ? written.replaceAll("{y}", "{-y}") : written;
  context.named.addTiles(template);
  const bbox = clipBounds(context.options.bbox, asNumbers(document.bounds, 4), name);
  return findTileChips({ template, name: asText(document.name) ?? getStem(href), zoom, bbox }, context);
};

function parseZoom(value: unknown): number | undefined {
  const zoom = asNumber(value) ?? -1;
  return Number.isInteger(zoom) && zoom >= 0 && zoom <= MAX_ZOOM ? zoom : undefined;
}

/** The part of the wanted box that the server has. */
function clipBounds(wanted: number[] | undefined, stated: number[] | undefined, name: string): number[] {
  const bounds = stated?.every((degrees, i) => Math.abs(degrees) <= (i % 2 ? 90 : 180)) ? stated : undefined;
  if (!wanted || !bounds || wanted[0] > wanted[2] || bounds[0] > bounds[2]) {
    const area = wanted ?? bounds;
    if (area) return area;
    throw new InferError("option", `${name} states no bounds.`, { hint: "Say where to map with --bbox or --aoi." });
  }
  const shared = wanted.map((degrees, i) => (i < 2 ? Math.max : Math.min)(degrees, bounds[i]));
  if (shared[0] < shared[2] && shared[1] < shared[3]) return shared;
  throw new InferError("option", `The area ${wanted} is outside ${name}, which covers ${bounds}.`, {
    hint: "--bbox is west,south,east,north, in degrees.",
  });
}
