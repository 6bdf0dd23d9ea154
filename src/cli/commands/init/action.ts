import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { InferError } from "../../../errors.js";
import { isUrl } from "../../../io/href.js";
import { commit } from "../../../node/output/commit.js";
import { openDestination, outputError } from "../../../node/output/destination.js";
import { isStream, realPath, STDOUT, tryStat } from "../../../node/output/paths.js";
import { nodePlatform } from "../../../node/platform.js";
import type { Options } from "../../../options.js";
import { type ItemDestination, makeItem } from "../../../publish/init/make-item.js";
import type { ItemOverrides } from "../../../publish/init/request.js";
import { watchInterrupts } from "../../interrupt.js";
import { readTolerance, shellQuote } from "../../publishing.js";
import { openTerminal } from "../../terminal.js";

interface InitFlags extends Pick<ItemOverrides, "name" | "architecture" | "license" | "task" | "testStage"> {
  classNames?: string;
  bandNames?: string;
  dimOrder?: string;
  resize?: NonNullable<ItemOverrides["resize"]> | "none";
  testImage?: string[];
  testOutput?: string[];
  tolerance?: string;
  output?: string;
  force?: boolean;
  quiet?: boolean;
}

export async function initAction(model: string, options: Options, flags: InitFlags): Promise<void> {
  const { output = STDOUT } = flags;
  const overrides = readOverrides(flags);
  checkPath(output, flags.force);
  const terminal = openTerminal(flags.quiet);
  const hooks = { signal: watchInterrupts(), warn: terminal.warn, onDownload: terminal.onDownload };
  const made = await makeItem(nodePlatform, model, locateItem(output), { ...overrides, options }, hooks).finally(
    terminal.clear,
  );
  if (made.files.some((file) => !isUrl(file) && realPath(file) === realPath(output)))
    throw new InferError("option", `${output} is one of the model's own files.`, {
      hint: "Write the item to another.",
    });
  await writeItem(output, made.text);

  for (const line of made.plan) terminal.say(line);
  // A wrong guess gives wrong maps, so --quiet does not hide these.
  for (const guess of made.guesses) openTerminal().say(`guessed: ${guess}`);
  if (isStream(output)) return;
  terminal.say(`Wrote ${output}.${made.hasTest ? ` Test it with: mlm-infer test ${shellQuote(output)}` : ""}`);
}

function readOverrides(flags: InitFlags): ItemOverrides {
  const { name, architecture, license, testStage } = flags;
  return {
    name: name || undefined,
    architecture,
    license,
    testStage,
    ...readTasks(flags.task),
    classNames: splitNames(flags.classNames, "--class-names"),
    bandNames: splitNames(flags.bandNames, "--band-names"),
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
    throw new InferError("option", `--task is "${list}"; expected one task for an output.`, {
      hint: "Name the outputs, as in --task mask=semantic-segmentation,height=regression.",
    });
  }
  const task = outputTasks.get("");
  outputTasks.delete("");
  return { task, outputTasks };
}

function splitNames(list: string | undefined, flag: string): string[] | undefined {
  const names = list?.split(",").map((name) => name.trim());
  if (names?.includes("")) throw new InferError("option", `${flag} is "${list}"; expected names between commas.`);
  return names;
}

function checkPath(output: string, force = false): void {
  if (isStream(output)) return;
  const found = tryStat(output);
  if (found?.isDirectory())
    throw new InferError("option", `${output} is a folder; expected a file.`, {
      hint: "Name the item, as in -o item.json.",
    });
  if (found && !force)
    throw new InferError("option", `${output} exists already.`, { hint: "Add --force to replace it." });
  if (!tryStat(dirname(output))?.isDirectory())
    throw new InferError("option", `The folder of ${output} does not exist.`, { hint: "Create it first." });
}

/** On standard output, links are relative to the working folder. */
function locateItem(output: string): ItemDestination {
  const href = resolve(isStream(output) ? "item.json" : output);
  function linkTo(target: string): string {
    if (isUrl(target)) return target;
    const path = relative(dirname(href), target);
    // On Windows there is no relative path between drives.
    return isAbsolute(path) ? path : path.split(sep).join("/") || ".";
  }
  return { href, linkTo };
}

async function writeItem(output: string, text: string): Promise<void> {
  try {
    const destination = await openDestination(output, false);
    try {
      const file = await destination.create();
      await file.write(new TextEncoder().encode(text));
      await file.close();
      await commit([destination]);
    } finally {
      await destination.discard();
    }
  } catch (error) {
    throw outputError(output, error);
  }
}
