// The list of what was given.
import { byId, element } from "../dom.js";
import type { GivenEntry, VectorUse } from "./entry.js";
import type { EntryRole } from "./roles.js";

const USES: Record<VectorUse, string> = {
  aoi: "Area or plots",
  features: "Features to assess",
  exclude: "Features to leave out",
};

export interface ListActions {
  remove(entry: GivenEntry): void;
  setUse(entry: GivenEntry, use: VectorUse): void;
}

const list = byId("given");
/** Rows are kept, and with them the focus. */
const rows = new Map<GivenEntry, ReturnType<typeof createRow>>();

function createRow(entry: GivenEntry, actions: ListActions) {
  const { name } = entry;
  const note = element("span", { className: "faint" });
  const choices = Object.entries(USES).map(([value, textContent]) => element("option", { value, textContent }));
  const use = element("select", { ariaLabel: `Use of ${name}` }, ...choices);
  use.onchange = () => actions.setUse(entry, use.value as VectorUse);
  const remove = element("button", {
    type: "button",
    className: "quiet",
    textContent: "✕",
    ariaLabel: `Remove ${name}`,
  });
  const row = element("li", {}, element("div", {}, element("b", { textContent: name }), note, use), remove);
  remove.onclick = () => {
    const neighbour = (row.nextElementSibling ?? row.previousElementSibling)?.querySelector("button");
    (neighbour ?? byId("pick-files")).focus();
    actions.remove(entry);
  };
  return { row, note, use };
}

export function showGiven(roles: Map<GivenEntry, EntryRole>, actions: ListActions): void {
  for (const [entry, { row }] of rows) {
    if (roles.has(entry)) continue;
    row.remove();
    rows.delete(entry);
  }
  const hasNew = roles.size > rows.size;
  for (const [entry, role] of roles) {
    const shown = rows.get(entry) ?? createRow(entry, actions);
    if (!rows.has(entry)) list.append(shown.row);
    rows.set(entry, shown);
    shown.note.textContent = role.note;
    shown.row.classList.toggle("unused", !role.isUsed);
    shown.use.hidden = !entry.use;
    shown.use.value = entry.use ?? "";
  }
  if (!hasNew) return;
  // The panel may have been scrolled to a setting. On a phone it is no scroller of its own, and the map stays in view.
  byId("steps").scrollTop = 0;
  list.scrollTop = list.scrollHeight;
}

export const findRow = (entry: GivenEntry): HTMLElement | undefined => rows.get(entry)?.row;
