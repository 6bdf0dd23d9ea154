/**
 * Names that differ even where case is ignored, as it is in SQL and by GDAL. A repeat gets `_2`, or the next number
 * that is free: it never takes the name that a later column came with.
 */
export function dedupeNames(names: string[]): string[] {
  const stems = names.map((name) => name.replaceAll("\0", "") || "field");
  const given = new Set(stems.map((stem) => stem.toLowerCase()));
  const taken = new Set<string>();
  return stems.map((stem) => {
    const isFree = (name: string) =>
      !taken.has(name.toLowerCase()) && (name === stem || !given.has(name.toLowerCase()));
    let name = stem;
    for (let repeat = 2; !isFree(name); repeat++) name = `${stem}_${repeat}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
