import type { Nodes, Root, RootContent } from "mdast";
import type { Formula } from "./formulas";
import { type Piece, PLACEHOLDER } from "./placeholders";

const LINE_BREAK = /^<br\s*\/?>$/i;

/** Becomes a `span`, which is drawn as a formula. */
function formulaNode(source: string, { tex, isDisplay }: Formula): RootContent {
  return { type: "emphasis", children: [], data: { hName: "span", hProperties: { tex, source, isDisplay } } };
}

function nodesOf(value: string, pieces: Piece[], isInLink: boolean): RootContent[] {
  const parts = value.split(PLACEHOLDER);
  const pieceAt = (at: number): Piece | undefined => pieces[Number(parts[at])];
  return parts.map((part, at): RootContent => {
    if (at % 2 === 0) {
      // A formula with a line of its own needs no break beside it.
      const start = pieceAt(at - 1)?.formula?.isDisplay ? part.trimStart() : part;
      return { type: "text", value: pieceAt(at + 1)?.formula?.isDisplay ? start.trimEnd() : start };
    }
    const { source = "", formula, address } = pieceAt(at) ?? {};
    if (formula) return formulaNode(source, formula);
    const text = { type: "text", value: source } as const;
    return address && !isInLink ? { type: "link", url: address, children: [text] } : text;
  });
}

/** A remark plugin that restores what `insertPlaceholders` replaced. It also reads `<br>`, a cell's only way to break a line. */
export function restorePlaceholders(pieces: Piece[]): (tree: Root) => void {
  const asWritten = (text: string): string => text.replace(PLACEHOLDER, (_, index) => pieces[index]?.source ?? "");

  function visit(node: Nodes, isInLink: boolean): void {
    for (const [field, value] of Object.entries(node))
      if (typeof value === "string") Object.assign(node, { [field]: asWritten(value) });
    if (!("children" in node)) return;
    const linked = isInLink || node.type === "link" || node.type === "linkReference";
    const children = node.children.flatMap((child): RootContent[] => {
      if (child.type === "text") return nodesOf(child.value, pieces, linked);
      if (child.type === "html" && LINE_BREAK.test(child.value)) return [{ type: "break" }];
      visit(child, linked);
      const isFormula = child.type === "code" && child.lang === "math";
      return [isFormula ? formulaNode(child.value, { tex: child.value, isDisplay: true }) : child];
    });
    Object.assign(node, { children });
  }

  return (tree) => visit(tree, false);
}
