import type { BandDefinition } from "./description.js";
import type { Field } from "./field.js";

/** Some items have quotes inside their band names. */
export const unquoted = (name: string): string => name.trim().replace(/^["']{1,3}|["']{1,3}$/g, "");

/** `B02`, `b2` and `B02 - blue` are one band. */
export function bandKey(name: string): string {
  const [code] = unquoted(name).toLowerCase().split(" - ");
  return code.replace(/(?<!\d)0+(?=\d)/g, "");
}

/**
 * Merges the band lists of `holders`; earlier ones take precedence. A list without names is matched by position to a
 * named list of the same length, or else to `listed`.
 */
export function readBandDefinitions(holders: Field[], listed: (string | undefined)[]): BandDefinition[] {
  const lists = holders.flatMap((holder) =>
    ["bands", "eo:bands", "raster:bands"].map((key) => holder.get(key).list().map(readBand)),
  );
  const orders = [...lists.map((list) => list.map(({ name }) => name)), listed].filter((names) => names.every(Boolean));
  const merged = new Map<string, BandDefinition>();
  for (const list of lists) {
    const order = orders.find(({ length }) => length === list.length);
    for (const [index, band] of list.entries()) {
      const name = band.name ?? order?.[index];
      if (name) merged.set(bandKey(name), { ...band, name, ...merged.get(bandKey(name)) });
    }
  }
  return [...merged.values()];
}

function readBand(band: Field): BandDefinition {
  const name = band.get("name").text();
  const definition: BandDefinition = {
    name,
    commonName: band.get("eo:common_name", "common_name").text() ?? name?.split(" - ")[1],
    scale: band.get("raster:scale", "scale").number() || undefined,
    offset: band.get("raster:offset", "offset").number(),
    resolution: band.get("raster:spatial_resolution", "spatial_resolution", "gsd").positive(),
  };
  return Object.fromEntries(Object.entries(definition).filter(([, value]) => value !== undefined));
}

/** Looks a band up by name, then by common name. */
export function bandFinder(definitions: BandDefinition[]): (name: string) => BandDefinition | undefined {
  const byKey = new Map<string, BandDefinition>();
  for (const by of ["commonName", "name"] as const) {
    for (const definition of definitions.toReversed()) byKey.set(bandKey(definition[by] ?? ""), definition);
  }
  return (name) => byKey.get(bandKey(name));
}
