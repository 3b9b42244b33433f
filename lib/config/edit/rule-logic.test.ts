import fc from "fast-check";
import { expect, test } from "vitest";
import { excludeEachOther, givingWay, negated } from "./rule-logic";

const comparison = fc
  .tuple(
    fc.constantFrom({ field: "score" }, { turns: "critic" }),
    fc.constantFrom("equals", "not_equals", "greater_than", "less_than"),
    fc.nat(3),
  )
  .map(([subject, op, value]) => ({ ...subject, op, value }));
const { rule } = fc.letrec((tie) => {
  const parts = fc.array(tie("rule"), { minLength: 1, maxLength: 3 });
  return { rule: fc.oneof({ maxDepth: 2 }, comparison, fc.record({ all: parts }), fc.record({ any: parts })) };
});
const CASES = [-1, 0, 0.5, 1, 1.5, 2, 2.5, 3, 4].flatMap((score) => [0, 1, 2, 3, 4].map((count) => ({ score, count })));

function holds({ all, any, turns, op, value }, facts) {
  if (all) return all.every((part) => holds(part, facts));
  if (any) return any.some((part) => holds(part, facts));
  const seen = turns ? facts.count : facts.score;
  return { equals: seen === value, not_equals: seen !== value, greater_than: seen > value, less_than: seen < value }[
    op
  ];
}

test("negating, excluding and giving way agree with what the rules make of every message", () => {
  fc.assert(
    fc.property(rule, rule, (one, other) => {
      const table = (tried) => CASES.map((facts) => holds(tried, facts));
      const [own, others] = [table(one), table(other)];
      expect(table(negated(one))).toEqual(own.map((held) => !held));
      expect(table(givingWay(one, other))).toEqual(own.map((held, index) => held && !others[index]));
      expect(excludeEachOther(one, other) && own.some((held, index) => held && others[index])).toBe(false);
    }),
    { seed: 19, numRuns: 300 },
  );
});
