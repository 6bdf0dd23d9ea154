import type { Class } from "../model/model.js";
import type { Feature } from "../vector/feature.js";

/** Counts features by class. A model that gives class values may give some that its item never named. */
export class ClassCounter {
  private readonly entries: Map<number, [Class, count: number]>;

  constructor(classes: Class[]) {
    this.entries = new Map(classes.map((entry) => [entry.value, [entry, 0]]));
  }

  /** Gives the feature's class, if it has one. */
  add({ properties }: Pick<Feature, "properties">): Class | undefined {
    const value = properties.class_value;
    if (typeof value !== "number") return undefined;
    const counted = this.entries.get(value) ?? [{ value, name: String(properties.class ?? value) }, 0];
    if (counted[1]++ === 0) this.entries.set(value, counted);
    return counted[0];
  }

  /** In order of value. */
  counts(): [Class, count: number][] {
    return [...this.entries.values()].sort(([a], [b]) => a.value - b.value);
  }
}
