// The named models that a browser can run, with an index of them for the page: see src/web/named-models.ts.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

/** The build has copied its files to sample/. */
const SAMPLE = "buildings";
/** The most that src/web/store.ts takes. */
const MAX_BYTES = 2e9;
/** It sends a release's files without CORS headers, so no page can read them. */
const CLOSED_HOST = "github.com";

const isLink = ({ href }) => URL.canParse(href);

function listWeights({ assets }) {
  const weights = Object.values(assets).filter((asset) => isLink(asset) && asset.roles?.includes("mlm:model"));
  return weights.map(({ href }) => href);
}

function copyModel(name, item, out) {
  const folder = `${out}/models/${name}`;
  mkdirSync(folder, { recursive: true });
  for (const asset of Object.values(item.assets).filter((asset) => !isLink(asset))) {
    if (name === SAMPLE) asset.href = `../../sample/${asset.href}`;
    else cpSync(`models/${name}/${asset.href}`, `${folder}/${asset.href}`);
  }
  // Its other versions are not copied.
  writeFileSync(`${folder}/item.json`, JSON.stringify({ ...item, links: item.links.filter(isLink) }));
}

export function writeNamedModels(out) {
  const { models } = JSON.parse(execFileSync(process.execPath, ["dist/cli.js", "models", "--json", "--offline"]));
  const entries = models.flatMap(({ use: name, runnable, requires, size, remote, ...listing }) => {
    const item = JSON.parse(readFileSync(`models/${name}/item.json`, "utf8"));
    const weights = listWeights(item);
    const hosts = weights.map((href) => new URL(href).host);
    if (!runnable || requires || size > MAX_BYTES || hosts.includes(CLOSED_HOST)) return [];
    copyModel(name, item, out);
    const { title = name, description = "", "mlm-infer:notice": notice } = item.properties;
    return {
      name,
      title,
      description,
      task: listing.tasks.join(", "),
      size: size ?? undefined,
      license: listing.license ?? undefined,
      notice: listing.terms ?? notice,
      resolution: listing.resolution ? `${listing.resolution} m` : "any",
      bundled: !remote,
      host: hosts[0],
      weights: size ? undefined : weights,
      item: `models/${name}/item.json`,
    };
  });
  writeFileSync(`${out}/models/index.json`, JSON.stringify(entries.toSorted((a, b) => b.bundled - a.bundled)));
}
