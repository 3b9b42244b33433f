import { expect, test } from "vitest";
import { anyCondition, maxMessagesCondition, textMessageCondition } from "@/lib/config/kinds/teams/conditions";
import { createComponent } from "@/lib/config/registry";
import { textMessage as said } from "@/lib/protocol/messages";
import { stepsOf } from "./steps";
import { symptomsOf } from "./symptoms";

const COUNT = createComponent(maxMessagesCondition, { max_messages: 5 });
const WORD_OR_COUNT = createComponent(anyCondition, { conditions: [createComponent(textMessageCondition), COUNT] });
const AT_COUNT = "Maximum number of messages 5 reached, current message count: 5";
const LONG = "I have looked into this with great care, and I will now go on to look into it with even greater care.";

const call = (args, content, is_error = false) => [
  { type: "ToolCallRequestEvent", source: "a", content: [{ id: "1", name: "find", arguments: JSON.stringify(args) }] },
  { type: "ToolCallExecutionEvent", source: "a", content: [{ call_id: "1", content, is_error }] },
];
const handoff = (source, target) => ({ type: "HandoffMessage", source, target, content: "Over to you." });
const thrice = (make) => [1, 2, 3].flatMap(make);

function symptoms(messages, stop_reason = "Done", termination_condition = WORD_OR_COUNT) {
  const events = [said("user", "Go"), ...messages.flat(), { type: "RunFinished", status: "completed", stop_reason }];
  const runs = [events.map((event, at) => ({ seq: at + 1, event }))];
  return symptomsOf({ provider: "team", config: { termination_condition } }, runs, stepsOf(runs));
}

test.each([
  ["a call made twice in a row", [call({ id: 1 }, "x"), call({ id: 1 }, "x")], [[1, 2]]],
  ["a call that fails three times", thrice(() => call({}, "down", true)), [[1, 2, 3]]],
  ["long words said again", [said("a", LONG), said("b", "Go on"), said("a", LONG.toUpperCase())], [[1, 3]]],
  ["two agents that only thank each other", thrice(() => [said("b", "Thanks"), said("a", "Welcome")]), [[2, 4, 6]]],
  ["a task passed to and fro", thrice(() => [handoff("a", "b"), handoff("b", "a")]), [[2, 4, 6]]],
  ["a review loop", thrice((n) => [said("writer", `Draft ${n}`), said("critic", "Revise it")]), []],
  ["polling", ["pending", "pending", "pending", "done"].map((result) => call({ job: 1 }, result)), []],
  ["paging", thrice((page) => call({ page }, "rows")), []],
  ["one retry", [call({}, "down", true), call({}, "down", true)], []],
  ["a user who asks again", [said("a", LONG), said("user", "Again"), said("a", LONG)], []],
])("repeated steps in %s", (_name, messages, steps) => {
  expect(symptoms(messages).map((symptom) => symptom.steps)).toEqual(steps);
});

test("a team cannot stop if a limit ended it, unless that limit is how it is meant to end", () => {
  const loop = [1, 2].flatMap((n) => [said("writer", `Draft ${n}`), said("critic", `Note ${n}`)]);
  expect(symptoms(loop, AT_COUNT)).toEqual([
    { kind: "cannot_stop", text: expect.stringContaining(AT_COUNT), steps: [4] },
  ]);
  expect(symptoms(loop, "Limit of 50 model calls reached.", COUNT)).toHaveLength(1);
  expect(symptoms(loop, AT_COUNT, COUNT)).toEqual([]);
  expect(symptoms(loop, `${AT_COUNT}, Text 'APPROVE' mentioned`)).toEqual([]);
  expect(symptoms(loop.slice(0, 2), "Maximum number of turns 2 reached.")).toEqual([]);
});
