import type { Nodes, Root } from "mdast";

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/gu;
const BLOCKS = ["paragraph", "heading", "list", "blockquote", "table"];
/** Text in these scripts often holds Latin names, and their own words are short. */
const LEAST_SHARE = 1 / 3;

/** Code, formulas and addresses say nothing of the language around them. */
function proseOf(node: Nodes): string {
  if (node.type === "text") return /^https?:/.test(node.value) ? "" : node.value;
  return "children" in node ? node.children.map(proseOf).join("") : "";
}

function mark(node: Nodes, inherited: string): void {
  if (!("children" in node)) return;
  const prose = proseOf(node);
  const [count, letters] = [prose.match(RIGHT_TO_LEFT)?.length ?? 0, prose.match(/\p{L}/gu)?.length ?? 0];
  if (!count && inherited === "ltr") return;
  const own = count > letters * LEAST_SHARE ? "rtl" : "ltr";
  const dir = BLOCKS.includes(node.type) && letters ? own : inherited;
  if (dir !== inherited) node.data = { ...node.data, hProperties: { dir } };
  for (const child of node.children) mark(child, dir);
}

/** A remark plugin that gives each block the direction of its text. `dir="auto"` would go by the first letter alone. */
export function markDirection(): (tree: Root) => void {
  return (tree) => mark(tree, "ltr");
}
