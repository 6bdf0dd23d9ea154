// Steps through the features from the least sure, to keep or reject each.
import { buffer, createEmpty, extendXY, getHeight, getWidth } from "ol/extent.js";
import type SimpleGeometry from "ol/geom/SimpleGeometry.js";
import { byId, onClick, setEnabled, setShown, setText } from "../dom.js";
import { formatCount } from "../format.js";
import { toOlFeature } from "../map/areas.js";
import { fitExtent, map, measureWrap } from "../map/map.js";
import { judge, onSelect, select } from "./inspector.js";
import { type FoundFeature, getResults, getScore, isShown, type PageResults } from "./store.js";

/** A feature is shown with this many times its size around it, and never closer than this many pixels of imagery. */
const SURROUNDINGS = 1;
const LEAST_PIXELS = 48;

/** Fixed when the review begins, so that a verdict moves nothing. Empty when there is none. */
let queue: FoundFeature[] = [];
let position = 0;

function zoomTo({ feature }: FoundFeature, { preview }: PageResults): void {
  const flat = (toOlFeature(feature).getGeometry() as SimpleGeometry | undefined)?.getFlatCoordinates?.() ?? [];
  const [middle] = map.getView().getCenter() ?? [0];
  const extent = createEmpty();
  // The parts of one that is cut at 180° come together again.
  for (let i = 0; i < flat.length; i += 2) extendXY(extent, flat[i] - measureWrap(flat[i], middle), flat[i + 1]);
  const margin = Math.max(
    SURROUNDINGS * Math.max(getWidth(extent), getHeight(extent)),
    LEAST_PIXELS * preview.finestGsd,
  );
  if (flat.length > 0) fitExtent(buffer(extent, margin));
}

function goTo(next: number, step = 1): void {
  const results = getResults();
  if (!results) return;
  let at = next;
  // The filters may have changed since.
  while (queue[at] && !isShown(queue[at], results)) at += step;
  if (at < 0) return;
  if (at >= queue.length) {
    select();
    byId("download").focus();
    return;
  }
  position = at;
  select(queue[at]);
  zoomTo(queue[at], results);
}

function decide(verdict: FoundFeature["verdict"]): void {
  judge(queue[position], verdict);
  goTo(position + 1);
}

/** It goes on from the first that has no verdict yet. */
function begin(): void {
  const results = getResults();
  if (!results) return;
  queue = results.found
    .filter((found) => isShown(found, results))
    .sort((a, b) => getScore(a, results) - getScore(b, results));
  goTo(
    Math.max(
      0,
      queue.findIndex(({ verdict }) => !verdict),
    ),
  );
  byId("review-keep").focus({ preventScroll: true });
  byId("map").scrollIntoView({ block: "start" });
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => goTo(position - 1, -1),
  ArrowRight: () => goTo(position + 1),
  k: () => decide("kept"),
  r: () => decide("rejected"),
};

export function startReview(): void {
  onSelect((found) => {
    if (found !== queue[position] || !found) queue = [];
    const isReviewing = queue.length > 0;
    setText(
      "inspector-title",
      isReviewing ? `${formatCount(position + 1)} of ${formatCount(queue.length)}` : "Feature",
    );
    setShown("reviewing", isReviewing, "map");
    byId("reject").hidden = isReviewing;
    setEnabled("review-back", position > 0);
  });
  onClick("review", begin);
  onClick("review-back", KEYS.ArrowLeft);
  onClick("review-keep", KEYS.k);
  onClick("review-reject", KEYS.r);
  // The letters work after the map has been moved or a filter changed. There, the arrows have their own meaning.
  byId("map").parentElement?.addEventListener("keydown", (event) => {
    const isLetter = event.key.length === 1;
    const action = KEYS[isLetter ? event.key.toLowerCase() : event.key];
    if (!action || queue.length === 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!isLetter && !byId("reviewing").contains(event.target as Node)) return;
    event.preventDefault();
    // A key that is held down would judge features unseen.
    if (!(isLetter && event.repeat)) action();
  });
}
