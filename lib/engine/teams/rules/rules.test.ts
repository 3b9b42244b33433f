import { expect, test, vi } from "vitest";
import { condition } from "@/testing/components";
import { pythonTool } from "@/testing/python-tools";
import { edge, ending, is, review, says, selecting, typeScript, verdict } from "@/testing/rules";
import { lines, runTeam } from "@/testing/run-team";
import { flow, play } from "@/testing/teams";

vi.setConfig({ testTimeout: 60_000 });

const revise = (count) => Array(count).fill(verdict("revise"));
const PICKER = "SelectorGroupChatManager";

test("a loop goes on until its rule matches, and says why", async () => {
  const replies = { critic: ["Cannot approve", verdict("revise"), verdict("approve")] };
  const { speakers, notices } = await play(review(), { task: "Go.", replies });
  expect(speakers.join(" ")).toBe("user writer critic writer critic writer critic publish");
  expect(notices[0]).toBe("Rule: critic → writer otherwise (verdict was missing).");
  expect(notices[2]).toBe('Rule: critic → publish if verdict is “approve” (verdict was "approve").');
});

test.each([
  ["nothing else stops it", {}],
  ["the turn limit is reached with it", { max_turns: 6 }],
  [
    "the stop condition is met with it",
    { termination_condition: condition("MaxMessageTermination", { max_messages: 7 }) },
  ],
])("an ending fails the run with its message when %s", async (_, fields) => {
  const run = play(review(fields), { task: "Go.", replies: { critic: revise(3) } });
  await expect(run).rejects.toMatchObject({ code: "ended_as_failed", message: "The critic still says revise." });
});

test("an ending waits for no other edge, and nothing runs beside it", async () => {
  const graph = { ann: ["failed", "bob"], bob: ["failed"], failed: [] };
  const replies = vi.fn(() => "ok");
  const run = play(flow(graph, { participants: ["ann", "bob", ending("No.")] }), { task: "Go.", replies });
  await expect(run).rejects.toThrow("No.");
  expect(replies).toHaveBeenCalledTimes(1);
});

test("counts last through a pause, and start again when the graph has ended", async () => {
  const root = review({ max_turns: 4 });
  const paused = await play(root, { task: "Go.", replies: { critic: revise(2) } });
  await expect(play(root, { state: paused.state, replies: { critic: revise(1) } })).rejects.toThrow("still says");
  const done = await play(root, { state: paused.state, replies: { critic: [verdict("approve")] } });
  const again = await play(root, { task: "Again.", state: done.state, replies: { critic: revise(2) } });
  expect(again.stop_reason).toMatch("Maximum number of turns");
});

test("a rule decides in place of a condition, and “otherwise” heeds its siblings' conditions", async () => {
  const ann = [
    edge("bob", is("a", 1), { condition: "a" }),
    { target: "cat", condition: "CAT" },
    edge("dan", "otherwise"),
  ];
  const root = flow({ ann, bob: [], cat: [], dan: [] });
  const after = async (reply) => (await play(root, { replies: { ann: [reply] } })).speakers.slice(1);
  expect(await Promise.all(['{"a": 1}', "CAT", "a"].map(after))).toEqual([["bob"], ["cat"], ["dan"]]);
});

test("a graph that no rule leads on names its rules and what they saw", async () => {
  const root = flow({ ann: [edge("bob", is("verdict", "approve"))], bob: [] });
  const { notices } = await play(root, { replies: { ann: [verdict("no")] } });
  expect(notices.at(-1)).toBe(
    'No edge matched the reply of ann: ann → bob is taken if verdict is “approve”; verdict was "no".',
  );
});

test("a value may be a template", async () => {
  const graph = {
    ann: [edge("bob", { op: "greater_than", value: "{{task}}" }), edge("cat", "otherwise")],
    bob: [],
    cat: [],
  };
  const last = async (task) => (await play(flow(graph), { task, replies: { ann: ["10"] } })).speakers.at(-1);
  expect([await last("9"), await last("11")]).toEqual(["bob", "cat"]);
});

test("a team without rules notes and saves nothing for them", async () => {
  for (const root of [flow({ ann: [{ target: "bob", condition: "ok" }], bob: [] }), selecting(["ann", "bob"], [])]) {
    const { notices, state } = await play(root, { task: "Go." });
    expect([notices, JSON.stringify(state).includes('"turns"')]).toEqual([[], false]);
  }
});

test("the first speaker rule that fits decides, and only several names ask the model", async () => {
  const root = selecting(
    ["ann", "bob", "cat", ending("No.")],
    [
      { after: "user", next: ["cat"] },
      { after: "cat", when: { turns: "cat", op: "less_than", value: 2 }, next: ["cat"] },
      { after: "cat", next: ["ann", "bob", "cat"] },
    ],
  );
  const { speakers, calls, state } = await play(root, { task: "Go.", replies: { [PICKER]: ["bob", "ann"] } });
  expect(speakers.join(" ")).toBe("user cat cat bob ann");
  const asked = calls.filter(({ agent }) => agent === PICKER).map(({ request }) => request.messages[0].content);
  expect(asked).toEqual([expect.stringContaining("['ann', 'bob']"), expect.stringContaining("['ann', 'cat']")]);
  expect((await play(root, { task: "Again.", state })).speakers.slice(0, 3)).toEqual(["user", "cat", "cat"]);
});

test("a selector that resumes goes on after its last speaker, with its counts", async () => {
  const rules = [{ when: { turns: "ann", op: "equals", value: 2 }, next: ["failed"] }, { next: ["ann"] }];
  const root = selecting(["ann", "bob", ending("Enough.")], rules, { max_turns: 2 });
  const { state } = await play(root, { task: "Go." });
  await expect(play(root, { state })).rejects.toThrow("Enough.");
});

const branch = (tool) =>
  flow(
    { ann: [edge("bob", { function: tool }), edge("cat", "otherwise")], bob: [], cat: [] },
    { participants: [says("ann", '{"total": 12}'), says("bob", "B"), says("cat", "C")] },
  );
const chosen = (tool) =>
  selecting([says("ann", "A", "A"), says("bob", "B", "B")], [{ function: tool }, { next: ["ann"] }], { max_turns: 2 });

test.each([
  [
    "TypeScript",
    typeScript("export default function big(input: {data: {total: number}}) { return input.data.total > 10; }"),
  ],
  [
    "Python",
    pythonTool("def big(data: dict, turns: dict) -> bool:\n    return data['total'] > 10 and turns['ann'] == 1"),
  ],
])("a %s function decides an edge", async (_, tool) => {
  expect(lines((await runTeam(branch(tool))).messages).at(-1)).toBe("bob: B");
});

test.each([
  ["TypeScript", typeScript('export default function pick(source: string) { if (source === "user") return "bob"; }')],
  [
    "Python",
    pythonTool(
      "def pick(messages: list[dict], candidates: list[str]):\n    if len(messages) == 1: return candidates[1:]",
    ),
  ],
])("a %s function picks a speaker, or passes", async (_, tool) => {
  expect(lines((await runTeam(chosen(tool), { task: "Go." })).messages)).toEqual(["user: Go.", "bob: B", "ann: A"]);
});

test.each([
  [branch, 'return "yes";', 'The rule function f answered "yes"; make it return true or false.'],
  [branch, 'throw new Error("Broken");', /The rule function f failed \(.*Broken/],
  [chosen, 'return "zoe";', 'answered "zoe"; make it return one of ann, bob'],
  [chosen, "return [];", 'answered "[]"'],
])("a function's wrong answer or crash fails the run (%#)", async (build, body, message) => {
  await expect(runTeam(build(typeScript(`export default function f() { ${body} }`)))).rejects.toThrow(message);
});

test("a Python function that wants something else is told what it can have", async () => {
  await expect(runTeam(branch(pythonTool("def f(reply: str): return True")))).rejects.toThrow("takes “reply”");
});
