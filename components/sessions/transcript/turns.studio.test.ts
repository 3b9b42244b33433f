import { expect, test } from "vitest";
import { assistant, calculator, component, forEach, roundRobin, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { rowsOf } from "./rows";
import { Transcript, transcriptOf } from "./turns";

const numbered = (events) => events.map((event, index) => ({ seq: index + 1, event }));
const text = (source, content) => ({ type: "TextMessage", source, content });
const outline = (items) =>
  items.map((item) => (item.kind === "inner" ? outline(item.items) : (item.text ?? item.kind)));
const outlineOf = ({ turns }) => turns.map(({ speaker, items }) => [speaker, ...outline(items)]);

async function eventsOf(team) {
  const handle = await studioWith(team);
  const id = await handle.start("Go.");
  await handle.until(id, "completed");
  return numbered(await handle.events(id));
}

test("a tool call is one card, to which its request, its start and its result all lead", async () => {
  const model = scripted([["calculator", { expression: "6 * 7" }]], "It is 42.");
  const events = await eventsOf(assistant("ann", model, { tools: [calculator()], reflect_on_tool_use: true }));
  const transcript = new Transcript("run").extend(events);
  const [card] = transcript.turns[1].items;
  const find = (type) => events.find(({ event }) => event.type === type);

  expect(outlineOf(transcript)).toEqual([
    ["user", "Go."],
    ["ann", "tool", "It is 42."],
  ]);
  expect(card).toMatchObject({ result: { content: "42", isError: false }, duration: expect.any(Number) });
  expect(card.link).toBe(`run:${find("ToolCallStarted").seq}`);
  expect(card.seq).toBe(find("ToolCallExecutionEvent").seq);
  for (const link of [card.link, find("ToolCallRequestEvent").event.id])
    expect(transcript.places.get(link).item).toBe(card);
});

test("an inner team and an agent that works as a tool are folded under their owner", async () => {
  const helper = component("autogen_agentchat.tools.AgentTool", "tool", { agent: assistant("aide", scripted("Aid.")) });
  const events = await eventsOf(
    roundRobin([
      component("autogen_agentchat.agents.SocietyOfMindAgent", "agent", {
        name: "mind",
        model_client: scripted("Agreed."),
        team: roundRobin([assistant("pro", scripted("Yes.")), assistant("con", scripted("No."))]),
      }),
      assistant("boss", scripted([["aide", { task: "Help." }]]), { tools: [helper] }),
    ]),
  );
  const expected = [
    ["user", "Go."],
    ["mind", ["Yes.", "No."], "Agreed."],
    ["boss", "tool", ["Aid."], "aide: Aid."],
  ];
  expect(outlineOf(new Transcript("run").extend(events))).toEqual(expected);

  const growing = events.map((_, index) => transcriptOf({ id: "run", events: events.slice(0, index + 1) }));
  expect(new Set(growing).size).toBe(1);
  expect(outlineOf(growing[0])).toEqual(expected);
});

test("a handoff shows once, without the tool call that made it", async () => {
  const participants = [
    assistant("triage", scripted([["transfer_to_billing", {}]]), { handoffs: ["billing"] }),
    assistant("billing", scripted("Refunded.")),
  ];
  const events = await eventsOf(component("autogen_agentchat.teams.Swarm", "team", { participants, max_turns: 2 }));
  expect(outlineOf(new Transcript("run").extend(events)).slice(1)).toEqual([
    ["triage", "handoff"],
    ["billing", "Refunded."],
  ]);
});

test("a run of bare messages, whose provider reuses a call's id, gives each card its own result", () => {
  const call = (content) => [
    { type: "ToolCallRequestEvent", source: "ann", content: [{ id: "0", name: "roll", arguments: "{}" }] },
    { type: "ToolCallExecutionEvent", source: "ann", content: [{ call_id: "0", content, is_error: null }] },
  ];
  const { turns } = new Transcript("run").extend(
    numbered([...call("three"), ...call("five"), text("user", "Thanks.")]),
  );
  expect(turns[0].items.map(({ result }) => result.content)).toEqual(["three", "five"]);
  expect(turns[1].speaker).toBe("user");
});

test("a new event replaces only the turn that it changes, and a long turn goes on in another", () => {
  const events = numbered([text("user", "Go."), ...Array.from({ length: 10 }, () => text("ann", "More."))]);
  const transcript = new Transcript("run").extend(events.slice(0, 3));
  const [first, second] = transcript.turns;
  transcript.extend(events);
  expect(transcript.turns[0]).toBe(first);
  expect(transcript.turns[1]).not.toBe(second);
  expect(transcript.turns.map(({ items }) => items.length)).toEqual([1, 8, 2]);
});

test("a surfer's message is a step, with the page's own text apart", () => {
  const page = "The web browser is open to the page [Shop](http://shop.test/).\n# Not a heading";
  const file = "Path: /a.md\nTitle: A\nViewport position: Showing page 1 of 3.\n=======================\nWords";
  const { turns } = new Transcript("run").extend(
    numbered([
      { type: "MultiModalMessage", source: "web", content: [`I clicked 'Buy'.\n\n${page}`, { data: "AAAA" }] },
      text("files", file),
    ]),
  );
  expect(turns.flatMap(({ items }) => items)).toMatchObject([
    { kind: "visit", step: "I clicked 'Buy'.", title: "Shop", text: page, images: [{ data: "AAAA" }] },
    { kind: "visit", step: "Showing page 1 of 3.", title: "/a.md", text: "Words" },
  ]);
});

test("a retry takes its run's place, a reset stands between runs, and a reply keeps its row when it is whole", () => {
  const run = (id, createdAt, events, fields = {}) => ({
    id,
    createdAt,
    events: numbered(events),
    unfinished: [],
    ...fields,
  });
  const retry = { origin: { kind: "retry", runId: "failed" } };
  const keysWith = (last) =>
    rowsOf(
      [run("failed", 1, [text("user", "A")]), run("again", 2, [text("user", "A")], retry), last],
      [{ cause: "reset", at: 3 }],
    ).map(({ key }) => key);

  const writing = keysWith(run("next", 4, [text("user", "B")], { unfinished: [{ source: "ann", content: "Hel" }] }));
  expect(writing).toEqual(["again:0", "reset:3", "next:0", "next:1"]);
  expect(keysWith(run("next", 4, [text("user", "B"), text("ann", "Hello.")]))).toEqual(writing);
});

test("what a model writes as it hands off is in sight when it is for the user, and folded otherwise", () => {
  const kindsBefore = (target) => {
    const events = numbered([
      { type: "ThoughtEvent", source: "ann", content: "What is your order number?" },
      { type: "HandoffMessage", source: "ann", target, content: `Transferred to ${target}.` },
    ]);
    return new Transcript("run").extend(events).turns[0].items.map(({ kind }) => kind);
  };
  expect(kindsBefore("user")).toEqual(["text", "handoff"]);
  expect(kindsBefore("bob")).toEqual(["thought", "handoff"]);
});

test("what is said within items stays in their for-each's card, and each of its links leads there", async () => {
  const model = scripted([["calculator", { expression: "6 * 7" }]], "It is 42.");
  const ann = assistant("ann", model, { tools: [calculator()], reflect_on_tool_use: true });
  const inner = forEach(roundRobin([ann]), { name: "inner", items: ["x", "y"] });
  const events = await eventsOf(forEach(inner, { items: ["a", "b"] }));
  const transcript = new Transcript("run").extend(events);
  expect(outlineOf(transcript)).toEqual([
    ["user", "Go."],
    ["each", "items", "answers"],
  ]);
  const item = transcript.itemAt("0:each/[1]/0:inner/[0]");
  expect(outlineOf(item)).toEqual([
    ["user", "x"],
    ["ann", "tool", "It is 42."],
  ]);
  const [card] = item.turns[1].items;
  expect(card.result.content).toBe("42");
  expect(transcript.places.get(card.link)).toMatchObject({ index: 1, item: card, folds: { length: 4 } });
});
