import { fetchOwnFile } from "../own-files.js";

/** The chips that come with the page. */
export async function fetchSample(): Promise<File[]> {
  const get = (path: string) => fetchOwnFile(`sample/${path}`);
  const paths: string[] = await (await get("chips.json")).json();
  return Promise.all(
    paths.map(async (path) => new File([await (await get(path)).blob()], path.replace("chips", "synthetic village"))),
  );
}
