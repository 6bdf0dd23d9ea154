// The cache of provider trials. A failure to run is never cached, since the user may fix its cause.
import { isRecord } from "../base/json.js";
import type { Hardware, Verdict } from "../engine/providers.js";

const FORMAT = 1;
const OUTCOMES: Verdict["outcome"][] = ["faster", "slower", "disagrees", "untried"];
/** Not every change of driver can be seen, and a GPU may have been busy during its trial. */
const KEPT_MS = 7 * 24 * 3600 * 1000;

/** One that is damaged, old or of another format counts as none. */
function parseVerdict(text = ""): Verdict | undefined {
  try {
    const stored: unknown = JSON.parse(text);
    if (!isRecord(stored) || stored.format !== FORMAT || typeof stored.reason !== "string") return undefined;
    const outcome = OUTCOMES.find((each) => each === stored.outcome);
    const fresh = Math.abs(Date.now() - Date.parse(String(stored.date))) < KEPT_MS;
    return outcome && fresh ? { outcome, reason: stored.reason } : undefined;
  } catch {
    return undefined;
  }
}

export async function rememberVerdict(
  cache: NonNullable<Hardware["verdicts"]>,
  key: string,
  judge: () => Promise<Verdict>,
): Promise<Verdict> {
  const kept = parseVerdict(await cache.read(key));
  if (kept) return kept;
  const verdict = await judge();
  await cache.write(key, `${JSON.stringify({ format: FORMAT, ...verdict, date: new Date() })}\n`);
  return verdict;
}
