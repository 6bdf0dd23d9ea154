/** STAC items, as chips. Bands are matched by what the item says, so only the wanted assets are opened. */

import { attempt } from "../../base/attempt.js";
import { asObject } from "../../base/json.js";
import { mapConcurrently } from "../../base/lists.js";
import { InferError, throwIfAborted } from "../../errors.js";
import { crsFromText } from "../../geo/crs.js";
import type { Affine } from "../../geo/grid.js";
import { isRemote, redact, resolveHref } from "../../io/href.js";
import type { BandQuery, BandSelection, SelectedBand } from "../bands/query.js";
import { BandMismatch, listBandKeys, selectBands } from "../bands/select.js";
import { type Chip, createChip } from "../chips/chip.js";
import { describeFile, type FileHints, getStem, type ImageFile } from "../chips/image-file.js";
import { asNumber, asNumbers, asText, type DocumentFinder, type FinderContext, type JsonDocument } from "./finder.js";
import { findItems } from "./search/find-items.js";
import { listRasterAssets, type RasterAsset } from "./stac-assets.js";
import { isItem, readCloudCover, readTimes, type StacItem } from "./stac-item.js";

const MAX_ASSETS = 1000;
/** How many assets are opened on the chance that they hold bands that the item does not list. */
const MAX_TRIED = 4;
/** How many links to one asset are tried. */
const MAX_COPIES = 8;

export const findInStac: DocumentFinder = async (document, href, context) => {
  const items = await findItems(document, href, context);
  const chips = items && (await mapConcurrently(items, (item) => openItem(item, context))).flat();
  if (!chips || isItem(document)) return chips;
  const ownId = document.type === "FeatureCollection" ? undefined : asText(document.id);
  const collection = ownId ? (context.options.collection ?? ownId) : getStem(href);
  return chips.map((chip) => ({ ...chip, collection }));
};

/** One chip, unless its assets are cubes with several steps of time. */
async function openItem({ document: item, base: href, link }: StacItem, context: FinderContext): Promise<Chip[]> {
  const name = asText(item.id) ?? getStem(href);
  const count = Object.keys(asObject(item.assets)).length;
  if (count > MAX_ASSETS) {
    throw new InferError("limit", `The item ${name} has ${count} assets; the most is ${MAX_ASSETS}.`, {
      hint: "Name the files themselves.",
    });
  }
  const assets = listRasterAssets(item);
  if (assets.length === 0) {
    throw new InferError("imagery", `The item ${name} in ${redact(href)} has no raster among its assets.`, {
      hint: "Expected an item of imagery. The model's item is the first argument.",
    });
  }
  const opened = new Map<RasterAsset, Promise<ImageFile>>();
  const open = (asset: RasterAsset) => {
    const file = opened.get(asset) ?? openAsset(asset, item, href, context);
    opened.set(asset, file);
    return file;
  };
  const cubes = assets.filter(({ cube }) => cube);
  try {
    const chips =
      cubes.length > 0
        ? await openCubes(cubes, href, context)
        : [createChip(name, href, await selectAssets(assets, open, context.query), context)];
    const { time, span } = readTimes(item);
    return chips.map((chip) => ({
      ...chip,
      ...(chips.length === 1 && { name }),
      // A cube's step has a time of its own.
      ...(chip.time === undefined && { time, span }),
      cloudCover: readCloudCover(item) ?? chip.cloudCover,
      item: link && redact(link),
    }));
  } catch (error) {
    if (!(error instanceof InferError) || error.code === "aborted") throw error;
    const [Kind, fault] =
      error instanceof BandMismatch ? [BandMismatch, "lacks a band"] : [InferError, "cannot be read"];
    throw new Kind(error.code, `The scene ${name} ${fault}. ${error.message}`, error);
  }
}

async function openCubes(assets: RasterAsset[], base: string, context: FinderContext): Promise<Chip[]> {
  const { openCubeAssets } = await import("./cube/assets.js");
  return openCopy(assets, base, context, (hrefs) => {
    const links = assets.flatMap(({ cube }, i) => (cube ? { ...cube, href: hrefs[i] } : []));
    return openCubeAssets(links, context, readHints(assets[0].fields));
  });
}

/** Tries the data assets as the item lists them, then single assets as they turn out to be. */
async function selectAssets(assets: RasterAsset[], open: (asset: RasterAsset) => Promise<ImageFile>, query: BandQuery) {
  const data = assets.filter(({ visual }) => !visual);
  const fromListed = async (): Promise<BandSelection<ImageFile>> => {
    const { bands, mask, warning } = selectBands(data, query);
    const resolve = async ({ file, index }: SelectedBand<RasterAsset>) => ({ file: await open(file), index });
    const resolved = await mapConcurrently(mask ? [...bands, mask] : bands, resolve);
    return { bands: resolved.slice(0, bands.length), mask: mask && { ...mask, ...resolved[bands.length] }, warning };
  };
  const fromOne = (asset: RasterAsset) => async (): Promise<BandSelection<ImageFile> | undefined> => {
    // One unnamed band among several assets could be anything.
    if (data.length > 1 && (await open(asset)).bands.length === 1) return undefined;
    const maskNames = query.masks.map(({ name }) => name.toLowerCase());
    const masks = data.filter((other) => other !== asset && maskNames.includes(other.stem.toLowerCase()));
    const files = await mapConcurrently([asset, ...masks], open);
    return selectBands(files, query, false, data.length > 1 ? data : files);
  };
  const isUnknown = (asset: RasterAsset) => !asset.declared && listBandKeys(asset, query).length === 0;
  const unknown = data.length === 1 ? data : data.filter(isUnknown);
  // The visual asset is no substitute for a model that names a sensor's own bands.
  const wantsColours = query.bands.every(({ key, meaning }) => !meaning || !/^b\d/.test(key ?? ""));
  const visuals = assets.filter(({ visual }) => visual && (wantsColours || data.length === 0));
  const attempts = [...unknown.slice(0, MAX_TRIED), ...visuals.slice(0, 1)].map(fromOne);
  if (data.length > 1) attempts.unshift(fromListed);

  let refusal: unknown;
  for (const attempt of attempts) {
    try {
      const selection = await attempt();
      if (selection) return selection;
    } catch (error) {
      if (!(error instanceof BandMismatch)) throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

function listCopies({ href, fields }: RasterAsset): string[] {
  const alternates = Object.values(asObject(fields.alternate)).flatMap((copy) => asText(asObject(copy).href) ?? []);
  return [...new Set([href, ...alternates])].slice(0, MAX_COPIES);
}

/** Assets that are opened together: from their `href`s, or else from the first `alternate` links that can be read. */
async function openCopy<T>(
  assets: RasterAsset[],
  base: string,
  { io, named }: FinderContext,
  open: (hrefs: string[]) => Promise<T>,
) {
  const copies = assets.map(listCopies);
  const failures: InferError[] = [];
  for (let copy = 0; copies.some(({ length }) => copy < length); copy++) {
    try {
      return await open(copies.map((links) => named.locate(links[copy] ?? links[0], base)));
    } catch (error) {
      throwIfAborted(io.signal);
      if (!(error instanceof InferError)) throw error;
      failures.push(error);
    }
  }
  const [first] = failures;
  const message = failures.map(({ message }) => message).join(" Its alternate link fails too: ");
  const hint = [...new Set(failures.flatMap(({ hint }) => hint ?? []))].join(" ");
  throw failures.length === 1 ? first : new InferError(first.code, message, { hint, cause: first.cause });
}

/** Every guess at a sidecar costs a request, so on a server the only ones are those that the item lists. */
function listSiblings(item: JsonDocument, base: string): Set<string> {
  const links = Object.values(asObject(item.assets)).flatMap((asset) => asText(asObject(asset).href) ?? []);
  return new Set(links.flatMap((link) => attempt(() => resolveHref(link, base)) ?? []));
}

/** The georeferencing of the projection extension, for an asset that has none of its own. */
function readHints(fields: JsonDocument): FileHints {
  const epsg = asNumber(fields["proj:epsg"]);
  const crsText = asText(fields["proj:code"]) ?? (epsg ? `EPSG:${epsg}` : asText(fields["proj:wkt2"]));
  return {
    transform: asNumbers(fields["proj:transform"], 6)?.slice(0, 6) as Affine | undefined,
    crs: async () => (crsText ? crsFromText(crsText) : undefined),
  };
}

async function openAsset(
  asset: RasterAsset,
  item: JsonDocument,
  base: string,
  context: FinderContext,
): Promise<ImageFile> {
  const { fields, stem, nodata, offsetApplied } = asset;
  const file = await openCopy([asset], base, context, ([href]) =>
    describeFile(href, context, {
      siblings: isRemote(href) ? listSiblings(item, base) : undefined,
      ...readHints(fields),
    }),
  );
  if (file.bands.length < asset.bands.length) {
    const found = `${redact(file.href)} has ${file.bands.length} bands`;
    throw new InferError("imagery", `${found}, and ${redact(base)} lists ${asset.bands.length} for it.`, {
      hint: "Correct the item, or name the file itself.",
    });
  }
  const bands = file.bands.map((own, i) => {
    const listed = asset.bands[asset.declared ? i : 0] ?? {};
    const { scale, offset } = listed.scale === undefined && listed.offset === undefined ? own : listed;
    const names = listed.name || listed.commonName ? listed : own;
    // Earth Search still lists the offset that it has already applied to the pixels.
    const left = offsetApplied && offset ? 0 : offset;
    const { name, commonName } = names;
    return { colour: own.colour, name, commonName, wavelength: listed.wavelength, scale, offset: left };
  });
  const stated = fields["s2:processing_baseline"] ?? (asset.sensor === "sentinel-2" && fields["processing:version"]);
  const baseline = Number(asText(stated) ?? asNumber(stated)) || file.baseline;
  return { ...file, stem, bands, sensor: asset.sensor ?? file.sensor, nodata, baseline, offsetApplied };
}
