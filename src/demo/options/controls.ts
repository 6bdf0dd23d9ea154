// The settings that have controls of their own. Each holds its option as a flag would give it, or "" if it is not set.
import { onOff } from "../../options.js";
import type { RunPreview } from "../../web/backend.js";
import { byId, element } from "../dom.js";

export const CONTROL_LABELS = {
  bands: "Bands",
  resolution: "Resolution",
  threshold: "Confidence threshold",
  minArea: "Minimum area",
  regularize: "Square corners",
};
export type ControlName = keyof typeof CONTROL_LABELS;
export const CONTROL_NAMES = Object.keys(CONTROL_LABELS) as ControlName[];

export const hasControl = (name: string): name is ControlName => Object.hasOwn(CONTROL_LABELS, name);

/** What the controls need to know of the model and the imagery. */
export interface ControlContext {
  modelBands: string[];
  imageryBands: string[];
  /** What is in effect. Undefined until a run has been planned. */
  settings?: RunPreview["settings"];
}

const NUMBERS = ["resolution", "threshold", "minArea"] as const;

const values: Record<ControlName, string> = { bands: "", resolution: "", threshold: "", minArea: "", regularize: "" };
let context: ControlContext = { modelBands: [], imageryBands: [] };
/** The bands that the selects were made for. They are kept while those stay, and so is the focus. */
let bandsKey = "";

const getInput = (id: string) => byId<HTMLInputElement>(id);
const listSelects = () => [...byId("band-selects").querySelectorAll("select")];

export const getControlValues = (): Readonly<typeof values> => values;

export function setControl(name: ControlName, value: string): void {
  values[name] = value;
  render();
}

/** The number of the band that each of the model's gets when none is chosen, as far as that is known. */
function listAutomaticBands(): number[] {
  return values.bands ? [] : (context.settings?.bands ?? []).map(Number);
}

function renderBands(): void {
  const { modelBands, imageryBands } = context;
  const nameBand = (number: number) => {
    const name = imageryBands[number - 1] ?? "";
    return /^(band )?\d*$/i.test(name) ? `Band ${number}` : `${number}: ${name}`;
  };
  const key = JSON.stringify([modelBands, imageryBands]);
  if (key !== bandsKey) {
    const createSelect = (band: string) => {
      const choices = imageryBands.map((_, i) =>
        element("option", { value: `${i + 1}`, textContent: nameBand(i + 1) }),
      );
      const select = element("select", { ariaLabel: `Band for ${band}` }, element("option", { value: "" }), ...choices);
      return element("label", { className: "setting" }, element("span", { textContent: band }), select);
    };
    byId("band-selects").replaceChildren(...(imageryBands.length > 0 ? modelBands.map(createSelect) : []));
    bandsKey = key;
  }
  const [chosen, automatic] = [values.bands.split(/[\s,]+/), listAutomaticBands()];
  for (const [i, select] of listSelects().entries()) {
    select.options[0].textContent = automatic[i] ? `Auto (${nameBand(automatic[i])})` : "Auto";
    select.selectedIndex = Number(chosen[i]) <= imageryBands.length ? Number(chosen[i]) : 0;
  }
  byId("bands-hint").hidden = listSelects().length > 0;
}

function render(): void {
  const { settings } = context;
  const isNative = values.resolution.toLowerCase() === "native";
  for (const name of NUMBERS) {
    const [input, text] = [getInput(name), name === "resolution" && isNative ? "" : values[name]];
    if (input.value.trim() !== text) input.value = text;
    const usual = values[name] ? undefined : settings?.[name];
    input.placeholder = usual === undefined ? "Auto" : String(Number(usual.toPrecision(3)));
  }
  if (isNative) getInput("resolution").placeholder = "Native";
  getInput("native").checked = isNative;
  getInput("regularize").checked = values.regularize ? onOff.read(values.regularize) !== false : !!settings?.regularize;
  // One that means nothing for this model is put away, unless it is set.
  for (const name of ["threshold", "minArea", "regularize"] as const)
    byId(`${name}-control`).hidden = !values[name] && settings !== undefined && !(name in settings);
  renderBands();
}

export function describeControls(known: ControlContext): void {
  context = known;
  render();
}

/** To choose one band fixes the others as they are, and to return one to Auto frees them all. */
function readBands(changed: HTMLSelectElement): string {
  const automatic = listAutomaticBands();
  const count = context.imageryBands.length;
  return (
    changed.value &&
    listSelects()
      .map(({ value }, i) => value || automatic[i] || Math.min(i + 1, count))
      .join()
  );
}

export function startControls(onChange: () => void): void {
  function change(name: ControlName, value: string): void {
    setControl(name, value);
    onChange();
  }
  for (const name of NUMBERS) {
    const input = getInput(name);
    // Run takes what is typed, even if the field was never left.
    input.oninput = () => {
      values[name] = input.value.trim();
    };
    input.onchange = () => change(name, input.value.trim());
  }
  getInput("native").onchange = () => change("resolution", getInput("native").checked ? "native" : "");
  getInput("regularize").onchange = () => {
    // Undoing a choice leaves it to the model again.
    change("regularize", values.regularize ? "" : String(getInput("regularize").checked));
  };
  byId("band-selects").onchange = ({ target }) => change("bands", readBands(target as HTMLSelectElement));
  render();
}
