// What the panel says of the model and of the imagery.
import { counted, formatSize } from "../base/words.js";
import { InferError } from "../errors.js";
import { isClutter } from "../imagery/sources/clutter.js";
import type { Overview } from "../web/describe.js";
import { byId, setFacts, setText } from "./dom.js";
import { type Inputs, type ModelInput, nameOfInput } from "./inputs.js";
import type { Opened } from "./runtime.js";
import { capitalised, rounded } from "./words.js";

const CLASSES_NAMED = 8;

function setBadge(text: string, tone = ""): void {
  setText("checksum", text);
  byId("checksum").dataset.tone = tone;
}

export function showPendingModel({ item }: ModelInput): void {
  setText("model-name", nameOfInput([item].flat()[0]));
  setText("model-description", "");
  setFacts("model-facts", []);
  setBadge("Loading");
}

export function showFailedModel(error: unknown): void {
  setBadge(error instanceof InferError && error.code === "checksum" ? "Checksum mismatch" : "Not loaded", "bad");
}

export function showModel({ card, model }: Opened, provider: string): void {
  const { tile, resolution } = card;
  const names = model.classes.map(({ name }) => name);
  const more = names.length > CLASSES_NAMED ? ` and ${names.length - CLASSES_NAMED} more` : "";
  const scale =
    resolution && ("metres" in resolution ? `at ${rounded(resolution.metres)} m` : `at zoom ${resolution.zoom}`);
  setText("model-name", card.name);
  setText("model-description", card.description ?? "");
  setBadge(card.verified ? "Checksum matches" : "Unverified", card.verified ? "good" : "doubtful");
  setFacts("model-facts", [
    ["Task", capitalised(card.task.replaceAll("-", " "))],
    ["Classes", names.slice(0, CLASSES_NAMED).join(", ") + more],
    ["Bands", card.bands.join(", ")],
    ["Tile size", [tile.width && tile.height && `${tile.width} × ${tile.height} px`, scale].filter(Boolean).join(" ")],
    ["File", `${formatSize(card.size)}, sha256 ${card.sha256.slice(0, 12)}`],
    ["Runs on", provider],
  ]);
}

/** The files' and folders' own names, without sidecars. */
export function namesOf(imagery: NonNullable<Inputs["imagery"]>): string[] {
  const names = imagery.map(nameOfInput);
  const main = names.filter((name) => !isClutter(name));
  return [...new Set((main.length > 0 ? main : names).map((name) => name.split("/")[0]))];
}

export function showImagery(imagery: NonNullable<Inputs["imagery"]>, overview?: Overview): void {
  const [first, ...others] = namesOf(imagery);
  setText("imagery-name", others.length > 0 ? `${first} and ${counted(others.length, "other")}` : first);
  const decisions = (overview?.decisions ?? []).map((line) => line.split(/: (.*)/s));
  setText("imagery-facts", decisions.find(([topic]) => topic === "imagery")?.[1] ?? "");
  setFacts(
    "decisions",
    decisions.map(([topic, text]) => [capitalised(topic), text]),
  );
  byId("plan").hidden = !overview;
}
