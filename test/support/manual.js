/** Reads the manual's Markdown: its examples, links, headings and flags. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./run.js";

const FENCE = /^```(\w*)\n(.*?)^```$/gms;

/** From the root of the checkout. */
export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

export const readPage = (page) => readFileSync(join(ROOT, page), "utf8");
export const readProse = (page) => readPage(page).replace(FENCE, "");
export const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

export function readCodeBlocks(page, language) {
  return [...readPage(page).matchAll(FENCE)].flatMap(([, given, code]) => (given === language ? code : []));
}

/** What follows `mlm-infer` in each shell example, with its exit status: 0, or that of a comment `# exits with N`. */
export function readCommands(page) {
  const script = readCodeBlocks(page, "sh")
    .join("")
    .replace(/\\\n */g, "");
  return [...script.matchAll(/(?:^|&& |\| )(?:\w+=\S+ )*(?:npx )?mlm-infer (.*?)(?: +# (.*))?$/gm)].map(
    ([, words, comment = ""]) => ({ words, status: Number(/^exits with (\d+)/.exec(comment)?.[1] ?? 0) }),
  );
}

export const findFlags = (text) => captures(text, /(?<![\w-])(--[a-z][\w-]*)/g);

/** The flags that a page gives as ours. Those of other programs follow their program's name. */
export function readFlags(page) {
  const spans = captures(readProse(page), /`([^`]+)`/g).filter((span) => /^(-|mlm-infer |init |check )/.test(span));
  return findFlags([...spans, ...readCommands(page).map(({ words }) => words)].join(" "));
}

export function readRelativeLinks(page) {
  return captures(readProse(page), /\]\(([^)\s]+)\)/g).filter((link) => !/^\w+:/.test(link));
}

/** As GitHub makes them from headings. */
export function readAnchors(page) {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
  return captures(readProse(page), /^#+ (.*)$/gm).map(anchor);
}
