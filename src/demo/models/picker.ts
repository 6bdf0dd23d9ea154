// The dialog in which a model is chosen. Nothing is asked of a model's host until its button is pressed.
import { formatSize } from "../../base/format.js";
import { ignore } from "../../base/ignore.js";
import { getMessage } from "../../errors.js";
import { byId, element, onSubmit, setOptionalText } from "../dom.js";
import { formatTask, splitLead } from "../format.js";
import { askSize, BUNDLED, type ListedModel, listNamedModels, listServedModels, type ServedList } from "./catalog.js";

const REFUSALS = {
  token: "This service needs its token to list its models.",
  withheld: "This service runs its models only itself, and does not hand them to a page.",
  failed: "The service did not list its models.",
};

const dialog = byId<HTMLDialogElement>("picker");
let token: string | undefined;
let served = listServedModels();

/** The first that is served, or else the bundled one. */
export const findDefaultModel = async (): Promise<ListedModel> => (await served).models[0] ?? BUNDLED;

/** Its first sentence, which unfolds to the rest. */
function describe(description?: string): HTMLElement {
  const [first, rest] = splitLead(description);
  if (!rest) return element("p", { className: "faint", textContent: first });
  const parts = [element("summary", { textContent: first }), element("p", { textContent: rest })];
  return element("details", { className: "faint" }, ...parts);
}

function listFacts({ task, resolution, size, license }: ListedModel, noSize: string): string {
  const facts = [
    formatTask(task),
    resolution && `Resolution: ${resolution}`,
    `Size: ${size ? formatSize(size) : noSize}`,
    `Licence: ${license ?? "not stated"}`,
  ];
  return facts.filter(Boolean).join(" · ");
}

function createRow(model: ListedModel, choose: (model: ListedModel) => void): HTMLElement {
  const { name, description, notice, host, weights, isServed } = model;
  const facts = element("p", { textContent: listFacts(model, "not stated"), ariaLive: "polite" });
  const button = element("button", { type: "button" });
  function offer(action: string, onclick: () => unknown): void {
    Object.assign(button, { textContent: action, ariaLabel: `${action}: ${name}`, onclick });
  }
  function offerModel(): void {
    offer(host ? `Download from ${host}` : "Use", () => {
      dialog.close();
      choose(model);
    });
  }
  // Nobody on a metered connection should start a download of unknown size.
  async function showSize(links: string[]): Promise<void> {
    offer(`Asking ${host}…`, ignore);
    facts.textContent = listFacts({ ...model, size: await askSize(links) }, `${host} did not say`);
    offerModel();
  }
  if (weights) offer(`Ask ${host} for its size`, () => showSize(weights));
  else offerModel();
  const badge = element("span", { className: "badge", textContent: isServed ? "Served" : "Bundled", hidden: !!host });
  return element(
    "li",
    {},
    element("h3", {}, element("span", { textContent: name }), badge),
    facts,
    describe(description),
    element("p", { className: "terms", textContent: notice, hidden: !notice }),
    button,
  );
}

function showRefusal({ refusal }: ServedList, failure?: string): void {
  const reason = refusal === "token" && token ? "The service refused that token." : refusal && REFUSALS[refusal];
  setOptionalText("picker-notice", [reason, failure].filter(Boolean).join(" "));
  byId("token-form").hidden = refusal !== "token";
  setOptionalText("service-notice", refusal === "token" ? `${REFUSALS.token} Give it under Change.` : "");
}

export function startPicker(choose: (model: ListedModel) => void): void {
  async function fill(): Promise<void> {
    let failure: string | undefined;
    const named = listNamedModels().catch((error) => {
      failure = getMessage(error);
      return [BUNDLED];
    });
    const list = await served;
    byId("models").replaceChildren(...[...list.models, ...(await named)].map((model) => createRow(model, choose)));
    showRefusal(list, failure);
  }

  byId("change-model").onclick = async () => {
    dialog.showModal();
    if ((await served).refusal === "failed") served = listServedModels(token);
    await fill();
  };
  byId("picker-close").onclick = () => dialog.close();
  onSubmit("token-form", async () => {
    token = byId<HTMLInputElement>("token").value.trim();
    served = listServedModels(token);
    await fill();
    if (byId("token-form").hidden) byId("models").querySelector("button")?.focus();
  });
  void served.then(showRefusal);
}
