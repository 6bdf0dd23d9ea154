// Generates docs/options.md from the table of options. After a change to the table: npm run docs:options
import { expect, it } from "vitest";
import { formatFlag, OPTION_LIST, STAGE_HEADINGS, toKey } from "../src/options.js";
import { INLINE_OPTIONS } from "../src/server/request.js";

const INTRODUCTION = `<!-- Generated from src/options.ts by \`npm run docs:options\`. Do not edit. -->

# Options

The options of a run, with their names in [the command](command.md), [the library](library.md), a
[request](service.md) and an [item](items.md#hyperparameters). Yours come first, then the item's, then the ONNX file's
metadata, and then the default. A command's own flags, such as \`-o\`, are in its \`--help\`.`;

const COLUMNS = ["Flag", "Library", "Request or item", "Meaning", "Takes", "Default"];

const code = (text) => `\`${text}\``;
const formatRow = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

function formatOption([name, option]) {
  const { value, kind, setBy, help, aliases = [], negated, unlisted, accumulate } = option;
  const flag = code(formatFlag(name, option) + (value ? ` <${value}>` : "")) + (accumulate ? ", repeatable" : "");
  const keys = [toKey(name), ...aliases].map(code).join(" or ");
  const owner = INLINE_OPTIONS.includes(name) ? `${keys}, in a request only, as GeoJSON` : "not allowed";
  const key = { anyone: keys, caller: `${keys}, in a request only`, owner }[setBy];
  const meaning = help.replace(`, ${kind.expected}`, "");
  return formatRow([
    unlisted ? "none" : flag,
    code(negated ? `${name}: false` : name),
    key,
    meaning,
    kind.expected,
    option.default,
  ]);
}

function formatGroup(group) {
  const rows = OPTION_LIST.filter(([, option]) => STAGE_HEADINGS[option.stage] === group).map(formatOption);
  return [`## ${group}`, "", formatRow(COLUMNS), `|${"---|".repeat(COLUMNS.length)}`, ...rows].join("\n");
}

it("keeps the options reference current", async () => {
  const groups = [...new Set(Object.values(STAGE_HEADINGS))];
  await expect(`${[INTRODUCTION, ...groups.map(formatGroup)].join("\n\n")}\n`).toMatchFileSnapshot(
    "../docs/options.md",
  );
});
