import { expect, onTestFinished, test } from "vitest";
import { applyFix, diagnose } from "@/lib/config/validate/diagnostics";
import { passagesInResult } from "@/lib/protocol/passages";
import { assistant, component, model, person, roundRobin } from "@/testing/components";
import { shareModel } from "@/testing/embedding";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";

const TOKYO = "The best way around Tokyo is the Yamanote line.";
const PARIS = "The best way around Paris is the Metro.";
const chroma = (config) => component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", config);

async function serve(script?) {
  const server = await startModelServer(script);
  onTestFinished(server.close);
  return server;
}

async function addFacts({ studio: { knowledge } }, collection, embedding?) {
  await knowledge.addFile(collection, { name: "cities.md", bytes: Buffer.from(`${PARIS}\n\n${TOKYO}`) }, embedding);
  await knowledge.index(collection);
}

test("asked about Tokyo, a travel agent is given that fact alone, and a replay does not search again", async () => {
  const server = await serve();
  const agent = assistant("agent", model(server.url), { memory: [chroma({ client_type: "persistent", k: 1 })] });
  const session = await studioWith(roundRobin([agent, person()]));
  shareModel(session.appdir);
  await addFacts(session, "memory_store");
  const runId = await session.start("I am going to Tokyo. Any advice?");
  await session.until(runId, "waiting");
  expect(server.requests[0].messages.at(-1).content).toContain(`Relevant memory content:\n1. ${TOKYO}`);
  expect(JSON.stringify(server.requests)).not.toContain("Paris");

  await session.studio.knowledge.delete("memory_store");
  await session.restart();
  await session.studio.runs.answer(runId, { content: "Thanks." });
  await session.until(runId, "completed");
  const metadata = { source: "cities.md", collection: "memory_store", score: expect.any(Number) };
  expect((await session.events(runId)).filter(({ type }) => /^Memory|Notice/.test(type))).toMatchObject([
    {
      type: "MemoryQueried",
      agent: "agent",
      memory: "memory_store",
      query: "I am going to Tokyo. Any advice?",
      found: 1,
    },
    { type: "MemoryQueryEvent", content: [{ content: TOKYO, mime_type: "text/plain", metadata }] },
  ]);
});

test("an empty collection is pointed out, and the agent answers all the same", async () => {
  const session = await studioWith(
    assistant("agent", model((await serve()).url), { memory: [chroma({ collection_name: "trips" })] }),
  );
  const runId = await session.start("Hello.");
  await session.until(runId, "completed");
  const notices = (await session.events(runId)).filter(({ type }) => type === "Notice");
  expect(notices).toMatchObject([{ agent: "agent", text: expect.stringContaining("“trips” is empty here") }]);
});

test("the search tool names the file of each passage", async () => {
  const server = await serve(() => ({ calls: [["search_files", { query: "metro" }]] }));
  const session = await studioWith(
    assistant("agent", model(server.url), { tools: [component("teamwright.tools.FileSearch", "tool")] }),
  );
  await addFacts(session, "knowledge", { type: "keywords" });
  const { messages } = await session.complete("Look it up.");
  expect(passagesInResult(messages.at(-1).content)).toEqual([{ source: "cities.md", score: 1, content: PARIS }]);
});

test("a remembered fact is kept once and comes back in another session, until the user deletes it", async () => {
  const keep = ["remember", { fact: "The user is vegetarian." }];
  const server = await serve((_body, count) => (count === 1 ? { calls: [keep, keep] } : "Noted."));
  const session = await studioWith(
    assistant("agent", model(server.url), { tools: [component("teamwright.tools.Remember", "tool")] }),
  );
  const { sessions, knowledge } = session.studio;
  shareModel(session.appdir);
  async function sentInNewSession() {
    await session.until(
      await startRun(session.studio, (await sessions.create(session.teamId)).id, "What shall I cook?"),
      "completed",
    );
    return JSON.stringify(server.requests.at(-1).messages);
  }

  await session.complete("I eat no meat.");
  const { sources } = await knowledge.get("remembered");
  expect(sources).toMatchObject([{ name: "Remembered by agent", passages: 1, pending: 0 }]);
  expect(await sentInNewSession()).toContain("1. The user is vegetarian.");
  await knowledge.deleteSource("remembered", sources[0].id);
  expect(await sentInNewSession()).not.toContain("vegetarian");
});

test.each([
  [
    "autogen_ext.memory.mem0.Mem0Memory",
    { user_id: "ann", limit: 4, api_key: "key" },
    { collection_name: "ann", k: 4 },
  ],
  ["autogen_ext.memory.redis.RedisMemory", {}, { collection_name: "chat_history", k: 10, score_threshold: 0.3 }],
])("%s is offered a conversion that runs", (provider, config, converted) => {
  const agent = assistant("agent", model(undefined), { memory: [component(provider, "memory", config)] });
  const fixed = applyFix(agent, diagnose(agent).find(({ fix }) => fix).fix);
  expect(fixed.config.memory).toEqual([chroma({ client_type: "persistent", ...converted })]);
  expect(diagnose(fixed).filter(({ severity }) => severity === "error")).toEqual([]);
});
