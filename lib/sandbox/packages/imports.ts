import { parser } from "@lezer/python";

type SyntaxNode = ReturnType<typeof parser.parse>["topNode"];

const IMPORT_ERROR_HANDLER = /^except\b(\s*:|[^:]*\b(ImportError|ModuleNotFoundError)\b)/;

function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** A `try` whose handler for a failed import raises nothing, or an `if TYPE_CHECKING`. */
function isOptional(body: SyntaxNode, source: string): boolean {
  const { parent, prevSibling } = body;
  if (!parent || !prevSibling) return false;
  if (parent.name === "IfStatement")
    return /^(\w+\.)?TYPE_CHECKING$/.test(source.slice(prevSibling.from, prevSibling.to));
  if (prevSibling.name !== "try") return false;
  return parent.getChildren("except").some((keyword) => {
    const handler = parent.getChildren("Body").find(({ from }) => from > keyword.from);
    return IMPORT_ERROR_HANDLER.test(source.slice(keyword.from, handler?.to)) && !handler?.getChild("RaiseStatement");
  });
}

/** `from a import b` gives `a.b`, because `b` may be a module that comes in a package of its own. */
function modulesOf(statement: SyntaxNode, source: string): string[] {
  const words = childrenOf(statement)
    .filter(({ name }) => name !== "Comment")
    .map(({ from, to }) => source.slice(from, to));
  const text = words.join(" ").replace(/ as \S+| [()]/g, "");
  const [, from = "", names = ""] = /^(?:from (.*?) )?import (.*)$/.exec(text) ?? [];
  if (from.startsWith(".")) return [];
  return names.split(",").map((name) => (from ? `${from}.${name}` : name).replace(/\s|\.\s*\*?\s*$/g, ""));
}

/** The dotted names that Python source cannot do without. It only parses. */
export function importsIn(source: string): string[] {
  const found = new Set<string>();
  parser.parse(source).iterate({
    enter({ name, node }) {
      if (name === "ImportStatement") for (const module of modulesOf(node, source)) found.add(module);
      return !(name === "Body" && isOptional(node, source));
    },
  });
  return [...found];
}

/** The parser reads about this many characters of faulty code in a tenth of a second. */
const MOST_PARSED = 40_000;
const TOP_LEVEL_IMPORT = /^(?:from [\w.]+ )?import (?:\([^()]{0,2000}\)|.{1,200}$)/gm;

/** Reads many sources within one limit. Of those past it, only the imports at the top level are read. */
export function importReader(): (source: string) => string[] {
  const room = { whole: MOST_PARSED, lines: MOST_PARSED / 4 };
  const known = new Map<string, string[]>();

  function read(text: string, part: keyof typeof room): string[] {
    const earlier = known.get(text);
    if (earlier) return earlier;
    const fits = text.length <= room[part];
    if (fits) room[part] -= text.length;
    const lines = fits || part === "lines" ? [] : [...text.matchAll(TOP_LEVEL_IMPORT)];
    const imports = fits ? importsIn(text) : [...new Set(lines.flatMap(([line]) => read(line, "lines")))];
    known.set(text, imports);
    return imports;
  }
  return (source) => (source.includes("import") ? read(source, "whole") : []);
}
