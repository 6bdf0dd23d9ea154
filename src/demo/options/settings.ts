// The options in force: those of the controls and of the flags field, each also shown beside Run.
import { formatFlag, formatHelp, OPTIONS, type Options, onOff, parseOptions } from "../../options.js";
import { byId, element, onSubmit, setFacts } from "../dom.js";
import { clearWarnings, showWarning } from "../notices.js";
import {
  CONTROL_LABELS,
  CONTROL_NAMES,
  type ControlName,
  getControlValues,
  hasControl,
  setControl,
  startControls,
} from "./controls.js";
import { FLAGS, parseFlags, splitFlags, type TypedFlag } from "./flags.js";

interface ActiveSetting {
  label: string;
  /** Whether it describes one particular imagery, such as its bands or its CRS. */
  isOfImagery: boolean;
  remove(): void;
}

const UNITS: Partial<Record<ControlName, string>> = { resolution: " m", minArea: " m²" };

const field = byId<HTMLInputElement>("flags");
let onChange = () => {};

function keepFlags(isKept: (flag: TypedFlag) => boolean): void {
  const flags = splitFlags(field.value);
  if (flags.every(isKept)) return;
  field.value = flags.flatMap((flag) => (isKept(flag) ? flag.typed : [])).join(" ");
}

function labelControl(name: ControlName, value: string): string {
  if (name === "regularize") return `${CONTROL_LABELS[name]}${onOff.read(value) === false ? " off" : ""}`;
  return `${CONTROL_LABELS[name]} ${value}${/\d$/.test(value) ? (UNITS[name] ?? "") : ""}`;
}

function listFlagSettings(): ActiveSetting[] {
  try {
    return splitFlags(field.value).map(({ name, option, typed }) => ({
      label: name === "header" ? "--header" : typed,
      isOfImagery: option.stage === "read",
      remove: () => keepFlags((flag) => flag.typed !== typed),
    }));
  } catch {
    const remove = () => {
      field.value = "";
    };
    return [{ label: "Mistyped flags", isOfImagery: false, remove }];
  }
}

function listSettings(): ActiveSetting[] {
  const values = getControlValues();
  const controls = CONTROL_NAMES.filter((name) => values[name]).map((name) => ({
    label: labelControl(name, values[name]),
    isOfImagery: OPTIONS[name].stage === "read",
    remove: () => setControl(name, ""),
  }));
  return [...controls, ...listFlagSettings()];
}

export function showSettings(): void {
  const list = byId("in-force");
  const settings = listSettings();
  const key = JSON.stringify(settings.map(({ label }) => label));
  if (list.dataset.key === key) return;
  const chips = settings.map(({ label, remove }) => {
    const chip = element(
      "button",
      { type: "button", title: "Remove", ariaLabel: `Remove ${label}` },
      element("span", { textContent: label }),
    );
    chip.onclick = () => {
      byId("run").focus();
      remove();
      onChange();
    };
    return element("li", {}, chip);
  });
  list.dataset.key = key;
  list.replaceChildren(...chips);
}

/** Clears the settings that describe the imagery, and returns their names. */
export function clearImagerySettings(): string[] {
  const cleared = listSettings().filter(({ isOfImagery }) => isOfImagery);
  for (const { remove } of cleared) remove();
  return cleared.map(({ label }) => label);
}

/** Those that describe the imagery, as one text, which changes when they do. */
export const describeImagerySettings = (): string =>
  listSettings()
    .flatMap(({ label, isOfImagery }) => (isOfImagery ? label : []))
    .join();

/** All that is typed, applied or not. A flag that has a control moves to it, so that the two cannot disagree. */
export function readSettings(): Options {
  clearWarnings("settings");
  const flags = parseFlags(field.value, (message) => showWarning("settings", message));
  for (const { name, value } of splitFlags(field.value)) if (hasControl(name)) setControl(name, value);
  keepFlags(({ name }) => !hasControl(name));
  showSettings();
  // Much of the world writes 0,3. But 1,000 may be a thousand, and is refused.
  const typed = Object.entries(getControlValues()).flatMap(([name, value]) =>
    value ? [[name, name === "bands" ? value : value.replace(/^(0|\d+(?=,\d\d?$)),/, "$1.")]] : [],
  );
  const controls = parseOptions(Object.fromEntries(typed), "owner", (name) => CONTROL_LABELS[name as ControlName]);
  return { ...flags, ...controls, provider: byId<HTMLSelectElement>("provider").value as Options["provider"] };
}

export function startSettings(changed: () => void): void {
  onChange = changed;
  startControls(changed);
  onSubmit("flags-form", changed);
  field.onchange = changed;
  byId("provider").onchange = changed;
  const help = FLAGS.filter(([name]) => !hasControl(name)).map(
    ([name, option]) => [`${formatFlag(name, option)} ${option.value ?? ""}`, formatHelp(option)] as const,
  );
  setFacts("flag-help", help);
}
