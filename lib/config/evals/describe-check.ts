// Checks in words, for tables, reports and the command.
import type { JsonObject } from "@/lib/base/json";
import { functionName, ruleSentence } from "../rules/sentence";
import { shownValue } from "../templating/values";
import type { Check } from "./checks";

const LIST = new Intl.ListFormat("en-GB");

/** Such as `amount 49 and order “A-1”`. */
export function describeArguments(args: JsonObject): string {
  return LIST.format(Object.entries(args).map(([name, value]) => `${name} ${shownValue(value)}`));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : `${noun}s`}`;
}

export function dollars(amount: number): string {
  return `$${amount.toFixed(6).replace(/0{1,4}$/, "")}`;
}

/** Such as `Calls refund with amount 49`. */
export function describeCheck(check: Check): string {
  switch (check.type) {
    case "holds":
      return `${check.not ? "Does not say" : "Says"} ${[check.text].flat().map(shownValue).join(" or ")}`;
    case "equals":
      return `${check.not ? "Is not" : "Is exactly"} ${shownValue(check.text)}`;
    case "matches":
      return `${check.not ? "Does not match" : "Matches"} /${check.pattern}/${check.ignoreCase ? "i" : ""}`;
    case "field":
      return `The field ${ruleSentence({ field: check.field, op: check.op, value: check.value ?? "" })}`;
    case "agent":
      return `${check.not ? "Not answered" : "Answered"} by ${check.name}`;
    case "tool": {
      const args = describeArguments(check.arguments ?? {});
      return `${check.not ? "Does not call" : "Calls"} ${check.name}${args && ` with ${args}`}`;
    }
    case "max_turns":
      return `Takes at most ${counted(check.limit, "turn")}`;
    case "max_cost":
      return `Costs at most ${dollars(check.limit)}`;
    case "max_seconds":
      return `Takes at most ${counted(check.limit, "second")}`;
    case "function":
      return `Passes ${functionName(check.function)}`;
    case "rubric":
      return `Judged: ${check.text}`;
    case "unknown":
      return `Unknown check ${shownValue(check.name)}`;
  }
}
