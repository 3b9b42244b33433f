import { describe, expect, it } from "vitest";
import { chartRowsOf } from "./bars";
import { describeCost, isPaid, spendOf } from "./spend";
import { matcherFor, NO_FILTER } from "./step-filter";
import { timeAxisOf } from "./time-axis";
import { traceOf } from "./trace";

const NO_PRICES = [];
const at = (ms) => new Date(1e12 + ms).toISOString();
const usage = { prompt_tokens: 100, completion_tokens: 10 };
const numbered = (events) => events.flat().map((event, index) => ({ seq: index + 1, event }));
const trace = (...events) => traceOf({ id: "r", events: numbered(events) }, NO_PRICES);
const said = (type, source, content, ms = 0) => ({ type, id: `${type}@${ms}`, source, content, created_at: at(ms) });

function modelCall(agent, from, to, { model = "m", call = `${from}:${agent}/model`, ...fields } = {}) {
  return [
    { type: "ModelCallStarted", call, agent, model, message_id: `reply-${from}`, at: at(from) },
    { type: "ModelCallFinished", call, usage, at: at(to), ...fields },
  ];
}

function toolCall(name, from, to) {
  const tool = { name, call_id: name, arguments: { order: 4417 } };
  return [
    { type: "ToolCallStarted", call: name, agent: "ann", tool, at: at(from) },
    { type: "ToolCallFinished", call: name, content: "Kettle", is_error: false, at: at(to) },
  ];
}

describe("a trace", () => {
  it("reads a growing run as it reads a whole one, and leaves earlier traces as they were", () => {
    const events = numbered([said("TextMessage", "user", "Go"), modelCall("ann", 0, 5), toolCall("orders", 5, 9)]);
    const growing = events.map((_, index) => traceOf({ id: "r", events: events.slice(0, index + 1) }, NO_PRICES));
    const whole = traceOf({ id: "r", events: structuredClone(events) }, NO_PRICES);
    expect(growing.at(-1).steps).toEqual(whole.steps);
    expect(growing[1].steps[0].end).toBeUndefined();
    expect(growing[4].steps[0]).toBe(growing[2].steps[0]);
    expect(whole.task).toBe("Go");
  });

  it("shows a tool call as cut off once the run asks whether to repeat it", () => {
    const [[started], [other]] = [toolCall("refund", 0, 5), toolCall("orders", 0, 5)];
    const request = { kind: "repeat", requestId: "again", agent: "ann", tool: started.tool };
    const { steps } = trace(started, other, { type: "InputRequested", request, at: at(9) });
    expect(steps.map(({ wasCutOff }) => wasCutOff)).toEqual([true, undefined, undefined]);
  });

  it("counts the time of a call up to the stop that cut it off", () => {
    const [started] = modelCall("ann", 0, 0);
    const { steps } = trace(started, { type: "RunFinished", status: "stopped", at: at(5000) });
    expect(timeAxisOf(steps)).toMatchObject({ workedMs: 5000, pauses: [] });
  });

  it("joins a memory search with its passages, and gives a list memory a step too", () => {
    const passage = (metadata) => ({ content: "30 days", mime_type: "text/plain", metadata });
    const { steps, stepAt } = trace(
      { type: "MemoryQueried", agent: "ann", memory: "Policy", query: "refund", found: 2, duration_ms: 31, at: at(31) },
      said("MemoryQueryEvent", "ann", [passage({ score: 0.4 }), passage({ score: 0.812 })], 31),
      said("MemoryQueryEvent", "ann", [passage(null)], 32),
    );
    expect(steps.map(({ summary, start, end }) => [summary, end - start])).toEqual([
      ["2 passages, best 0.81", 31],
      ["1 passage", 0],
    ]);
    expect(stepAt("MemoryQueryEvent@31")).toBe(steps[0]);
  });

  it("shows a call to a tool that does not exist, and a started call only once", () => {
    const calls = ["orders", "nope"].map((name) => ({ id: name, name, arguments: "{}" }));
    const results = calls.map(({ id }) => ({ call_id: id, content: "No such tool", is_error: id === "nope" }));
    const { steps } = trace(
      said("ToolCallRequestEvent", "ann", calls),
      toolCall("orders", 1, 2),
      said("ToolCallExecutionEvent", "ann", results, 2),
    );
    expect(steps.map(({ summary, problem }) => [summary, problem])).toEqual([
      ["orders", undefined],
      ["nope", "No such tool"],
    ]);
  });

  it("names retries and stop decisions", () => {
    const { steps } = trace(
      { type: "Notice", agent: "ann", text: "busy", retry: { number: 1, of: 2, delay_ms: 5 }, at: at(0) },
      { type: "StopDecided", team: "desk", place: "", cause: "turn_limit", reason: "Two turns", at: at(1) },
      { type: "RunFinished", status: "completed", stop_reason: "Two turns", error: null, at: at(1) },
    );
    expect(steps.map(({ kind }) => kind)).toEqual(["Retry", "Stop"]);
  });

  it("is searched by names, arguments, results and replies", () => {
    const { steps } = trace(modelCall("bob", 0, 1), said("TextMessage", "bob", "Refunded."), toolCall("orders", 1, 2));
    const found = (filter) => steps.filter(matcherFor({ ...NO_FILTER, ...filter })).map(({ kind }) => kind);
    expect(found({ text: "kettle 4417" })).toEqual(["Tool"]);
    expect(found({ text: "REFUNDED" })).toEqual(["Model"]);
    expect(found({ agents: ["bob"], kinds: ["Tool"] })).toEqual([]);
  });
});

describe("cost", () => {
  const events = () => numbered([modelCall("ann", 0, 1, { cost: 0.0006 }), modelCall("bob", 1, 2, { model: "own" })]);

  it("says which part is unknown", () => {
    const { steps } = traceOf({ id: "r", events: events() }, NO_PRICES);
    expect([steps, steps.slice(1), []].map((some) => describeCost(spendOf(some)))).toEqual([
      "$0.0006 + unknown",
      "unknown",
      "$0",
    ]);
  });

  it("takes a price set afterwards, and leaves out what a fork reused", () => {
    const run = { id: "r", events: events(), origin: { inheritedUntil: 2 } };
    const { steps } = traceOf(run, [{ model: "OWN", input: 10_000, output: 20_000 }]);
    expect(describeCost(spendOf(steps.filter(isPaid)))).toBe("$1.20");
  });
});

describe("the chart's rows", () => {
  const DAY = 86_400_000;

  it("fold a day's wait, so that the work around it keeps its width", () => {
    const { steps } = trace(
      modelCall("ann", 0, 1000),
      { type: "InputRequested", request: { kind: "question", requestId: "q", agent: "kit" }, at: at(1000) },
      { type: "InputAnswered", requestId: "q", answer: { content: "Yes" }, at: at(DAY) },
      modelCall("ann", DAY, DAY + 1000),
    );
    const axis = timeAxisOf(steps);
    expect(axis.workedMs).toBe(2000);
    const widths = chartRowsOf(steps, axis).flatMap(({ tracks }) => tracks.flat().map(({ from, to }) => to - from));
    expect(widths).toEqual([0.47, 0.47, 0.06].map((width) => expect.closeTo(width)));
  });

  it("do not count the time for which the studio was down", () => {
    const { steps } = trace(modelCall("ann", 0, 0, { call: "c" })[0], modelCall("ann", DAY, DAY + 50, { call: "c#1" }));
    expect(steps[0].wasCutOff).toBe(true);
    expect(timeAxisOf(steps).workedMs).toBe(50);
  });

  it("put one agent's parallel calls on separate tracks", () => {
    const [first, second] = [toolCall("a", 0, 80), toolCall("b", 1, 100)];
    const { steps } = trace(first[0], second[0], first[1], second[1]);
    expect(chartRowsOf(steps, timeAxisOf(steps))[0].tracks).toHaveLength(2);
  });

  it("draw 5,000 calls with a few hundred bars, and keep the one that failed", () => {
    const failure = (index) => (index === 2501 ? { error: { message: "No" } } : {});
    const calls = Array.from({ length: 5000 }, (_, index) =>
      modelCall("ann", index * 4, index * 4 + 3, failure(index)),
    );
    const { steps } = trace(calls.flat());
    const bars = chartRowsOf(steps, timeAxisOf(steps))[0].tracks.flat();
    expect(bars.length).toBeLessThan(250);
    expect(bars.filter(({ step }) => step.problem)).toHaveLength(1);
  });
});
