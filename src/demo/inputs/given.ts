// Everything that the user has given, until they remove it.
import { type GivenEntry, getInputName, type NewEntry } from "./entry.js";

let entries: GivenEntry[] = [];
let turn = 0;

export const listGiven = (): GivenEntry[] => entries;

/** A URL is known by its whole address, and a file by its name, which is all that a page is told. */
const getIdentity = ({ name, kind, sources: [source] }: NewEntry) =>
  typeof source === "string" ? source : `${kind === "imagery" ? name : getInputName(source)}`;

/** What is given again takes the place of its namesake, and a model from the picker that of the last. Returns those. */
export function addGiven(added: NewEntry[]): GivenEntry[] {
  const identities = new Set(added.map(getIdentity));
  const isPicked = added.some(({ listed }) => listed);
  const replaced = entries.filter((entry) => identities.has(getIdentity(entry)) || (isPicked && entry.listed));
  turn++;
  entries = [...entries.filter((entry) => !replaced.includes(entry)), ...added.map((entry) => ({ ...entry, turn }))];
  return replaced;
}

export function removeGiven(removed: GivenEntry[]): void {
  entries = entries.filter((entry) => !removed.includes(entry));
}
