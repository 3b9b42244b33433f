import fc from "fast-check";
import { expect, test } from "vitest";
import { diff, patch } from "./delta";

const stored = (value) => (value === undefined ? undefined : JSON.parse(JSON.stringify(value)));

// Few keys and long shared texts, so that two values often have parts in common.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, 0, 1, true, "", "x".repeat(70), `${"x".repeat(70)}😀`, `${"x".repeat(70)}😁y`),
    fc.array(tie("value"), { maxLength: 4 }),
    fc
      .array(fc.tuple(fc.constantFrom("a", "b", "set", "__proto__"), tie("value")), { maxLength: 3 })
      .map(Object.fromEntries),
  ),
}));

test("a stored difference turns any value into any other, and changes neither", () => {
  const property = fc.property(value, value, (from, to) => {
    const original = stored(from);
    expect(stored(patch(from, stored(diff(from, to))))).toEqual(stored(to));
    expect(stored(from)).toEqual(original);
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test("a longer conversation differs only by its new messages", () => {
  const history = ["a", "b", "c"];
  expect(diff({ messages: history, tools: [] }, { messages: [...history, "d"], tools: [] })).toEqual({
    keys: [["messages", { keep: [3, 0], put: ["d"] }]],
  });
});

test("a prompt that holds the history differs only by its new text", () => {
  const prompt = (history) => [{ content: `${"Choose a speaker. ".repeat(5)}${history} Answer now.` }];
  expect(JSON.stringify(diff(prompt("one"), prompt("one, two")))).not.toContain("Choose");
});

test("a prompt that changes on both sides of its history, or follows a correction, does not repeat the history", () => {
  const history = Array.from({ length: 200 }, (_, turn) => `Turn ${turn} was taken.`).join("\n");
  const prompt = (names, latest) => ({ content: `Choose from ${names}. ${history} ${latest} Say one of ${names}.` });
  for (const from of [[prompt("ann, bob", "")], [prompt("ann, bob", ""), { content: "Who?" }]]) {
    const to = [prompt("bob, cat", "One more.")];
    expect(JSON.stringify(diff(from, to)).length).toBeLessThan(400);
    expect(patch(from, stored(diff(from, to)))).toEqual(to);
  }
});

test("a stored difference turns any long text into any other", () => {
  const piece = fc.constantFrom("a", "😀", "one two ".repeat(20), "three, four ".repeat(30));
  const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
  const property = fc.property(text, text, (from, to) => patch(from, stored(diff(from, to))) === to);
  fc.assert(property, { seed: 7, numRuns: 1000 });
});

test("an image that replaces a similar one is stored whole, as its message has it", () => {
  const image = (middle) => ({ data: `${"iVBORw0K".repeat(40)}${middle}` });
  expect(diff(image("AAAA"), image("BBBB"))).toEqual({ keys: [["data", { set: image("BBBB").data }]] });
});
