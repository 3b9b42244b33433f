// A decision of a team's rules in words, where there is no timeline to draw it.
import type { RuleDecision, TriedRule } from "./run-events";

/** Such as `verdict was "revise"`. Each subject stands once. */
export function describeValues(tried: TriedRule[]): string {
  const values = new Map(tried.flatMap(({ values }) => values).map(({ subject, value }) => [subject, value]));
  return Array.from(values, ([subject, value]) => `${subject} was ${value ?? "missing"}`).join(", ");
}

export function describeDecision({ kind, after, tried, next }: RuleDecision): string {
  const values = describeValues(tried);
  const seen = values && ` (${values})`;
  if (!next.length)
    return `No rule matched after ${after}${seen}${kind === "speaker" ? ", so the team picks as usual" : ""}.`;
  const matched = tried.filter(({ matched }) => matched);
  const rules = matched.map(({ rule, next }) => (kind === "edge" ? `${after} → ${next.join(", ")} ${rule}` : rule));
  return `Rule: ${rules.join("; ")}${seen}.`;
}
