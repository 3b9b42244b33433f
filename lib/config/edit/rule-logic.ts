// What can be told of rules without a message: whether two can hold at once, and how to make one give way to another.
import { equalsValue } from "../rules/evaluate";
import { type Comparison, comparisonsIn, type Operator, type Rule } from "../rules/rule";

const OPPOSITES: Partial<Record<Operator, Operator>> = {
  equals: "not_equals",
  not_equals: "equals",
  contains: "not_contains",
  not_contains: "contains",
  is_empty: "is_not_empty",
  is_not_empty: "is_empty",
};

export function countsTurns(rule: Rule): boolean {
  return comparisonsIn(rule).some(([{ turns }]) => turns !== undefined);
}

/** A single rule stands alone, and a list inside one of its own kind joins it. */
export function joined(join: "all" | "any", rules: Rule[]): Rule {
  const parts = rules.flatMap((rule) => partsOf(join, rule));
  return parts.length === 1 && parts[0] ? parts[0] : join === "all" ? { all: parts } : { any: parts };
}

/** What this rule joins in this way, which is only itself unless it is such a list. */
export function partsOf(join: "all" | "any", rule: Rule): Rule[] {
  if (join === "all") return "all" in rule ? rule.all : [rule];
  return "any" in rule ? rule.any : [rule];
}

/** Where a field is missing, neither a rule nor this holds. */
export function negated(rule: Rule): Rule {
  if ("all" in rule) return joined("any", rule.all.map(negated));
  if ("any" in rule) return joined("all", rule.any.map(negated));
  const opposite = OPPOSITES[rule.op];
  if (opposite) return { ...rule, op: opposite };
  const [op, step] = rule.op === "greater_than" ? (["less_than", 1] as const) : (["greater_than", -1] as const);
  if (rule.turns !== undefined && Number.isInteger(rule.value))
    return { ...rule, op, value: Number(rule.value) + step };
  return {
    any: [
      { ...rule, op },
      { ...rule, op: "equals" },
    ],
  };
}

/** Only one way round. */
function contradicts(one: Comparison, other: Comparison): boolean {
  const [own, bound] = [one.value, other.value];
  if (OPPOSITES[one.op] === other.op) return own === bound;
  if (one.op === "equals" && other.op === "equals") return !equalsValue(own ?? "")(bound);
  if (typeof own !== "number" || typeof bound !== "number") return false;
  if (one.op === "equals" && other.op === "greater_than") return own <= bound;
  if (other.op !== "less_than") return false;
  if (one.op === "equals") return own >= bound;
  return one.op === "greater_than" && own + (one.turns === undefined ? 0 : 1) >= bound;
}

/** True only if it is plain that both never hold at once. */
export function excludeEachOther(one: Rule, other: Rule): boolean {
  if ("any" in one) return one.any.every((part) => excludeEachOther(part, other));
  if ("any" in other) return other.any.every((part) => excludeEachOther(one, part));
  if ("all" in one) return one.all.some((part) => excludeEachOther(part, other));
  if ("all" in other) return other.all.some((part) => excludeEachOther(one, part));
  const isSameSubject = one.turns === other.turns && (one.field || "") === (other.field || "");
  return isSameSubject && (contradicts(one, other) || contradicts(other, one));
}

/** `rule`, less the cases in which `winner` holds. */
export function givingWay(rule: Rule, winner: Rule): Rule {
  if (excludeEachOther(rule, winner)) return rule;
  const possible = partsOf("any", negated(winner)).filter((part) => !excludeEachOther(rule, part));
  return joined("all", [rule, possible.length ? joined("any", possible) : negated(winner)]);
}
