import { type Template, type Token, TypeGuards, type Value } from "liquidjs";
import type { Path } from "@/lib/base/json";
import { spendSteps } from "@/lib/base/step-limit";
import { childrenOf, isTemplate, parse } from "./liquid";

/** A name that a template reads, such as `agents.critic.verdict`. */
export interface UsedName {
  /** It ends before the first part that is computed. */
  path: Path;
  /** Where each part of the path stands in the text, with its quotes if it has any. */
  spans: { begin: number; end: number }[];
  /** It is a condition, or comes before `default`, so it may have no value. */
  isOptional: boolean;
}

const CONDITIONS = ["if", "unless", "case"];

function namesInToken(token: Token, isOptional: boolean): UsedName[] {
  spendSteps(5);
  if (TypeGuards.isRangeToken(token)) return [token.lhs, token.rhs].flatMap((end) => namesInToken(end, isOptional));
  if (!TypeGuards.isPropertyAccessToken(token)) return [];
  const inner = token.props.flatMap((part) => namesInToken(part, isOptional));
  const computed = token.props.findIndex((part) => !("content" in part));
  const parts = computed < 0 ? token.props : token.props.slice(0, computed);
  if (token.variable || !parts.length) return inner;
  const path = parts.map((part) => (part as { content: string | number }).content);
  return [{ path, spans: parts.map(({ begin, end }) => ({ begin, end })), isOptional }, ...inner];
}

function namesInValue(value: Value | Token, isCondition: boolean): UsedName[] {
  if (!("initial" in value && "filters" in value)) return namesInToken(value, isCondition);
  const isOptional = isCondition || value.filters[0]?.name === "default";
  const given = value.filters.flatMap(({ args }) => args.map((part) => (Array.isArray(part) ? part[1] : part)));
  return [
    ...value.initial.postfix.flatMap((token) => namesInToken(token, isOptional)),
    ...given.flatMap((token) => (token ? namesInToken(token, false) : [])),
  ];
}

/** The names that a text reads, apart from those that it defines itself. Throws Liquid's error if it does not parse. */
export function namesIn(text: string): UsedName[] {
  if (!isTemplate(text)) return [];
  const found: UsedName[] = [];
  const assigned = new Set<unknown>();
  const visit = (node: Template, inLoops: unknown[]): void => {
    spendSteps(10 + inLoops.length);
    const isCondition = "name" in node && CONDITIONS.includes(String(node.name));
    for (const value of node.arguments?.() ?? []) {
      for (const name of namesInValue(value, isCondition)) {
        if (!assigned.has(name.path[0]) && !inLoops.includes(name.path[0])) found.push(name);
      }
    }
    for (const { content } of node.localScope?.() ?? []) assigned.add(content);
    const inner = [...inLoops, ...(node.blockScope?.() ?? [])];
    for (const child of childrenOf(node)) visit(child, inner);
  };
  for (const node of parse(text)) visit(node, []);
  return found;
}

/** None if the text does not parse, which has a diagnostic of its own. */
export function readableNamesIn(text: string): UsedName[] {
  try {
    return namesIn(text);
  } catch {
    return [];
  }
}
