// What the panel says of the model.
import type { LoadedModel } from "../../api/types.js";
import { formatSize } from "../../base/format.js";
import { toInferError } from "../../errors.js";
import type { ModelCard } from "../../web/backend.js";
import { byId, setFacts, setOptionalText, setText } from "../dom.js";
import { formatNumber, formatTask, splitLead } from "../format.js";
import type { PageModel } from "../inputs/choose-model.js";

const CLASSES_NAMED = 8;

function setBadge(text: string, tone = ""): void {
  setText("checksum", text);
  byId("checksum").dataset.tone = tone;
}

export function showUnopenedModel({ name, listed }: Pick<PageModel, "name" | "listed">, state: string): void {
  setText("model-name", name);
  setOptionalText("model-description", splitLead(listed?.description)[0]);
  setOptionalText("model-notice");
  byId("model-details").hidden = true;
  setBadge(state);
}

export function showFailedModel(error: unknown): void {
  const { code } = toInferError(error);
  setBadge(code === "checksum" ? "Checksum mismatch" : "Not loaded", code === "aborted" ? "" : "bad");
}

export function showModel(model: LoadedModel, card: ModelCard, provider: string): void {
  const { tile, resolution } = card;
  const names = model.classes.map(({ name }) => name);
  const more = names.length > CLASSES_NAMED ? ` and ${names.length - CLASSES_NAMED} more` : "";
  const scale =
    resolution && ("metres" in resolution ? `at ${formatNumber(resolution.metres)} m` : `at zoom ${resolution.zoom}`);
  const size = tile.width && tile.height ? `${tile.width} × ${tile.height} px` : "Dynamic";
  setText("model-name", model.name);
  const [lead, rest] = splitLead(card.description);
  setOptionalText("model-description", lead);
  setOptionalText("model-more", rest);
  setOptionalText("model-notice", model.notice);
  setBadge(model.verified ? "Checksum matches" : "Unverified", model.verified ? "good" : "doubtful");
  byId("model-details").hidden = false;
  setFacts("model-facts", [
    ["Task", formatTask(model.task)],
    ["Classes", names.slice(0, CLASSES_NAMED).join(", ") + more],
    ["Bands", card.bands.join(", ")],
    ["Tile size", [size, scale].filter(Boolean).join(" ")],
    ["File", `${formatSize(card.size)}, sha256 ${card.sha256.slice(0, 12)}`],
    ["Runs on", provider],
  ]);
}
