import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { align } from "./alignment";
import { entriesOf } from "./entries";

const said = (source, content) => ({ type: "TextMessage", id: crypto.randomUUID(), source, content });
const called = (source, text) => ({
  type: "ToolCallRequestEvent",
  source,
  content: [{ id: crypto.randomUUID(), name: "orders", arguments: text }],
});
const began = (turn, agent) => ({ type: "ModelCallStarted", call: `${turn}:${agent}/r0/model`, agent });
const ended = (stop_reason = "Done") => ({ type: "RunFinished", stop_reason, error: null });
const run = (...events) => entriesOf(events.map((event, index) => ({ seq: index + 1, event })));
const texts = ({ pairs }) => pairs.map(({ left, right }) => [left?.text, right?.text]);

describe("two runs", () => {
  it("do not part over ids or the spacing of arguments", () => {
    const { pairs, parting } = align(
      run(said("user", "Go"), called("ann", '{"id":1}'), ended()),
      run(said("user", "Go"), called("ann", '{ "id": 1 }'), ended()),
    );
    expect([pairs.map(({ isSame }) => isSame), parting]).toEqual([[true, true, true], undefined]);
  });

  it("part over a bound value, and never show what the model wrote in its place", () => {
    const refund = (id) => run({ ...called("ann", '{"id":"other"}'), teamwright: { bound: [{ id }] } });
    expect(texts(align(refund("C-1"), refund("C-1")))).toEqual([Array(2).fill('{} (bound: {"id":"C-1"})')]);
    expect(align(refund("C-1"), refund("C-2")).parting).toBe(0);
  });

  it("do not part because parallel agents finished in another order", () => {
    const start = [began(0, "ann"), began(0, "bob")];
    const [ann, bob] = [said("ann", "A"), said("bob", "B")];
    expect(align(run(...start, ann, bob), run(...start, bob, ann)).parting).toBeUndefined();
    const inTurns = (first, second) => run(began(0, first.source), first, began(1, second.source), second);
    expect(align(inTurns(ann, bob), inTurns(bob, ann)).parting).toBe(0);
  });

  it("do not give the user the task that an agent gave to another, but do give the user's own reply", () => {
    const asked = { type: "InputRequested", request: { kind: "question", agent: "user" } };
    const answered = { type: "ToolCallExecutionEvent", source: "ann", content: [] };
    const inner = [said("user", "Help."), said("aide", "Which?"), asked, said("user", "This.")];
    const entries = run(said("user", "Go"), called("ann", '{"task":"Help."}'), ...inner, answered, said("user", "Bye"));
    expect(entries.filter(({ speaker }) => speaker === "user").map(({ text }) => text)).toEqual(["Go", "This.", "Bye"]);
  });

  it("have not parted while one is only behind, and have once it ends", () => {
    const ahead = run(said("user", "Go"), said("ann", "A"));
    expect(align(ahead, run(said("user", "Go"))).parting).toBeUndefined();
    expect(align(ahead, run(said("user", "Go"), ended("Stopped"))).parting).toBe(1);
  });

  it("stay level after an extra step on one side", () => {
    const alignment = align(
      run(said("user", "Go"), said("ann", "Yes"), said("bob", "Fine"), ended()),
      run(said("user", "Go"), called("ann", "x"), said("ann", "No"), said("bob", "Fine"), ended()),
    );
    expect(alignment.parting).toBe(1);
    expect(texts(alignment)).toEqual([
      ["Go", "Go"],
      [undefined, "x"],
      ["Yes", "No"],
      ["Fine", "Fine"],
      ["Done", "Done"],
    ]);
  });

  it("each keep every entry, in order", () => {
    const message = fc.tuple(fc.constantFrom("ann", "bob", "cy"), fc.constantFrom("a", "b"));
    const runs = fc
      .array(message, { maxLength: 400, size: "max" })
      .map((all) => run(...all.map((one) => said(...one))));
    const property = fc.property(runs, runs, (left, right) => {
      const { pairs } = align(left, right);
      expect(pairs.flatMap((pair) => pair.left ?? [])).toEqual(left);
      expect(pairs.flatMap((pair) => pair.right ?? [])).toEqual(right);
    });
    fc.assert(property, { seed: 7, numRuns: 30 });
  });
});
