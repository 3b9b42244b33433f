// The sorts of test that an edge can have, and what each starts as.
import { getAt, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { teamLinks } from "@/lib/config/edit/links";
import { setCondition, setWhen, whenOf } from "@/lib/config/edit/links/graph-edges";
import { WHEN } from "@/lib/config/edit/links/graph-groups";
import type { TeamLink } from "@/lib/config/edit/links/link-rules";
import { countsTurns, excludeEachOther, givingWay, joined, partsOf } from "@/lib/config/edit/rule-logic";
import { isFunctionRule, isRule, type Rule, type When } from "@/lib/config/rules/rule";
import { comparisonOf, firstComparison, type RuleSubjects } from "../../rules/comparisons";
import { languageOf, starterFunction } from "./function-editor";

export const SORTS = {
  always: "Always",
  rule: "If a rule holds",
  turns: "After a number of turns",
  otherwise: "Otherwise",
  error: "On error",
  text: "If the reply contains a text",
  python: "If a Python function says so",
  typescript: "If a TypeScript function says so",
};

export type Sort = keyof typeof SORTS;

/** A rule of ours, AutoGen's condition, or neither. */
export interface EdgeTest {
  when?: When | undefined;
  condition?: string | undefined;
}

export function testOf(team: Component, { path = [] }: TeamLink): EdgeTest {
  const edge = getAt(team, path);
  return { when: whenOf(edge), condition: textOf(getAt(edge, ["condition"])) };
}

/** A file or the JSON view may hold a rule of the wrong shape. */
export function isUnreadable(team: Component, link: TeamLink): boolean {
  return Boolean(getAt(team, [...(link.path ?? []), ...WHEN])) && !testOf(team, link).when;
}

export function withTest(team: Component, link: TeamLink, { when, condition }: EdgeTest): Component {
  return when ? setWhen(team, link, when) : setCondition(team, link, condition || undefined);
}

export function sortOf({ when, condition }: EdgeTest): Sort {
  if (!when) return condition ? "text" : "always";
  if (typeof when === "string") return when;
  return isFunctionRule(when) ? languageOf(when.function) : countsTurns(when) ? "turns" : "rule";
}

/** The rules of the other edges that leave the same step. */
function siblingRules(team: Component, link: TeamLink): { rule: Rule; isReturn: boolean }[] {
  return teamLinks(team).flatMap((other) => {
    if (other.from !== link.from || other.id === link.id) return [];
    const { when, condition } = testOf(team, other);
    const rule = when ?? (condition ? { op: "contains" as const, value: condition } : undefined);
    return isRule(rule) ? [{ rule, isReturn: other.isReturn === true }] : [];
  });
}

/** It takes the first of a field's values that no other edge has. */
function startingRule(team: Component, link: TeamLink, subjects: RuleSubjects): Rule {
  const first = firstComparison(subjects);
  const field = subjects.fields.find(({ path }) => path === first.field);
  const siblings = siblingRules(team, link).filter(({ rule }) => !countsTurns(rule));
  const options = (field?.choices ?? []).map((value) => ({ ...first, value }));
  return options.find((option) => siblings.every(({ rule }) => excludeEachOther(option, rule))) ?? first;
}

/** A reply that leaves the loop by another edge is no rejection, so the count gives way to those edges. */
function countingRule(team: Component, link: TeamLink): Rule {
  return siblingRules(team, link)
    .filter(({ rule, isReturn }) => !isReturn && !countsTurns(rule))
    .reduce<Rule>((result, { rule }) => givingWay(result, rule), comparisonOf({ turns: link.from }, []));
}

/** What an edge's test becomes when its sort is changed. */
export function startingTest(team: Component, link: TeamLink, sort: Sort, subjects: RuleSubjects): EdgeTest {
  const { when, condition } = testOf(team, link);
  const own: Rule | undefined = isRule(when) ? when : condition ? { op: "contains", value: condition } : undefined;
  switch (sort) {
    case "always":
    case "text":
      return {};
    case "otherwise":
    case "error":
      return { when: sort };
    case "python":
    case "typescript":
      return { when: { function: starterFunction("edge", sort) } };
    case "turns":
      return { when: countingRule(team, link) };
    case "rule": {
      const kept = own ? partsOf("all", own).filter((part) => !countsTurns(part)) : [];
      return { when: kept.length ? joined("all", kept) : startingRule(team, link, subjects) };
    }
  }
}
