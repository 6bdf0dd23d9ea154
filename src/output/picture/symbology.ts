// Which colour each feature gets, and what the legend says of it.
import type { Feature } from "../../vector/feature.js";
import { ClassCounter } from "../class-counter.js";
import { fromHex, getClassColour, type Rgb } from "../colours.js";
import { getProperty } from "../columns.js";
import type { ResultSchema } from "../results.js";
import type { LegendKey } from "./legend.js";

export interface Symbology {
  /** Counts a feature for the legend, and gives its colour. */
  add(feature: Feature): Rgb;
  describe(): LegendKey;
}

const UNCLASSED = getClassColour({ value: 1, name: "features" });
const GREY: Rgb = [190, 196, 205];

function byCategory({ column, categories }: NonNullable<ResultSchema["symbology"]>): Symbology {
  const entries = categories.map(({ name, colour }) => ({ name, colour: fromHex(colour), count: 0 }));
  const byValue = new Map<unknown, (typeof entries)[number]>(categories.map(({ value }, i) => [value, entries[i]]));
  const other = { name: "other", colour: GREY, count: 0 };
  return {
    add({ properties }) {
      const entry = byValue.get(getProperty(properties, column)) ?? other;
      entry.count++;
      return entry.colour;
    },
    describe: () => ({ entries: other.count > 0 ? [...entries, other] : entries }),
  };
}

function byClass({ classes }: ResultSchema): Symbology {
  const counter = new ClassCounter(classes);
  return {
    add(feature) {
      const entry = counter.add(feature);
      return entry ? getClassColour(entry) : UNCLASSED;
    },
    describe() {
      const counts = counter.counts().sort((a, b) => b[1] - a[1]);
      // A few absent classes are worth a mention. The 79 others of a general detector are not.
      const shown = counts.filter(([, count]) => count > 0 || counts.length <= 8);
      return { entries: shown.map(([entry, count]) => ({ name: entry.name, colour: getClassColour(entry), count })) };
    },
  };
}

export const createSymbology = (schema: ResultSchema): Symbology =>
  schema.symbology ? byCategory(schema.symbology) : byClass(schema);
