// A report as one HTML file, with no script and no link. Its charts are rows of bars, which need no library.
import { escapeXml as text } from "../output/xml.js";
import { type BenchReport, type BenchResult, SOFTWARE_NOTE, STAGES } from "./report.js";
import { formatFigure, formatSetting, listFacts, megabytes, percent, speedRows, stageShares } from "./table.js";

interface Chart {
  title: string;
  note: string;
  /** Each series' name and colour. */
  series: [name: string, colour: string][];
  /** Whether the series are stacked, or overlaid. */
  stacked?: boolean;
  values(result: BenchResult): number[];
  caption(result: BenchResult): string;
}

const [STRONG, PALE] = ["#2a6fbb", "#a9c7ea"];
/** The Okabe-Ito palette, for colour-blind readers. */
const STAGE_COLOURS = ["#e69f00", "#56b4e9", STRONG, "#009e73", "#cc79a7", "#d55e00"];

const CHARTS: Chart[] = [
  {
    title: "Tiles a second",
    note: "From the imagery's files to a written result, beside the model alone on the same setting. More is better.",
    series: [
      ["end to end", STRONG],
      ["bare model", PALE],
    ],
    values: (result) => [result.tilesPerSecond, result.bareTilesPerSecond],
    caption: (result) => `${formatFigure(result.tilesPerSecond)} (${percent(result.shareOfBare)} of bare)`,
  },
  {
    title: "Time by stage",
    note: "Shares of the time of all threads. On an accelerator, inference is the time that workers wait for it.",
    series: Object.values(STAGES).map((label, i) => [label, STAGE_COLOURS[i]]),
    stacked: true,
    values: stageShares,
    caption: (result) => `inference ${percent(stageShares(result)[Object.keys(STAGES).indexOf("model")])}`,
  },
  {
    title: "Latency",
    note: "One call of the bare model, on a whole batch. Less is better.",
    series: [
      ["median", STRONG],
      ["95th percentile", PALE],
    ],
    values: ({ latencyMs }) => [latencyMs.median, latencyMs.p95],
    caption: ({ latencyMs }) => `${formatFigure(latencyMs.median)} / ${formatFigure(latencyMs.p95)} ms`,
  },
  {
    title: "Peak memory",
    note: "The whole process, without a GPU's own memory. Less is better.",
    series: [["resident", STRONG]],
    values: (result) => [result.peakMemoryBytes],
    caption: (result) => `${megabytes(result.peakMemoryBytes)} MB`,
  },
];

const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --line: #dde2e9; --paper: #fff; --tint: #edf4fc }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6eaf0; --soft: #9ba6b5; --line: #323a46; --paper: #14181f; --tint: #1b2a3d }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 860px;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 0 .75rem } h2 { font-size: 1.1rem; margin: 2rem 0 0 }
p { margin: .15rem 0 .5rem; color: var(--soft) }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1rem; margin: .5rem 0 }
dt { color: var(--soft) } dd { margin: 0 }
.fastest { background: var(--tint); color: inherit; border-radius: 6px; padding: .75rem 1rem; margin: 1.25rem 0 }
code { font-weight: 600; user-select: all }
.wide { overflow-x: auto } svg { display: block; min-width: 640px; font-size: 13px; fill: var(--ink) }
.key { margin-right: 1rem; white-space: nowrap; font-size: 13px }
.key i { display: inline-block; width: 10px; height: 10px; border-radius: 2px; margin-right: .35rem }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; white-space: nowrap; font-size: 14px }
th, td { text-align: right; padding: .3rem .5rem; border-bottom: 1px solid var(--line) }
th { color: var(--soft); font-weight: 500 } tr > :first-child { text-align: left }
.best { font-weight: 700 } tr.best { background: var(--tint) }`;

const [LABELS, BARS, CAPTIONS, ROW, BAR] = [215, 500, 145, 26, 18];

const isFastest = ({ fastest }: BenchReport, result: BenchResult) => formatSetting(result) === formatSetting(fastest);

function drawBars({ series, stacked, values }: Chart, result: BenchResult, scale: number) {
  let end = 0;
  const bars = values(result).map((value, i) => {
    const [name, colour] = series[i];
    const [x, width] = [stacked ? end : 0, value * scale];
    end = Math.max(end, x + width);
    // A bar in front is thinner, so that the one behind shows even when it is shorter.
    const inset = !stacked && i < series.length - 1 ? 3 : 0;
    const place = `x="${(LABELS + x).toFixed(1)}" y="${inset}" width="${width.toFixed(1)}" height="${BAR - 2 * inset}"`;
    return `<rect ${place} fill="${colour}"><title>${name}${stacked ? ` ${percent(value)}` : ""}</title></rect>`;
  });
  return { bars: bars.reverse().join(""), end };
}

function draw(chart: Chart, report: BenchReport): string {
  const { results } = report;
  const scale = BARS / (chart.stacked ? 1 : Math.max(...results.flatMap(chart.values)));
  const rows = results.map((result, i) => {
    const { bars, end } = drawBars(chart, result, scale);
    return `<g transform="translate(0 ${i * ROW + 6})"${isFastest(report, result) ? ' class="best"' : ""}>
<text y="14">${formatSetting(result)}${result.software ? " *" : ""}</text>${bars}
<text x="${(LABELS + end + 8).toFixed(1)}" y="14">${chart.caption(result)}</text></g>`;
  });
  const keys = chart.series.map(
    ([name, colour]) => `<span class="key"><i style="background:${colour}"></i>${name}</span>`,
  );
  const box = `0 0 ${LABELS + BARS + CAPTIONS} ${results.length * ROW + 4}`;
  return `<h2>${chart.title}</h2><p>${chart.note}</p>${keys.length > 1 ? keys.join(" ") : ""}
<div class="wide"><svg viewBox="${box}" role="img" aria-label="${chart.title}">${rows.join("\n")}</svg></div>`;
}

function renderTable(report: BenchReport): string {
  const [upper, lower, ...rows] = speedRows(report.results);
  const headings = lower.map((word, i) => `<th>${upper[i]}${word.startsWith("/") ? "" : " "}${word}</th>`);
  const lines = rows.map((cells, i) => {
    const mark = isFastest(report, report.results[i]) ? ' class="best"' : "";
    return `<tr${mark}>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
  });
  return `<div class="wide"><table><tr>${headings.join("")}</tr>\n${lines.join("\n")}</table></div>`;
}

const renderList = (pairs: [string, string][]) =>
  `<dl>${pairs.map(([name, value]) => `<dt>${text(name)}</dt><dd>${text(value)}</dd>`).join("\n")}</dl>`;

export function renderBenchPage(report: BenchReport): string {
  const { model, results, skipped, fastest } = report;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${text(model.name)}: mlm-infer bench</title>
<style>${STYLE}</style>
<h1>How fast ${text(model.name)} runs here</h1>
${renderList(listFacts(report))}
<p class="fastest">Fastest: <code>${fastest.flags}</code></p>
${results.some(({ software }) => software) ? `<p>${SOFTWARE_NOTE}</p>` : ""}
${CHARTS.map((chart) => draw(chart, report)).join("\n")}
<h2>All figures</h2>
<p>The last column is the largest difference from the CPU's raw output, on real tiles.</p>
${renderTable(report)}
${skipped.length > 0 ? `<h2>Skipped</h2>${renderList(skipped.map((each) => [formatSetting(each), each.reason]))}` : ""}
</html>
`;
}
