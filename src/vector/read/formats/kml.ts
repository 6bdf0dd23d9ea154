// A KML file as one layer, as Google Earth shows it: all its folders, and within a KMZ the files that it links to.
import { counted, firstFew } from "../../../base/format.js";
import { refuse } from "../../../errors.js";
import { tidyName } from "../../../geo/errors.js";
import { isUrl, percentDecode, resolveHref } from "../../../io/href.js";
import { chooseLayer, type FileFeature, getStem, type ReadFormat, type VectorFile } from "../format.js";
import { parseValue } from "../values.js";
import { type KmlDocument, type KmlFolder, parseKml } from "./kml-document.js";

const MAX_FOLDERS_SHOWN = 5;

/** From the outermost in. */
function listNames(folder: KmlFolder | undefined): string[] {
  const names: string[] = [];
  for (let at = folder; at; at = at.parent) if (at.name) names.unshift(at.name);
  return names;
}

/** Gives the number of links that were not followed. */
async function addFile(document: KmlDocument, file: VectorFile, seen: Set<string>, parent?: KmlFolder) {
  let unfollowed = 0;
  for (const { href, folder } of parseKml(file, document, parent)) {
    const path = file.isArchived && !isUrl(href) && resolveHref(percentDecode(href), file.href);
    if (path && seen.has(path)) continue;
    const bytes = path && /\.kml$/i.test(path) && (await file.read(path));
    if (bytes) unfollowed += await addFile(document, { ...file, href: path, bytes }, seen.add(path), folder);
    else unfollowed++;
  }
  return unfollowed;
}

export const readKml: ReadFormat = async (file, _io, warn) => {
  const document: KmlDocument = { placemarks: [], types: new Map() };
  const unfollowed = await addFile(document, file, new Set([file.href]));
  if (unfollowed > 0) {
    const message = `${file.name} has ${counted(unfollowed, "network link")}, and those are not followed.`;
    const hint = "Download the file that it links to, and name that.";
    if (document.placemarks.length === 0) refuse(message, hint);
    warn(`${message} ${hint}`);
  }

  let { placemarks } = document;
  const listFolders = () => [...new Set(placemarks.map(({ folder }) => folder))].map(listNames);
  if (file.layer !== undefined) {
    const names = [...new Set(listFolders().flat())];
    const chosen = names[chooseLayer(file, names.length > 0 ? names : [getStem(file.href)])];
    if (chosen) placemarks = placemarks.filter(({ folder }) => listNames(folder).includes(chosen));
  }
  const folders = [...new Set(listFolders().map((names) => names.at(-1)))];
  if (folders.length > 1 && file.layer === undefined) {
    const names = folders.flatMap((name) => (name ? tidyName(name) : []));
    const found = `${file.name} has placemarks in ${folders.length} folders (${firstFew(names, MAX_FOLDERS_SHOWN)})`;
    warn(`${found}, and all are read. To read one, add its name to the file's, as in #${names.at(-1)}`);
  }

  function* readPlacemarks(): Generator<FileFeature> {
    // Each is let go as soon as it has been read.
    placemarks.reverse();
    for (let next = placemarks.pop(); next; next = placemarks.pop()) {
      const { parts, values, folder } = next;
      const typed = Object.entries(values).map(([name, text]) => [
        name,
        parseValue(text, document.types.get(name) ?? "string"),
      ]);
      const properties = Object.fromEntries(typed);
      if (folders.length > 1) properties.folder ??= listNames(folder).at(-1) ?? null;
      yield { parts, properties };
    }
  }
  const used = new Set<string>();
  for (const { values } of placemarks) for (const name of Object.keys(values)) used.add(name);
  const columns = [...used].map((name) => ({ name, type: document.types.get(name) ?? "string" }));
  return { columns, features: readPlacemarks() };
};
