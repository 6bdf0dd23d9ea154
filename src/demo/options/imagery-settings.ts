// Bands, a CRS or a bounding box describe one imagery. They go when it goes, or they would spoil the next.
import type { GivenEntry } from "../inputs/entry.js";
import { showWarning } from "../notices.js";
import { clearImagerySettings, describeImagerySettings } from "./settings.js";

/** The settings as they last stood, and the imagery that was there when they were made. */
let made = { settings: "", images: [] as GivenEntry[] };

/** Those that are made before there is any imagery wait for the first. */
export function followImagery(images: GivenEntry[]): void {
  const settings = describeImagerySettings();
  if (settings !== made.settings || made.images.length === 0) made = { settings, images };
  if (made.images.length === 0 || made.images.some((entry) => images.includes(entry))) return;
  const cleared = clearImagerySettings();
  if (cleared.length > 0) showWarning("given", `Cleared with the imagery that they were for: ${cleared.join("; ")}.`);
  made = { settings: "", images };
}
