// How each class looks.

import { Circle, Fill, Stroke, Style } from "ol/style.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { formatColour, getClassColour, type Rgb } from "../../output/colours.js";
import { type FoundFeature, getClassKey, NO_CLASS, type PageResults } from "./store.js";

export interface ClassLook {
  key: number;
  name: string;
  /** As CSS. */
  colour: string;
  style: Style[];
}

/** Of 255. Anything darker is lost in shadows, and on the page itself. */
const DARK_LUMA = 80;

const getLooks = memoizeWeakly((_results: PageResults) => new Map<number, ClassLook>());

function createStyle(rgb: Rgb): Style[] {
  const color = `#${formatColour(rgb)}`;
  const isDark = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2] < DARK_LUMA;
  const dot = new Circle({
    radius: 5,
    fill: new Fill({ color }),
    stroke: new Stroke({ color: isDark ? "#fff" : "#000" }),
  });
  const own = new Style({
    fill: new Fill({ color: `${color}38` }),
    stroke: new Stroke({ color, width: 2 }),
    image: dot,
  });
  return isDark ? [new Style({ stroke: new Stroke({ color: "#fff", width: 4.5 }) }), own] : [own];
}

function nameUnclassed({ preview }: PageResults): string {
  if (!preview.given) return "cell";
  return preview.columns.includes("class") ? "no answer" : "feature";
}

export function getLook(found: FoundFeature, results: PageResults): ClassLook {
  const known = getLooks(results);
  const key = getClassKey(found);
  let look = known.get(key);
  if (!look) {
    const name = key === NO_CLASS ? nameUnclassed(results) : String(found.feature.properties.class);
    const listed = results.preview.classes.find(({ value }) => value === key);
    const unclassed = { value: 0, colour: name === "no answer" ? "9aa6b5" : undefined };
    const rgb = getClassColour({ ...(key === NO_CLASS ? unclassed : { ...listed, value: key }), name });
    look = { key, name, colour: `#${formatColour(rgb)}`, style: createStyle(rgb) };
    known.set(key, look);
  }
  return look;
}
