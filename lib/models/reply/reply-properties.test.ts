import fc from "fast-check";
import { expect, test } from "vitest";
import { callsWrittenAsText, looksLikeCall } from "./text-calls";
import { AnswerFilter, splitThinking } from "./think-tags";

const SEEDED = { seed: 17, numRuns: 300 };
const TOOLS = [{ name: "find", description: "", parameters: {} }];
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces)).map((all) => all.join(""));

test("the streamed answer is the stored one, however the pieces cut the tags", () => {
  const words = textOf("a", " ", "\n", "<", "think", "/");
  const tags = fc.constantFrom(["<think>", "</think>"], ["[THINK]", "[/THINK]"], ["", ""]);
  const property = fc.property(tags, words, words, fc.integer({ min: 1, max: 9 }), ([open, close], a, b, size) => {
    const text = `${open}${a}${close}${b}.`;
    let streamed = "";
    const filter = new AnswerFilter((piece) => {
      streamed += piece;
    }, false);
    for (let at = 0; at < text.length; at += size) filter.write(text.slice(at, at + size));
    filter.end();
    expect(streamed).toBe(splitThinking(text, false).answer);
  });
  fc.assert(property, SEEDED);
});

test("splitting any reply invents no text", () => {
  const reply = textOf("<think>", "</think>", "<thought>", "```", "a", " ", "\n", '"');
  const property = fc.property(reply, fc.boolean(), (text, anywhere) => {
    const { thinking, answer } = splitThinking(text, anywhere);
    expect([text.includes(thinking), text.includes(answer)]).toEqual([true, true]);
    expect(thinking.length + answer.length).toBeLessThanOrEqual(text.length);
  });
  fc.assert(property, SEEDED);
});

test("a call that is written as text keeps its arguments", () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (values) => {
    const written = JSON.stringify({ name: "find", arguments: values });
    const [call] = callsWrittenAsText(`<tool_call>${written}</tool_call>`, TOOLS);
    expect(JSON.stringify(JSON.parse(call.arguments))).toBe(JSON.stringify(values));
  });
  fc.assert(property, SEEDED);
});

test("any reply gives only calls of the tools that were offered", () => {
  const call = (name) => `{"name":"${name}"}`;
  const reply = textOf("<tool_call>", "[TOOL_CALLS]", call("find"), call("erase"), '{"function":', ..."[]{},1");
  const property = fc.property(reply, (text) => {
    const calls = callsWrittenAsText(text, TOOLS);
    expect(calls.filter(({ name }) => name !== "find")).toEqual([]);
    expect(!calls.length || looksLikeCall(text, TOOLS)).toBe(true);
  });
  fc.assert(property, SEEDED);
  expect(callsWrittenAsText(`<tool_call>${"[".repeat(1e5)}${"]".repeat(1e5)}`, TOOLS)).toEqual([]);
});
