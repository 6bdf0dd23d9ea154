// Folders of format 1 were written by a version with faults that spoil some runs' blocks. Only those runs are refused.

import { InferError } from "../../errors.js";
import { listSceneInputs } from "../../imagery/layers.js";
import { baseName } from "../../io/href.js";
import { tryStat } from "../../node/output/paths.js";
import type { Block } from "../../plan/plan.js";
import { NAN_WARNING } from "../../run/check-outputs.js";
import type { Run } from "../../run/run.js";
import { unpackBlock } from "../block-provider.js";
import type { ResumeFolder } from "../manifest.js";
import type { Fingerprint } from "../stored.js";
import { findPixelFault } from "./pixel-faults.js";
import { isLastOf, listPlanFaults } from "./plan-faults.js";

function refuse(folder: ResumeFolder, lines: string[]): never {
  throw new InferError("option", lines.join("\n  "), {
    hint: `Delete ${folder.path} to start again. CHANGELOG.md says what was corrected.`,
  });
}

/** The intact blocks that the earlier version wrote. A later version's have statistics. */
async function* listOldBlocks({ blocks, runId, read }: ResumeFolder): AsyncGenerator<Block> {
  for (const [block, ranges] of blocks.entries()) {
    const result = await read(block)
      .then((bytes) => unpackBlock({ runId, block }, bytes))
      .catch(() => undefined);
    if (result && !result.statistics) yield ranges;
  }
}

/** Format 1 did not record the masks of scenes that overlap, so their times are all that can tell. */
function checkMasks(folder: ResumeFolder, { plan, warn }: Run): void {
  const inputs = plan.scenes.flatMap(({ scene }) => listSceneInputs(scene));
  const masks = inputs.filter(({ isFileMask, version }) => isFileMask && version);
  const changed = masks.find(({ href }) => (tryStat(href)?.mtimeMs ?? 0) > folder.startedAt);
  if (changed) refuse(folder, [`${folder.path} holds blocks from before the mask ${baseName(changed.href)} changed.`]);
  if (masks.length > 0)
    warn(`${folder.path} does not record the files of --mask. If one was replaced since, delete it and start again.`);
}

/** Old blocks hold no warnings. One is computed again, which shows what is wrong with every tile, as NaN often is. */
async function findNaN(folder: ResumeFolder, run: Run): Promise<string | undefined> {
  for await (const block of listOldBlocks(folder)) {
    const { warnings = [] } = await run.compute(folder.blocks.indexOf(block));
    if (warnings.includes(NAN_WARNING)) return "took NaN from the model for scores";
    for (const warning of warnings) run.warn(warning);
    break;
  }
  return undefined;
}

/** The recorded fingerprint, as it would be had every --exclude counted: they are applied after stitching. */
export function upgradeFingerprint(before: Fingerprint, now: Fingerprint): Fingerprint {
  const flag = "--exclude";
  if (!isLastOf(before.options[flag], now.options[flag])) return before;
  return { ...before, options: { ...before.options, [flag]: now.options[flag] } };
}

/** Refuses a folder whose fingerprint differs, if a bug fix can explain it. */
export function explainChange(folder: ResumeFolder, before: Fingerprint, now: Fingerprint, run: Run): void {
  const faults = listPlanFaults(before, now, run);
  if (faults.length === 0) return;
  const found = `${folder.path} was written by an earlier mlm-infer, and this run would give other blocks.`;
  refuse(folder, [`${found} Unless you changed something, that is because the earlier one:`, ...faults]);
}

/** Refuses a folder that has this run's fingerprint, and wrong blocks all the same. */
export async function checkBlocks(folder: ResumeFolder, run: Run): Promise<void> {
  checkMasks(folder, run);
  let fault: string | undefined;
  try {
    fault = (await findPixelFault(run, listOldBlocks(folder))) ?? (await findNaN(folder, run));
  } catch (error) {
    // Finished blocks need no imagery, and the others will say what is wrong with it.
    if (!(error instanceof InferError && ["imagery", "network"].includes(error.code))) throw error;
    run.warn(
      `${folder.path} was written by an earlier mlm-infer, and cannot be checked for that version's faults, as its imagery cannot be read. To be sure, delete it and start again.`,
    );
  }
  if (fault) refuse(folder, [`${folder.path} holds wrong blocks: the earlier mlm-infer that wrote them ${fault}.`]);
}
