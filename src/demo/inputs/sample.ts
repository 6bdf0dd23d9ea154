import { InferError } from "../../errors.js";

/** The chips that come with the page. */
export async function fetchSample(): Promise<File[]> {
  async function get(path: string): Promise<Response> {
    const response = await fetch(`sample/${path}`);
    if (response.ok) return response;
    throw new InferError("network", `The server answered ${response.status} for sample/${path}.`, {
      hint: "Serve the page's whole folder.",
    });
  }
  const paths: string[] = await (await get("chips.json")).json();
  return Promise.all(
    paths.map(async (path) => new File([await (await get(path)).blob()], path.replace("chips", "synthetic village"))),
  );
}
