import { parse } from "@babel/parser";
import type { Node, Program, Statement } from "@babel/types";
import { spendSteps } from "@/lib/base/step-limit";

/** Something wrong at one place in a tool's source. */
export class SourceProblem extends Error {
  constructor(place: { line: number; column: number } | undefined, text: string) {
    super(place ? `Line ${place.line}, column ${place.column + 1}: ${text}` : text);
  }
}

export function problemAt(node: Node, text: string): SourceProblem {
  return new SourceProblem(node.loc?.start, text);
}

/** The parser tries each reading of `<T>(a = …)` in turn, which doubles with every level. This counts what it reads again. */
class CountedText extends String {
  override charCodeAt(index: number): number {
    spendSteps(2);
    return super.charCodeAt(index);
  }
}

export function parseProgram(source: string): Program {
  try {
    return parse(new CountedText(source) as string, { sourceType: "module", plugins: ["typescript"] }).program;
  } catch (error) {
    if (error instanceof RangeError) throw new SourceProblem(undefined, "The code is nested too deeply; flatten it.");
    if (!(error instanceof SyntaxError)) throw error;
    const { loc, message } = error as SyntaxError & { loc?: { line: number; column: number } };
    throw new SourceProblem(loc, `${message.replace(/\.? \(\d+:\d+\)$/, "")}.`);
  }
}

/** A statement without the `export` in front of it. */
export function declarationIn(statement: Statement): Node {
  const isExport = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (isExport && statement.declaration) || statement;
}

/** The name of a variable, a property or a type. A computed or dotted one has none. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  return node?.type === "StringLiteral" || node?.type === "NumericLiteral" ? String(node.value) : undefined;
}
