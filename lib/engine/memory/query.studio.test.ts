import { expect, test } from "vitest";
import { codeRunner, executor, fenced } from "@/testing/code";
import { assistant, calculator, component, person, roundRobin, scripted } from "@/testing/components";
import { playOut } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";

const memory = [component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", {})];
const SUM = [["calculator", { expression: "1+2" }]];
const desk = (...replies) => assistant("desk", scripted(...replies), { handoffs: ["expert"], tools: [calculator()] });
const expert = (fields = {}) => assistant("expert", scripted("One.", "Two."), { memory, ...fields });
const HANDOFF = [["transfer_to_expert", {}]];

async function queriesOf(team, ...tasks) {
  const session = await studioWith(team);
  const queries = [];
  for (const task of tasks) {
    const { events } = await playOut(session, await session.start(task));
    expect(events.at(-1).event).toMatchObject({ status: "completed", error: null });
    queries.push(...events.flatMap(({ event }) => (event.type === "MemoryQueried" ? event.query : [])));
  }
  return queries;
}

test.each([
  ["a handoff", () => [desk(HANDOFF), expert()]],
  ["another agent's tool result", () => [desk(SUM), expert()]],
  ["the output of code", () => [desk(fenced("sh", "echo 3")), codeRunner(executor("local")), expert()]],
])("after %s, the user's question is searched for", async (_, members) => {
  expect(await queriesOf(roundRobin(members(), { max_turns: members().length }), "Why?")).toEqual(["Why?"]);
});

test("so it is after the agent's own tool, when the model no longer sees the question", async () => {
  const model_context = component(
    "autogen_core.model_context.BufferedChatCompletionContext",
    "chat_completion_context",
    {
      buffer_size: 2,
    },
  );
  const agent = expert({ model_client: scripted(SUM, "Three."), tools: [calculator()], model_context });
  expect(await queriesOf(roundRobin([agent], { max_turns: 2 }), "Why?")).toEqual(["Why?", "Why?"]);
});

test("the latest question counts, whatever the user is called and though it is a handoff", async () => {
  const later = { type: "HandoffMessage", source: "customer", target: "desk", content: "And when?", context: [] };
  const team = roundRobin([desk(HANDOFF, HANDOFF), expert()], { max_turns: 2 });
  expect(await queriesOf(team, "Why?", later)).toEqual(["Why?", "And when?"]);
});

test("a person in the team is a user", async () => {
  const session = await studioWith(roundRobin([person(), desk(HANDOFF), expert()], { max_turns: 3 }));
  const runId = await session.start("Hello.");
  await session.until(runId, "waiting");
  await session.studio.runs.answer(runId, { content: "Why?" });
  await session.until(runId, "completed");
  expect((await session.events(runId)).find(({ type }) => type === "MemoryQueried").query).toBe("Why?");
});

test("another agent's own words are searched for as they are", async () => {
  expect(await queriesOf(roundRobin([desk("Which parts?"), expert()], { max_turns: 2 }), "Why?")).toEqual([
    "Which parts?",
  ]);
});
