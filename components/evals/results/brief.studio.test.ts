import { expect, test } from "vitest";
import { assistant, calculator, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { briefOf, offendingLines } from "./brief";

test("a run in brief has its calls and its answer, and a failed check points at its own lines", async () => {
  const sums = ["6 * 7", "1 + 1"].map((expression) => ["calculator", { expression }]);
  const agent = assistant("ann", scripted(sums, "It is **42**."), { tools: [calculator()], reflect_on_tool_use: true });
  const handle = await studioWith(agent);
  const id = await handle.start("Go.");
  await handle.until(id, "completed");
  const events = (await handle.events(id)).map((event, index) => ({ seq: index + 1, event }));
  const lines = briefOf([{ id, events }]);
  const blamed = (check) => [...offendingLines(lines, [check])].map(({ text }) => text);

  expect(lines.map(({ text }) => text)).toEqual(["42", "2", "It is 42."]);
  expect(blamed({ type: "tool", name: "calculator", arguments: { expression: "1 + 1" }, not: true })).toEqual(["2"]);
  expect(blamed({ type: "tool", name: "Calculator", arguments: { expression: "3" } })).toEqual(["42", "2"]);
  expect(blamed({ type: "tool", name: "refund" })).toEqual([]);
  expect(blamed({ type: "holds", text: "43" })).toEqual(["It is 42."]);
  expect(blamed({ type: "max_turns", limit: 0 })).toEqual([]);
});
