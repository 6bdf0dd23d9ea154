// The ways that files reach the page: dropped or picked.
import { withPath } from "../../web/client.js";
import { byId } from "../dom.js";

/** Zarr 2 keeps its metadata in hidden files. */
const HIDDEN = /^\.(?!z(array|attrs|group|metadata)$)/;

/** Each is named by its path from the folder that was dropped. */
async function readEntry(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [withPath(file, entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const pages: File[][] = [];
  // A listing comes a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return pages.flat();
    pages.push(...(await Promise.all(entries.filter(({ name }) => !HIDDEN.test(name)).map(readEntry))));
  }
}

async function readDropped({ items }: DataTransfer): Promise<File[]> {
  // The items are gone once the event ends, so all are taken before the first wait.
  const taken = Array.from(items, (item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const found = taken.map((each) => (each instanceof File ? [each] : each ? readEntry(each) : []));
  return (await Promise.all(found)).flat();
}

/** `isArea` is set for files that were picked as the area of interest. */
export function onFiles(receive: (files: Promise<File[]>, isArea?: boolean) => void): void {
  for (const kind of ["files", "folder", "area"]) {
    const input = byId<HTMLInputElement>(kind);
    byId(`pick-${kind}`).onclick = () => input.click();
    input.onchange = () => {
      receive(Promise.resolve(Array.from(input.files ?? [], (file) => withPath(file))), kind === "area");
      // So that the same file can be chosen again.
      input.value = "";
    };
  }

  const cover = byId("drop-cover");
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    cover.hidden = false;
  });
  addEventListener("dragleave", ({ relatedTarget }) => {
    if (!relatedTarget) cover.hidden = true;
  });
  addEventListener("drop", (event) => {
    cover.hidden = true;
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    receive(readDropped(event.dataTransfer));
  });
}
