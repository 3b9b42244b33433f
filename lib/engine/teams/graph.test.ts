import { expect, test } from "vitest";
import { TURN_CAP } from "@/lib/config/kinds/teams/teams";
import { condition } from "@/testing/components";
import { flow, play } from "@/testing/teams";

const COMPLETE = "Digraph execution is complete";
const DIAMOND = { ann: ["bob", "cat"], bob: ["dan"], cat: ["dan"], dan: [] };
const REVIEW = {
  ann: ["bob"],
  bob: ["cat"],
  cat: [
    { target: "bob", condition: "AGAIN", activation_group: "redo" },
    { target: "dan", condition: "GOOD" },
  ],
  dan: [],
};
const REVIEW_ORDER = ["ann", "bob", "cat", "bob", "cat", "bob", "cat", "dan"];
const verdicts = (from = 0) => ({ cat: ["AGAIN", "AGAIN", "GOOD"].slice(from) });

test("branches run at once and join in the order of their edges", async () => {
  let catHasBegun: (reply: string) => void;
  const bobsReply = new Promise((resolve) => {
    catHasBegun = resolve;
  });
  const replies = ({ agent }) => {
    if (agent === "cat") setImmediate(catHasBegun, "late");
    return agent === "bob" ? bobsReply : "ok";
  };
  const { speakers, streamed } = await play(flow(DIAMOND), { task: "Go.", replies });
  expect(streamed.map(({ source }) => source)).toEqual(["user", "ann", "cat", "bob", "dan"]);
  expect(speakers).toEqual(["user", "ann", "bob", "cat", "dan"]);
});

test.each(["bob", "cat"])("a condition met by %s alone stops the run after its turn", async (name) => {
  const root = flow(DIAMOND, { termination_condition: condition("TextMentionTermination", { text: "HALT" }) });
  const stopped = await play(root, { task: "Go.", replies: { [name]: ["HALT"] } });
  expect(stopped).toMatchObject({ speakers: ["user", "ann", "bob", "cat"], stop_reason: "Text 'HALT' mentioned" });
  expect(await play(root, { state: stopped.state })).toMatchObject({ speakers: ["dan"], stop_reason: COMPLETE });
});

test.each([
  ["ours", (state) => state],
  [
    "Python's",
    (state) => JSON.parse(JSON.stringify(state), (key, value) => (key === "teamwright" ? undefined : value)),
  ],
])("a loop that is saved after every step, in a state like %s, runs each step once", async (_whose, rewrite) => {
  const [replies, speakers, reasons] = [verdicts(), [], []];
  let state: unknown;
  for (const _step of REVIEW_ORDER) {
    const run = await play(flow(REVIEW, { max_turns: 1 }), { state, replies });
    state = rewrite(run.state);
    speakers.push(...run.speakers);
    reasons.push(run.stop_reason);
  }
  expect(speakers).toEqual(REVIEW_ORDER);
  expect(reasons.indexOf(COMPLETE)).toBe(REVIEW_ORDER.length - 1);
});

test("a run that is cut off resumes from each of its checkpoints", async () => {
  const root = flow(REVIEW, { max_turns: 20 });
  const { checkpoints } = await play(root, { task: "Go.", replies: verdicts() });
  expect(checkpoints).toHaveLength(REVIEW_ORDER.length - 1);
  for (const [index, state] of checkpoints.entries()) {
    const given = REVIEW_ORDER.slice(0, index + 1).filter((name) => name === "cat").length;
    const { speakers } = await play(root, { state, replies: verdicts(given) });
    expect(speakers).toEqual(REVIEW_ORDER.slice(index + 1));
  }
});

test("a node with activation any starts on its first parent, though its edges say all", async () => {
  const root = flow({
    ann: [
      { target: "bob", condition: "LEFT" },
      { target: "cat", condition: "RIGHT" },
    ],
    bob: [{ target: "dan", activation_group: "dan", activation_condition: "all" }],
    cat: ["dan"],
    dan: [],
  });
  root.config.graph.nodes.dan.activation = "any";
  expect((await play(root, { replies: { ann: ["LEFT"] } })).speakers).toEqual(["ann", "bob", "dan"]);
  expect((await play(root, { replies: { ann: ["LEFT RIGHT"] } })).speakers).toEqual(["ann", "bob", "cat", "dan"]);
});

test("a node that two groups start in one turn speaks twice, at different places", async () => {
  const edges = ["one", "two"].map((activation_group) => ({ target: "bob", activation_group }));
  const { speakers, calls } = await play(flow({ ann: edges, bob: [] }));
  expect(speakers).toEqual(["ann", "bob", "bob"]);
  expect(new Set(calls.map(({ key }) => key)).size).toBe(3);
});

test("the task does not count as the turn of a node named user", async () => {
  const { speakers } = await play(flow({ ann: ["user"], user: ["bob"], bob: [] }), { task: "Go." });
  expect(speakers).toEqual(["user", "ann", "user", "bob"]);
});

test("a chain longer than the turn cap runs to its end", async () => {
  const names = Array.from({ length: TURN_CAP + 2 }, (_, index) => `step${index}`);
  const edges = Object.fromEntries(names.map((name, index) => [name, names.slice(index + 1, index + 2)]));
  expect(await play(flow(edges))).toMatchObject({ speakers: names, stop_reason: COMPLETE });
});

test("a branch whose edges did not match is named at the end, and a graph that reached its last step says nothing", async () => {
  const root = flow({
    ann: ["bob", "cat"],
    bob: [{ target: "dan", condition: "YES" }],
    cat: ["eve"],
    dan: [],
    eve: [],
  });
  const { notices } = await play(root, { task: "Go." });
  expect(notices).toEqual(["No edge matched the reply of bob: bob → dan needs “YES”."]);
  expect((await play(root, { task: "Go.", replies: { bob: ["YES"] } })).notices).toEqual([]);
});

test("a step that still waits for a branch which was not taken is named at the end", async () => {
  const root = flow({
    ann: [
      { target: "bob", condition: "YES" },
      { target: "cat", condition: "NO" },
    ],
    bob: ["dan"],
    cat: ["dan"],
    dan: [],
  });
  const { notices } = await play(root, { task: "Go.", replies: { ann: ["YES"] } });
  expect(notices).toEqual(["dan was still waiting for 1 of its edges bob → dan, cat → dan."]);
});
