// Which colour each feature gets, and what the legend says of it.
import type { Class } from "../../model/model.js";
import type { Feature } from "../../vector/feature.js";
import { ClassCounter } from "../class-counter.js";
import { fromHex, getClassColour, type Rgb } from "../colours.js";
import { getProperty } from "../columns.js";
import type { ResultSchema } from "../results.js";
import type { LegendKey } from "./legend.js";
import { createRamp } from "./values.js";

export interface Symbology {
  /** Counts a feature for the legend, and gives its colour. */
  add(feature: Feature): Rgb;
  describe(): LegendKey;
  /** Set if its colours stand for numbers, and so sort features into no groups. */
  isRamp?: boolean;
}

const UNCLASSED = getClassColour({ value: 1, name: "features" });
const GREY: Rgb = [190, 196, 205];

/** Gives the features that `isOther` picks out a last entry of their own. */
function withOthers(rest: Symbology, name: string, colour: Rgb, isOther: (feature: Feature) => boolean): Symbology {
  let count = 0;
  return {
    ...rest,
    add(feature) {
      if (!isOther(feature)) return rest.add(feature);
      count++;
      return colour;
    },
    describe() {
      const key = rest.describe();
      return count > 0 ? { ...key, entries: [...key.entries, { name, colour, count }] } : key;
    },
  };
}

function byCategory({ column, categories }: NonNullable<ResultSchema["symbology"]>): Symbology {
  const entries = categories.map(({ name, colour }) => ({ name, colour: fromHex(colour), count: 0 }));
  const find = ({ properties }: Feature) =>
    categories.findIndex(({ value }) => value === getProperty(properties, column));
  function add(feature: Feature): Rgb {
    const entry = entries[find(feature)];
    entry.count++;
    return entry.colour;
  }
  return withOthers({ add, describe: () => ({ entries }) }, "other", GREY, (feature) => find(feature) < 0);
}

/** The background is black in a raster, and a feature in black would be lost among shadows. */
export function getVisibleColour(entry: Class): Rgb {
  const colour = getClassColour(entry);
  return colour.some(Boolean) ? colour : getClassColour({ value: entry.value, name: "" });
}

function byClass({ classes }: ResultSchema): Symbology {
  const counter = new ClassCounter(classes);
  function describe(): LegendKey {
    const counts = counter.counts().sort((a, b) => b[1] - a[1]);
    // A few absent classes are worth a mention. The 79 others of a general detector are not.
    const shown = counts.filter(([, count]) => count > 0 || counts.length <= 8);
    return { entries: shown.map(([entry, count]) => ({ name: entry.name, colour: getVisibleColour(entry), count })) };
  }
  const classed = { add: (feature: Feature) => getVisibleColour(counter.add(feature) as Class), describe };
  return withOthers(classed, "features", UNCLASSED, ({ properties }) => typeof properties.class_value !== "number");
}

function byValue(column: string, features: Feature[]): Symbology {
  const getValue = ({ properties }: Feature) => Number(properties[column] ?? Number.NaN);
  const { ramp, colour } = createRamp(column, Float32Array.from(features, getValue));
  return { add: (feature) => colour(getValue(feature)), describe: () => ({ entries: [], ramp }), isRamp: true };
}

/** The answers for given features need all of those beforehand, for the range of their values. */
export function createSymbology(schema: ResultSchema, features: Feature[] = []): Symbology {
  if (schema.symbology) return byCategory(schema.symbology);
  const { answer } = schema;
  if (!answer) return byClass(schema);
  const answered = /^mean/.test(answer) ? byValue(answer, features) : byClass(schema);
  return withOthers(answered, "no answer", GREY, ({ properties }) => getProperty(properties, answer) === null);
}
