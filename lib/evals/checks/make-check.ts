import { normalized } from "@/lib/base/normalize";
import { withStepLimit } from "@/lib/base/step-limit";
import type { Check } from "@/lib/config/evals/checks";
import { counted, describeArguments, dollars } from "@/lib/config/evals/describe-check";
import { fitsArguments } from "@/lib/config/evals/fits-arguments";
import type { CheckResult } from "@/lib/config/evals/try-result";
import { evaluate } from "@/lib/config/rules/evaluate";
import { jsonIn, shownValue } from "@/lib/config/templating/values";
import { countLines } from "../conversation";
import type { GradeOptions, Outcome, RunAgent } from "./outcome";
import { judgeRubric } from "./rubric";

type CheckOf<Type extends Check["type"]> = Extract<Check, { type: Type }>;

const LONGEST_ARGUMENTS = 300;

function result(isMet: boolean, reason: string, not = false): CheckResult {
  return { verdict: isMet === not ? "fail" : "pass", reason };
}

const answerWas = (answer: string): string => (answer ? `The answer was ${shownValue(answer)}` : "There was no answer");

function holds({ text, not }: CheckOf<"holds">, outcome: Outcome): CheckResult {
  const found = [text].flat().find(outcome.holds);
  return found === undefined
    ? result(false, answerWas(outcome.answer), not)
    : result(true, `The answer says ${shownValue(found)}`, not);
}

async function matches({ pattern, ignoreCase, not }: CheckOf<"matches">, { answer }: Outcome): Promise<CheckResult> {
  const { compilePattern, withPatternLimit } = await import("@/lib/engine/schema/patterns");
  const source = ignoreCase ? pattern.replace(/^(?:\(\?i?(s?)i?\))?/, "(?i$1)") : pattern;
  const isMet = withPatternLimit({ pattern }, answer, () => compilePattern(source)(answer));
  return result(isMet, answerWas(answer), not);
}

function field({ field, op, value = null }: CheckOf<"field">, { answer, data = jsonIn(answer) }: Outcome): CheckResult {
  if (data === undefined) return result(false, `${answerWas(answer)}, which holds no JSON`);
  const facts = { text: answer, data: () => data, turns: () => 0, fill: (text: string) => text };
  const { matched, values } = withStepLimit("Checking the field", () => evaluate({ field, op, value }, facts));
  const seen = values[0]?.value;
  return result(matched, seen === undefined ? `The answer has no field ${field}` : `${field} was ${seen}`);
}

function tool({ name, arguments: wanted = {}, not }: CheckOf<"tool">, { toolCalls }: Outcome): CheckResult {
  const calls = toolCalls.filter((call) => call.name.toLowerCase() === name.toLowerCase());
  const fitting = calls.find((call) => fitsArguments(wanted, call.arguments));
  const shown = fitting ?? calls.at(-1);
  if (!shown) {
    const others = [...new Set(toolCalls.map((call) => call.name))].slice(0, 10).join(", ");
    return result(false, others ? `The team called only ${others}` : "The team called no tool", not);
  }
  const args = describeArguments(shown.arguments).slice(0, LONGEST_ARGUMENTS).toWellFormed();
  return result(fitting !== undefined, `${shown.agent} called it${args && ` with ${args}`}`, not);
}

function cost({ limit }: CheckOf<"max_cost">, { cost, unpricedCalls }: Outcome): CheckResult {
  if (!unpricedCalls || cost > limit) return result(cost <= limit, `It cost ${dollars(cost)}`);
  const reason = `The price of ${counted(unpricedCalls, "model call")} is unknown; set the model's price.`;
  return { verdict: "error", reason };
}

/** It throws if the check cannot be made, as with a pattern that is invalid or too slow. */
export async function makeCheck(
  check: Check,
  outcome: Outcome,
  { judge }: GradeOptions,
  run: RunAgent,
): Promise<CheckResult> {
  const { answer, answeredBy, seconds } = outcome;
  switch (check.type) {
    case "holds":
      return holds(check, outcome);
    case "equals":
      return result(normalized(answer).trim() === normalized(check.text).trim(), answerWas(answer), check.not);
    case "matches":
      return matches(check, outcome);
    case "field":
      return field(check, outcome);
    case "agent":
      return result(
        answeredBy?.toLowerCase() === check.name.toLowerCase(),
        `${answeredBy ?? "Nobody"} answered`,
        check.not,
      );
    case "tool":
      return tool(check, outcome);
    case "max_turns": {
      const turns = countLines(outcome.messages, "team");
      return result(turns <= check.limit, `It took ${counted(turns, "turn")}`);
    }
    case "max_cost":
      return cost(check, outcome);
    case "max_seconds":
      return result(seconds <= check.limit, `It took ${seconds.toFixed(2)} s`);
    case "function":
      return (await import("./function")).callFunction(check.function, outcome, run);
    case "rubric":
      return judgeRubric(check.text, outcome, judge, run);
    case "unknown":
      return {
        verdict: "error",
        reason: `Teamwright cannot make the check ${shownValue(check.name)}; replace or remove it.`,
      };
  }
}
