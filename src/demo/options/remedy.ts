// Finds the control that mends an error, and brings it into view.
import type { ErrorCode, InferError } from "../../errors.js";
import { FLAG_IN_TEXT, formatFlag } from "../../options.js";
import { byId } from "../dom.js";
import { listGiven } from "../inputs/given.js";
import { findRow } from "../inputs/list.js";
import { revealMap } from "../map/map.js";
import { CONTROL_LABELS, CONTROL_NAMES, hasControl } from "./controls.js";
import { FLAGS } from "./flags.js";

/** Flags for which a page has a better way than to type them. */
const BY_FLAG: Record<string, string> = {
  aoi: "area-control",
  bbox: "area-control",
  features: "given-control",
  exclude: "given-control",
  model: "given-control",
};

const BY_CODE: Partial<Record<ErrorCode, string>> = {
  item: "given-control",
  model: "given-control",
  checksum: "given-control",
  imagery: "given-control",
  network: "given-control",
  option: "flags-form",
  provider: "provider-control",
};

/** Messages are the command's, and name its flags. These say where that is done here. */
const DIRECTIONS: Record<string, string> = {
  ...Object.fromEntries(
    CONTROL_NAMES.map((name) => [`${name}-control`, `On this page, that is set under ${CONTROL_LABELS[name]}.`]),
  ),
  "area-control": "On this page, draw a plot, choose a plots file, or choose Visible area.",
  "flags-form": "On this page, flags are typed under More options.",
};

const LACKS_DATES = /^Give \d+ imagery arguments/;

function findControl({ code, message, hint = "" }: InferError): string | undefined {
  if (code === "provider") return BY_CODE[code];
  const labelled = CONTROL_NAMES.find((name) => message.startsWith(`${CONTROL_LABELS[name]} is `));
  if (labelled) return `${labelled}-control`;
  if (hint.startsWith("Put its world file") || LACKS_DATES.test(hint)) return "given-control";
  if (/^(There is no option|A word in the options)/.test(message)) return "flags-form";
  // What was mistyped in the field is mended there, and a remedy is named in the hint.
  const typed = byId<HTMLInputElement>("flags").value.split(/[\s=]+/);
  const flags = `${hint} ${message}`.match(FLAG_IN_TEXT) ?? [];
  if (flags.some((flag) => typed.includes(flag) && message.startsWith(flag))) return "flags-form";
  const [name] = flags.flatMap((flag) => FLAGS.find(([name, option]) => formatFlag(name, option) === flag)?.[0] ?? []);
  if (name) return hasControl(name) ? `${name}-control` : (BY_FLAG[name] ?? "flags-form");
  return BY_CODE[code];
}

/** A vector file's use is at first a guess, which the model may refuse. */
function findMisused({ message }: InferError): HTMLElement | undefined {
  const entry = listGiven().findLast(({ use }) => use === "features" && message.startsWith("--features "));
  return entry && findRow(entry);
}

export function findDirection(error: InferError): string | undefined {
  if (findMisused(error)) return "On this page, a vector file's use is chosen under its name in the list.";
  if (LACKS_DATES.test(error.hint ?? "")) return "On this page, give a file or a folder for each date, in order.";
  return error.hint?.includes("--") ? DIRECTIONS[findControl(error) ?? ""] : undefined;
}

export function clearRemedy(): void {
  for (const marked of document.querySelectorAll(".faulty")) marked.classList.remove("faulty");
}

/** `culprit` is the list's row that is at fault, where that is known. */
export function showRemedy(error: InferError, culprit?: HTMLElement): void {
  const misused = findMisused(error);
  const id = misused ? undefined : findControl(error);
  const row = misused ?? culprit;
  const control = row && (id === undefined || id === "given-control") ? row : id && byId(id);
  if (!control) return;
  // An area is chosen on the map, even where the imagery cannot be opened without one.
  if (id === "area-control") revealMap();
  control.hidden = false;
  control.classList.add("faulty");
  const folded = control.closest("details");
  if (folded) folded.open = true;
  // On a phone the error itself lies over the foot of the page.
  document.documentElement.style.scrollPaddingBottom = `${byId("run-bar").offsetHeight}px`;
  control.scrollIntoView({ block: "center" });
}
