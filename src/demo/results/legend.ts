// The classes with their counts, each of which can be hidden, or the colour ramp of a raster of values.
import { byId, element, setOptionalText, setText } from "../dom.js";
import { formatCount } from "../format.js";
import { type ClassLook, getLook } from "./classes.js";
import { isSureEnough, notify, onResults, type PageResults } from "./store.js";

type LegendClass = Omit<ClassLook, "style">;

const rows = new Map<number, { row: HTMLElement; count: HTMLElement }>();

function addRow({ key, name, colour }: LegendClass, { hiddenClasses }: PageResults) {
  const toggle = element("input", { type: "checkbox", checked: true });
  toggle.style.color = colour;
  toggle.onchange = () => {
    hiddenClasses[toggle.checked ? "delete" : "add"](key);
    notify("filter");
  };
  const count = element("b");
  const row = element("li", {}, element("label", {}, toggle, element("span", { textContent: name }), count));
  const next = Math.min(...[...rows.keys()].filter((other) => other > key));
  byId("legend").insertBefore(row, rows.get(next)?.row ?? null);
  rows.set(key, { row, count });
  return { row, count };
}

/** A class joins the legend with its first feature. */
function showCounts(results: PageResults): void {
  const counts = new Map<ClassLook, number>();
  for (const found of results.found) {
    const look = getLook(found, results);
    counts.set(look, (counts.get(look) ?? 0) + Number(found.verdict !== "rejected" && isSureEnough(found, results)));
  }
  for (const [look, number] of counts)
    (rows.get(look.key) ?? addRow(look, results)).count.textContent = formatCount(number);
}

function showRasterLegend(results: PageResults): void {
  const { legend } = results.description;
  setOptionalText(
    "composite",
    legend?.kind === "rgb" ? `Drawn as red, green and blue: ${legend.bands.join(", ")}` : "",
  );
  byId("ramp").hidden = legend?.kind !== "ramp";
  if (legend?.kind === "ramp") {
    byId("ramp-colours").style.background = `linear-gradient(90deg, ${legend.colours.join()})`;
    setText("ramp-band", legend.band);
    for (const end of ["min", "max"] as const)
      setText(`ramp-${end}`, legend[end].toLocaleString("en", { maximumSignificantDigits: 4 }));
  }
  if (legend?.kind !== "classes" || results.preview.givesFeatures) return;
  for (const { value: key, name, colour } of legend.classes) if (!rows.has(key)) addRow({ key, name, colour }, results);
}

onResults((change, results) => {
  if (change === "replaced") {
    rows.clear();
    byId("legend").replaceChildren();
  }
  if (!results) return;
  showCounts(results);
  showRasterLegend(results);
});
