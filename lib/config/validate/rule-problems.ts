// What is wrong with rules that have the right shape.
import type { JsonObject, Path } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { spendSteps } from "@/lib/base/step-limit";
import { type Component, componentsIn, isComponent, participantName } from "../component";
import { graphOf, NODES } from "../edit/links/graph-groups";
import { bySource, type Graph, linksOf } from "../graph";
import { stepAgent } from "../kinds/agents/step";
import { graphTeam, selectorTeam } from "../kinds/teams/teams";
import { pythonTool } from "../kinds/tools/python-tool";
import { typeScriptTool } from "../kinds/tools/typescript-tool";
import { isKind } from "../registry";
import { parseConfig } from "../resolve";
import { equalsValue, numberIn } from "../rules/evaluate";
import { choicesOf, findField, outputOf } from "../rules/output-field";
import { SPEAKERS } from "../rules/places";
import {
  type Comparison,
  FUNCTION_PARAMETERS,
  isFunctionRule,
  isRule,
  needsValue,
  type Rule,
  TURN_OPERATORS,
  USER,
} from "../rules/rule";
import { functionName, OPERATOR_WORDS } from "../rules/sentence";
import { speakerRulesOf } from "../rules/speakers";
import { requiredOf } from "../schema/json-schema";
import { isTemplate } from "../templating/liquid";
import { signatureOf } from "../typescript/signature";
import { SourceProblem } from "../typescript/syntax";

/** Its path is from the team. */
interface RuleProblem {
  severity: "error" | "warning";
  path: Path;
  message: string;
}

interface Context {
  members: Map<string, Component>;
  /** Whose message the rule reads, if that is known. */
  speaker: string | undefined;
}

const MOST_LISTED = 12;

const error = (path: Path, message: string): RuleProblem => ({ severity: "error", path, message });
const warning = (path: Path, message: string): RuleProblem => ({ severity: "warning", path, message });
const outputs = memoizeByObject((agent: Component) => ({ output: outputOf(agent) }));

function listed(items: unknown[]): string {
  return `${items.slice(0, MOST_LISTED).join(", ")}${items.length > MOST_LISTED ? "…" : ""}`;
}

function* unknownAgent(name: string, path: Path, { members }: Pick<Context, "members">): Generator<RuleProblem> {
  if (members.has(name)) return;
  spendSteps(members.size);
  yield error(path, `A rule names “${name}”, who is not in this team; choose one of ${listed([...members.keys()])}.`);
}

function isFilledIn(value: Comparison["value"]): boolean {
  return typeof value === "string" && isTemplate(value);
}

function* valueProblems({ op, value, turns }: Comparison, path: Path): Generator<RuleProblem> {
  if (!needsValue(op) || isFilledIn(value)) return;
  const at = [...path, "value"];
  const isNumeric = turns !== undefined || op === "greater_than" || op === "less_than";
  const isBlank = typeof value === "string" && !value.trim() && (isNumeric || op.endsWith("contains"));
  if (value === undefined || value === null || isBlank) {
    yield error(at, `A rule with “${OPERATOR_WORDS[op]}” has no value; give one, or test whether it is empty.`);
  } else if (isNumeric && numberIn(value) === undefined) {
    yield error(at, `A rule compares with “${value}”, which is not a number; give a number.`);
  }
}

function* fieldProblems(
  comparison: Comparison,
  path: Path,
  output: JsonObject,
  speaker: string,
): Generator<RuleProblem> {
  const { field = "", op, value } = comparison;
  const found = findField(output, field);
  if ("known" in found) {
    const remedy = found.known.length ? `choose one of ${listed(found.known)}` : "choose one that it has";
    yield error([...path, "field"], `The output of ${speaker} has no field “${field}”; ${remedy}, or add it.`);
    return;
  }
  const isList = found.schema.type === "array";
  if ((isList || found.schema.type === "object") && needsValue(op) && !(isList && op.endsWith("contains"))) {
    const message = `“${field}” of ${speaker} is ${isList ? "a list" : "an object"}, so “${OPERATOR_WORDS[op]}” never matches; ${isList ? "use “contains” or “is empty”" : "name a field inside it"}.`;
    yield error([...path, "op"], message);
    return;
  }
  const choices = op.endsWith(isList ? "contains" : "equals") && choicesOf(found.schema, output);
  if (!choices || value === undefined || value === null || isFilledIn(value)) return;
  spendSteps(choices.length);
  if (choices.some(equalsValue(value))) return;
  yield error([...path, "value"], `“${field}” of ${speaker} is never “${value}”; choose one of ${listed(choices)}.`);
}

function* comparisonProblems(comparison: Comparison, path: Path, context: Context): Generator<RuleProblem> {
  const { field, turns, op } = comparison;
  const { members, speaker = "" } = context;
  const ofValue = [...valueProblems(comparison, path)];
  yield* ofValue;
  if (turns !== undefined) {
    yield* unknownAgent(turns, [...path, "turns"], context);
    if (field) yield error([...path, "field"], "A rule has both “field” and “turns”; join two rules with “all”.");
    if (TURN_OPERATORS.some((allowed) => allowed === op)) return;
    yield error([...path, "op"], `Turns are a number, so “${op}” does not apply; use ${TURN_OPERATORS.join(", ")}.`);
    return;
  }
  const agent = members.get(speaker);
  const output = field && agent && !ofValue.length && outputs(agent).output;
  if (output) yield* fieldProblems(comparison, path, output, speaker);
}

function* problemsIn(rule: Rule, path: Path, context: Context): Generator<RuleProblem> {
  spendSteps(20);
  if ("op" in rule) return yield* comparisonProblems(rule, path, context);
  const [key, parts] = "all" in rule ? ["all", rule.all] : ["any", rule.any];
  if (!parts.length) yield error([...path, key], `“${key}” joins no rules; add one, or remove it.`);
  for (const [index, part] of parts.entries()) yield* problemsIn(part, [...path, key, index], context);
}

/** A Python function's parameters are known only once it is loaded. */
function requiredParameters(tool: Component): string[] {
  const config = isKind(tool, typeScriptTool) && parseConfig(typeScriptTool, tool.config).data;
  try {
    return config ? requiredOf(signatureOf(config.source_code, config.name).parameters) : [];
  } catch (problem) {
    if (problem instanceof SourceProblem) return []; // The function's own check reports it.
    throw problem;
  }
}

function* functionProblems(tool: Component, path: Path): Generator<RuleProblem> {
  if (!isKind(tool, pythonTool) && !isKind(tool, typeScriptTool)) {
    yield error([...path, "provider"], "A rule can call only a Python or a TypeScript function; put one here.");
  }
  const unknown = requiredParameters(tool).find((name) => !FUNCTION_PARAMETERS.some((known) => known === name));
  if (!unknown) return;
  const message = `${functionName(tool)} takes “${unknown}”, which a rule cannot give; use only ${FUNCTION_PARAMETERS.join(", ")}.`;
  yield error([...path, "config", "source_code"], message);
}

function isStep(agent: Component): boolean {
  const { wrapped_agent: wrapped } = agent.config;
  return isComponent(wrapped) ? isStep(wrapped) : isKind(agent, stepAgent);
}

function* edgeProblems(graph: Graph, members: Context["members"]): Generator<RuleProblem> {
  for (const [source, links] of bySource(linksOf(graph))) {
    const fallback = links.find(({ when }) => when === "otherwise")?.target;
    const agent = members.get(source);
    for (const { when, index, target } of links) {
      if (!when) continue;
      const edge = [...NODES, source, "edges", index];
      const path = [...edge, "teamwright", "when"];
      if (isRule(when)) yield* problemsIn(when, path, { members, speaker: source });
      if (isFunctionRule(when)) yield* functionProblems(when.function, [...path, "function"]);
      if (when === "error" && agent && !isStep(agent)) {
        yield error(path, `Only a Step's error can take an edge, and ${source} is no Step; give this edge a rule.`);
      }
      if (when === "otherwise" && target !== fallback) {
        const message = `Two edges from ${source} say “otherwise”, so both ${fallback} and ${target} follow when nothing matches; give one of them a rule, unless you want both.`;
        yield warning(path, message);
      }
      const { condition } = graph.nodes[source]?.edges[index] ?? {};
      if (!condition) continue;
      const message = `The edge from ${source} to ${target} has a rule, so its condition “${condition}” counts only in Python; remove one of them, unless you want that.`;
      yield warning([...edge, "condition"], message);
    }
  }
}

function* speakerProblems(team: Component, members: Context["members"]): Generator<RuleProblem> {
  /** The first entry that always fits after each speaker, or after anyone. */
  const settled = new Map<string | undefined, number>();
  for (const [index, { after, when, next, function: chooser }] of speakerRulesOf(team).entries()) {
    const path = [...SPEAKERS, index];
    if (after !== undefined && after !== USER) yield* unknownAgent(after, [...path, "after"], { members });
    if (when) yield* problemsIn(when, [...path, "when"], { members, speaker: after });
    for (const [at, name] of (next ?? []).entries()) yield* unknownAgent(name, [...path, "next", at], { members });
    if (chooser) yield* functionProblems(chooser, [...path, "function"]);
    if (chooser && next?.length) {
      yield error([...path, "next"], `Rule ${index + 1} has both “next” and a function; remove one of them.`);
    } else if (!chooser && !next?.length) {
      yield error([...path, "next"], `Rule ${index + 1} does not say who speaks; name at least one agent.`);
    }
    const earlier = settled.get(undefined) ?? settled.get(after);
    if (earlier !== undefined) {
      yield warning(path, `Rule ${index + 1} is never used, since rule ${earlier + 1} always fits first; move it up.`);
    } else if (!when && !chooser) settled.set(after, index);
  }
}

export function ruleProblems(team: Component): RuleProblem[] {
  const members = new Map(componentsIn(team.config.participants).map((member) => [participantName(member), member]));
  if (isKind(team, selectorTeam)) return [...speakerProblems(team, members)];
  const graph = isKind(team, graphTeam) && graphOf(team);
  return graph ? [...edgeProblems(graph, members)] : [];
}
