/** What a file's name says of whether it is imagery. Its content decides how it is read. */
import { baseName } from "../io/href.js";
import { getWorldFileExtensions, IMAGE_EXTENSIONS } from "./formats/extensions.js";

const endingIn = (extensions: string[]) =>
  new RegExp(`[.](${extensions.map((each) => each.slice(1)).join("|")})$`, "i");

const READABLE = endingIn(IMAGE_EXTENSIONS);
const WORLD_FILES = endingIn([...IMAGE_EXTENSIONS.flatMap(getWorldFileExtensions), ".jpw", ".wld"]);
const UNREADABLE = /\.(jp2|j2k|nc4?|hdf5?|h5|vrt|img|ecw|sid|ntf|grib2?|mbtiles|pmtiles)$/i;
const SIDECARS = /\.(xml|aux|rrd|ovr|msk|prj|txt|md|db|ini|partial)$/i;
const PREVIEWS = /thumb|preview|quick[-_]?look|browse|(^|[^a-z])(overview|legend|logo|layout|icon|ql|pvi)[^a-z]/i;
const MASKS = /(^|[^a-z])(udm|(cloud|f)?mask|b?qa|scl)[^a-z]/i;
const ELEVATION = /(^|[^a-z])(dsm|dtm|dem|chm|hillshade)[^a-z]/i;

export const hasImageName = (href: string): boolean => READABLE.test(baseName(href));

/** A raster format that is not supported, by its extension. */
export const hasUnsupportedName = (href: string): boolean => UNREADABLE.test(baseName(href));

export const hasPreviewName = (href: string): boolean => PREVIEWS.test(baseName(href));

export const hasMaskName = (href: string): boolean => MASKS.test(baseName(href));

export const hasElevationName = (href: string): boolean => ELEVATION.test(baseName(href));

/** Sidecars, notes, and what systems and interrupted runs leave behind. */
export function isAuxiliaryFile(href: string): boolean {
  const name = baseName(href);
  return name.startsWith("._") || name === ".DS_Store" || SIDECARS.test(name) || WORLD_FILES.test(name);
}

/** Whether a path, from the folder that was asked for, is hidden or leads through a folder that is. */
export function isHidden(relative: string): boolean {
  return /(^|[\\/])(\.|(__MACOSX|@eaDir)[\\/])|\.partial[\\/]/.test(relative);
}
