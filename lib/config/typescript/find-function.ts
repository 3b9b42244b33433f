import type { Function as FunctionNode, Node, Program, Statement } from "@babel/types";
import { declarationIn, nameOf, SourceProblem } from "./syntax";

export interface FoundFunction {
  /** Absent for `export default (input) => …`. */
  name: string | undefined;
  node: FunctionNode;
  /** Holds its comment. */
  statement: Statement;
}

function isFunction(node: Node | null | undefined): node is FunctionNode {
  return ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"].includes(node?.type ?? "");
}

function functionsIn(statement: Statement): FoundFunction[] {
  const node = declarationIn(statement);
  if (isFunction(node)) {
    return [{ name: node.type === "FunctionDeclaration" ? nameOf(node.id) : undefined, node, statement }];
  }
  if (node.type !== "VariableDeclaration") return [];
  return node.declarations.flatMap(({ id, init }) =>
    isFunction(init) ? [{ name: nameOf(id), node: init, statement }] : [],
  );
}

/** The default export, else the function with the tool's name, else the only one exported, else the only one. */
export function findFunction(program: Program, toolName: string | undefined): FoundFunction {
  const all = program.body.flatMap(functionsIn);
  const byDefault = program.body.find(({ type }) => type === "ExportDefaultDeclaration");
  const named = (wanted: string | undefined): FoundFunction[] => all.filter(({ name }) => wanted && name === wanted);
  const candidates = [
    all.filter(({ statement }) => statement === byDefault),
    named(byDefault && nameOf(declarationIn(byDefault))),
    named(toolName),
    all.filter(({ statement }) => statement.type === "ExportNamedDeclaration"),
    all,
  ];
  const [found] = candidates.find(({ length }) => length === 1) ?? [];
  if (found) return found;
  throw new SourceProblem(
    undefined,
    all.length
      ? "The code has several functions; put “export default” in front of the one that is the tool."
      : "The code has no function; write one, such as export default function greet(input: { name: string }) {…}.",
  );
}
