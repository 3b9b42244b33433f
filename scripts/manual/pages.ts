import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { anchorOf } from "./markdown";

export interface CodeBlock {
  /** The word after the language: `run`, `serve`, `output` or `file=PATH`. */
  tag: string;
  text: string;
}

const FENCE = /^( *)```\w* ?(.*)\n([\s\S]*?)^\1```$/gm;

/** Every page of the manual, as a path from the root of the checkout. */
export const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "conformance/README.md",
  ...readdirSync("docs", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join("docs", name)),
];

export function codeBlocksOf(page: string): CodeBlock[] {
  return [...readFileSync(page, "utf8").matchAll(FENCE)].map(([, , tag = "", text = ""]) => ({ tag, text }));
}

const proseOf = (page: string): string => readFileSync(page, "utf8").replace(FENCE, "");

/** The targets of a page's links and images, apart from those on other hosts. */
export function relativeLinksOf(page: string): string[] {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/(?:\]\(|src=")([^)"\s]+)/g)].flatMap(([, link = ""]) => (URL.canParse(link) ? [] : link));
}

export function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading = ""]) => anchorOf(heading));
}
