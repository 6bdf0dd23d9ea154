import { shellQuote } from "../../../base/format.js";
import { parseNumber, toMicrometres } from "../../../base/numbers.js";
import { refuse } from "../../../errors.js";
import { saveText } from "../../../node/output/commit.js";
import { locateItem } from "../../../node/output/links.js";
import { isStream, STDOUT, tryStat } from "../../../node/output/paths.js";
import { checkPaths } from "../../../node/output/request.js";
import { nodePlatform } from "../../../node/platform.js";
import { splitNumbers } from "../../../options.js";
import { makeItem } from "../../../publish/init/make-item.js";
import type { ItemOverrides } from "../../../publish/init/request.js";
import { readOptions, readTolerance, refuseValue } from "../../flags.js";
import { watchInterrupts } from "../../interrupt.js";
import { openTerminal } from "../../terminal.js";

interface InitFlags
  extends Pick<ItemOverrides, "name" | "architecture" | "license" | "task" | "testStage" | "ignoreConfig"> {
  classNames?: string;
  bandNames?: string;
  wavelengths?: string;
  dimOrder?: string;
  resize?: NonNullable<ItemOverrides["resize"]> | "none";
  tileScaling?: string;
  testImage?: string[];
  testOutput?: string[];
  tolerance?: string;
  output?: string;
  force?: boolean;
  quiet?: boolean;
}

export async function initAction(model: string, flags: InitFlags): Promise<void> {
  const { output = STDOUT } = flags;
  const request = { options: readOptions(flags), ...readOverrides(flags) };
  checkPaths([output], []);
  if (tryStat(output) && !isStream(output) && !flags.force)
    refuse(`${output} exists already.`, "Add --force to replace it.");
  const terminal = openTerminal(flags.quiet);
  const hooks = { signal: watchInterrupts(), warn: terminal.warn, onDownload: terminal.onDownload };
  const made = await makeItem(nodePlatform, model, locateItem(output), request, hooks).finally(terminal.clear);
  checkPaths([output], made.files);
  await saveText(output, made.text);

  for (const line of [...made.citations, ...made.plan]) terminal.say(line);
  // A wrong guess gives wrong maps, so --quiet does not hide these.
  for (const guess of made.guesses) openTerminal().say(`guessed: ${guess}`);
  if (isStream(output)) return;
  terminal.say(`Wrote ${output}.${made.hasTest ? ` Test it with: mlm-infer test ${shellQuote(output)}` : ""}`);
}

function readOverrides(flags: InitFlags): ItemOverrides {
  const { name, architecture, license, testStage, ignoreConfig } = flags;
  return {
    name: name || undefined,
    architecture,
    license,
    testStage,
    ignoreConfig,
    tileScaling: readTileScaling(flags.tileScaling),
    ...readTasks(flags.task),
    classNames: splitNames(flags.classNames, "--class-names"),
    bandNames: splitNames(flags.bandNames, "--band-names"),
    wavelengths: readWavelengths(flags.wavelengths),
    dimOrder: splitNames(flags.dimOrder, "--dim-order"),
    resize: flags.resize === "none" ? null : flags.resize,
    testImages: flags.testImage,
    testOutputs: flags.testOutput,
    tolerance: readTolerance(flags.tolerance),
  };
}

/** The result's task, and OUTPUT=TASK for any output. */
function readTasks(list: string | undefined): Pick<ItemOverrides, "task" | "outputTasks"> {
  const entries = (splitNames(list || undefined, "--task") ?? []).map((entry) => {
    const [task, output] = entry.split(/\s*=\s*/).reverse();
    return [output ?? "", task.toLowerCase().replace(/[ _]/g, "-")] as const;
  });
  const outputTasks = new Map(entries);
  if (outputTasks.size < entries.length) {
    const hint = "Name the outputs, as in --task mask=semantic-segmentation,height=regression.";
    refuse(`--task is "${list}"; expected one task for an output.`, hint);
  }
  const task = outputTasks.get("");
  outputTasks.delete("");
  return { task, outputTasks };
}

const parseNumbers = (list: string) => splitNumbers(list).map(parseNumber);

function readWavelengths(list: string | undefined): number[] | undefined {
  const centres = list === undefined ? undefined : parseNumbers(list).map((centre) => toMicrometres(centre) ?? centre);
  const fits = centres?.every((centre) => centre > 0 && centre < Infinity) ?? true;
  return fits ? centres : refuseValue("--wavelengths", `${list}`, "micrometres between commas, such as 0.49,0.56");
}

function readTileScaling(text: string | undefined): ItemOverrides["tileScaling"] {
  if (text === undefined) return undefined;
  if (text.toLowerCase() === "standardize") return "standardize";
  const [low, high, ...more] = parseNumbers(text);
  if (low >= 0 && low < high && high <= 100 && more.length === 0) return [low, high];
  return refuseValue("--tile-scaling", text, "standardize, or a low and a high percentile such as 2,98");
}

function splitNames(list: string | undefined, flag: string): string[] | undefined {
  const names = list?.split(",").map((name) => name.trim());
  return names?.includes("") ? refuseValue(flag, `${list}`, "names between commas") : names;
}
