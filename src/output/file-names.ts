/** Leaves room in a file name of 255 bytes for the rest of the pattern. */
const NAME_BYTES = 160;

function safeName(name: string): string {
  const safe = name
    .replace(/\.(tiff?|jpe?g|png|webp|jp2|npy|vrt|json)$/i, "")
    .replace(/[^\p{L}\p{M}\p{N}_.+=@-]+/gu, "_")
    .replace(/^[._-]+/, "")
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, "$1_");
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(NAME_BYTES));
  return safe.slice(0, read) || "scene";
}

/** A name for each scene's file, without an extension. They are distinct even ignoring case. */
export function nameSceneFiles(scenes: { name: string }[]): string[] {
  const repeats = new Map<string, number>();
  return scenes.map((scene) => {
    const stem = safeName(scene.name);
    let name = stem;
    let repeat = repeats.get(stem.toLowerCase()) ?? 1;
    while (repeats.has(name.toLowerCase())) name = `${stem}-${++repeat}`;
    repeats.set(name.toLowerCase(), 1).set(stem.toLowerCase(), repeat);
    return name;
  });
}
