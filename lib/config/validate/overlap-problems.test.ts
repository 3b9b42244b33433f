import { expect, test } from "vitest";
import { edge, is } from "@/testing/rules";
import { flow } from "@/testing/teams";
import { applyFix, diagnose } from "./diagnostics";

/** Two branches of different lengths that meet at `close`. */
function desk(second, activation_condition) {
  const close = { target: "close", activation_condition };
  const triage = [edge("billing", is("topic", "bill")), edge("alarm", second)];
  return flow({ triage, billing: ["refund"], refund: [close], alarm: [close], close: [] });
}

const overlapsIn = (team) => diagnose(team).filter(({ message }) => message.includes("lead to both"));

test("two rules that can both hold, before a step that takes either branch, get a warning with a fix", () => {
  const team = desk(is("urgent", true), "any");
  const [{ message, fix }, ...others] = overlapsIn(team);
  expect([message, others]).toEqual([expect.stringContaining("billing and alarm, and then close may speak twice"), []]);
  expect(diagnose(applyFix(team, fix))).toEqual([]);
});

test("rules that exclude each other get none, nor does a step that waits for both branches", () => {
  expect(overlapsIn(desk(is("topic", "outage"), "any"))).toEqual([]);
  expect(overlapsIn(desk(is("urgent", true), "all"))).toEqual([]);
});
