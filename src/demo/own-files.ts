import { InferError } from "../errors.js";

/** Fetches a file that the build put beside the page. `subject` is what an error calls it. */
export async function fetchOwnFile(path: string, subject = path): Promise<Response> {
  const response = await fetch(path);
  if (response.ok) return response;
  const hint = "Serve the page's whole folder.";
  throw new InferError("network", `The server answered ${response.status} for ${subject}.`, { hint });
}
