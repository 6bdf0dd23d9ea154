// The cache of provider trials. A failure to run is never cached, since the user may fix its cause.
import { isRecord } from "../base/json.js";
import type { Hardware, TrialVerdict } from "../engine/providers.js";

type VerdictCache = NonNullable<Hardware["verdicts"]>;

const FORMAT = 1;
const OUTCOMES: TrialVerdict["outcome"][] = ["faster", "slower", "disagrees", "untried"];
/** Not every change of driver can be seen, and a GPU may have been busy during its trial. */
const TTL_MS = 7 * 24 * 3600 * 1000;

/** One that is damaged, old or of another format counts as none. */
function parseVerdict(text = ""): TrialVerdict | undefined {
  try {
    const stored: unknown = JSON.parse(text);
    if (!isRecord(stored) || stored.format !== FORMAT || typeof stored.reason !== "string") return undefined;
    const outcome = OUTCOMES.find((each) => each === stored.outcome);
    const fresh = Math.abs(Date.now() - Date.parse(String(stored.date))) < TTL_MS;
    return outcome && fresh ? { outcome, reason: stored.reason } : undefined;
  } catch {
    return undefined;
  }
}

export async function cacheVerdict(cache: VerdictCache, key: string, runTrial: () => Promise<TrialVerdict>) {
  const kept = parseVerdict(await cache.read(key));
  if (kept) return kept;
  const verdict = await runTrial();
  await cache.write(key, `${JSON.stringify({ format: FORMAT, ...verdict, date: new Date() })}\n`);
  return verdict;
}
