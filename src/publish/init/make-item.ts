/** Makes an MLM 1.6 item of an ONNX file, an item of any dialect, or a bioimage.io description. */
import { InferError } from "../../errors.js";
import { baseName, maskTokens } from "../../io/href.js";
import type { LoadContext } from "../../model/inspect.js";
import { locateProblem, toFirstError } from "../../model/report.js";
import type { Options } from "../../options.js";
import { type Blobs, bindIo, type Platform, type RunHooks, type UserInput } from "../../run/platform.js";
import { toModelRequest } from "../../run/runner.js";
import { readNpy } from "../npy.js";
import { loadTest, TEST_ROLES } from "../test-assets.js";
import { type LinkTo, writeAssets, writeLinks } from "./assets.js";
import { addConfig } from "./config/apply.js";
import { dryRunItem } from "./dry-run.js";
import { type InitContext, readFacts } from "./facts.js";
import { writeHyperparameters } from "./hyperparameters.js";
import { writeInputs } from "./inputs.js";
import { writeOutputs } from "./outputs.js";
import { probeGraph } from "./probe.js";
import { writeProperties } from "./properties.js";
import { dropUndefined, type InitRequest, type ItemOverrides } from "./request.js";

/** Where the item will be written. */
export interface ItemDestination {
  href: string;
  linkTo: LinkTo;
}

export interface MadeItem {
  /** As JSON, without secrets. */
  text: string;
  /** What nothing stated, each with the flag that states it. */
  guesses: string[];
  /** What was taken from each file beside the model. */
  citations: string[];
  /** What a run of it does, in plain words. Empty when it cannot run. */
  plan: string[];
  /** The files that it points to, which it must not be written over. */
  files: string[];
  hasTest: boolean;
}

const EXTENSIONS = {
  mlm: "https://stac-extensions.github.io/mlm/v1.6.0/schema.json",
  file: "https://stac-extensions.github.io/file/v2.1.0/schema.json",
  eo: "https://stac-extensions.github.io/eo/v2.0.0/schema.json",
  // The version that MLM refers to. Later ones forbid spaces in a class's name.
  classification: "https://stac-extensions.github.io/classification/v1.1.0/schema.json",
};
const REPLACED_EXTENSIONS = /mlm(-extension)?\/|dlm-extension|dl-model|ml-model|\/(file|classification)\/v/;

export async function makeItem(
  platform: Platform,
  source: UserInput,
  destination: ItemDestination,
  given: ItemOverrides & { options?: Options },
  hooks: RunHooks = {},
): Promise<MadeItem> {
  const blobs: Blobs = {};
  const [href, options, reading] = toModelRequest(platform, source, given.options ?? {}, hooks, blobs);
  const [testImages, testOutputs] = [given.testImages, given.testOutputs].map((paths) => paths?.map(platform.locate));
  const named = [href, options.model, ...(testImages ?? []), ...(testOutputs ?? [])].filter(
    (each) => typeof each === "string",
  );
  const context = { ...reading, io: bindIo(platform, options, named, hooks, blobs) };

  const guesses = new Set<string>();
  const warnings = new Set<string>();
  const cited = new Map<string, Set<string>>();
  const request: InitRequest = {
    overrides: { ...given, testImages, testOutputs },
    options,
    guess: (what, flag) => guesses.add(`${what} (${flag})`),
    cite({ value, file }, what) {
      cited.set(file, (cited.get(file) ?? new Set<string>()).add(what));
      return value;
    },
    warn: (message) => warnings.add(message),
  };
  const files = new Set<string>();
  const linkTo: LinkTo = (target) => {
    files.add(target);
    return destination.linkTo(target);
  };

  const init = await addConfig(await readFacts(href, context, request), context);
  const item = { ...(await writeItem(platform, init, linkTo, context)), links: writeLinks(init, destination.linkTo) };
  const written = JSON.stringify(item, null, 2);
  const text = `${maskTokens(written)}\n`;
  if (maskTokens(written) !== written)
    request.warn("A link held a token, which is left out of the item. Give it a public link.");

  const hasTest = Object.values(TEST_ROLES).every((role) => written.includes(`"${role}"`));
  const trial = { ...context, base: destination.href, warn: request.warn };
  if (hasTest)
    for (const { bytes, name } of (await loadTest(item, destination.href, trial)).outputs) readNpy(bytes, name);
  const plan = await dryRunItem(platform, JSON.parse(written), trial, init).catch((error) => {
    // An old item is worth bringing up to date even if it cannot run here. A new one that cannot is a mistake.
    if (init.kind !== "item" || !(error instanceof InferError) || !/^(item|model|option)$/.test(error.code))
      throw error;
    request.warn(`The item cannot run as it stands. ${error.message} ${error.hint ?? ""}`.trim());
    return [];
  });
  for (const warning of warnings) context.warn(warning);
  const citations = [...cited].map(([file, facts]) => `from ${file}: ${[...facts].join("; ")}`).sort();
  return { text, guesses: [...guesses], citations, plan, files: [...files], hasTest };
}

async function writeItem(platform: Platform, init: InitContext, linkTo: LinkTo, context: LoadContext) {
  const { root, properties, description, report } = init;
  const inputs = writeInputs(init);
  // Any other source describes its outputs, and must go on giving the same result.
  const probe = init.kind === "onnx" ? await probeGraph(platform, inputs, context, init) : undefined;
  const outputs = writeOutputs({ ...init, probe }, inputs.axes);
  if (report.errors > 0) throw toFirstError(report.problems, baseName(init.base));
  for (const problem of report.problems) init.warn(locateProblem(problem));

  const outputBands = outputs.entries.flatMap(({ bands }) => (Array.isArray(bands) ? bands : []));
  const others = init.extensions.filter((url) => !REPLACED_EXTENSIONS.test(url));
  if (init.overrides.wavelengths && !others.some((url) => url.includes("/eo/"))) others.push(EXTENSIONS.eo);
  const classified = outputs.entries.some((entry) => entry["classification:classes"]);
  const kept =
    properties === root ? [] : root.entries().filter(([key]) => !/^(\$schema|properties|assets|links)$/.test(key));
  const leading = {
    type: "Feature",
    stac_version: "1.1.0",
    stac_extensions: [
      ...new Set([EXTENSIONS.mlm, EXTENSIONS.file, ...(classified ? [EXTENSIONS.classification] : []), ...others]),
    ],
    id: init.overrides.name ?? description.id,
    geometry: root.get("geometry").value ?? null,
  };
  return {
    // Twice, so that these come first and still replace the old ones.
    ...leading,
    ...Object.fromEntries(kept.map(([key, { value }]) => [key, value])),
    ...leading,
    properties: dropUndefined({
      ...writeProperties(init, inputs.bandNames, outputBands),
      "mlm:tasks": outputs.tasks,
      "mlm:input": inputs.entries,
      "mlm:output": outputs.entries,
      "mlm:hyperparameters": writeHyperparameters(init, { ...inputs.settings, ...outputs.settings }),
    }),
    assets: await writeAssets(init, outputs.tensors, linkTo, context),
  };
}
