import { expect, test } from "vitest";
import { groupedSteps } from "./for-each-steps";
import { traceOf } from "./trace";

const about = { place: "0:each", agent: "each" };
const error = { code: "model_failed", message: "No data." };
const started = (index) => ({ type: "ItemStarted", ...about, index, label: "ab"[index] });
const finished = (index, outcome) => ({ type: "ItemFinished", ...about, index, ...outcome });
const call = (index, model) => ({
  type: "ModelCallStarted",
  agent: "ann",
  call: model,
  model,
  item: `0:each/[${index}]`,
});
const FAILED = [
  { type: "ForEachStarted", ...about, count: 2 },
  started(0),
  started(1),
  call(1, "for-b"),
  call(0, "for-a"),
  finished(1, { error }),
  finished(0, { answer: "A" }),
  { type: "ForEachFinished", ...about, error },
];

function stepsOf(events) {
  const numbered = events.map((event, index) => ({
    seq: index + 1,
    event: { ...event, at: new Date(1e12).toISOString() },
  }));
  return traceOf({ id: "run", events: numbered }, []).steps;
}

const summaries = (steps) => steps.map(({ summary }) => summary);

test("an item's steps are listed under it, while it is selected or a filter matches them", () => {
  const steps = stepsOf(FAILED);
  const progress = "2 of 2, 1 failed";
  expect(summaries(groupedSteps(steps, undefined))).toEqual([progress, "1 · a", "2 · b"]);
  expect(summaries(groupedSteps(steps, undefined, steps[4]))).toEqual([progress, "1 · a", "for-a", "2 · b"]);
  expect(summaries(groupedSteps(steps, ({ summary }) => summary === "for-b"))).toEqual([progress, "2 · b", "for-b"]);
});

test("a retry takes up the failed item in its own row", () => {
  const retried = [...FAILED, call(1, "again")];
  expect(
    stepsOf(retried)
      .slice(0, 3)
      .map(({ end }) => end === undefined),
  ).toEqual([true, false, true]);
  const [forEach, , item] = stepsOf([...retried, finished(1, { answer: "B" }), { type: "ForEachFinished", ...about }]);
  expect([forEach.summary, forEach.problem, item.problem, item.result]).toEqual(["2 of 2", undefined, undefined, "B"]);
});
