import { expect, test, vi } from "vitest";
import { codeRunner, executor } from "@/testing/code";
import { assistant, component, person, roundRobin, scripted } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { JournalEffects } from "../journal-effects";

/** Plays up to the person's turn, and the rest after a restart. The first release never asked `isRevised`. */
async function resumed(members, task, isFirstRelease) {
  const session = await studioWith(roundRobin([...members, person()]));
  const spy = vi.spyOn(JournalEffects.prototype, "isRevised");
  if (isFirstRelease) spy.mockReturnValue(false);
  const runId = await session.start(task);
  await session.until(runId, "waiting").finally(() => spy.mockRestore());
  await session.restart();
  await session.studio.runs.answer(runId, { content: "Thanks." });
  await session.until(runId, "completed");
  return session.events(runId);
}

test.each([
  [true, /^No code blocks/],
  [false, /^42/],
])("a run resumes with the fences that it was recorded with (first release: %s)", async (isFirstRelease, reply) => {
  const events = await resumed([codeRunner(executor("local"))], "```sh \necho 42\n```", isFirstRelease);
  expect(events.find(({ source }) => source === "runner").content).toMatch(reply);
});

test.each([
  [true, /^Transferred/],
  [false, /^Warranty\?$/],
])("a run resumes with the query that it was recorded with (first release: %s)", async (isFirstRelease, query) => {
  const memory = [component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", {})];
  const desk = assistant("desk", scripted([["transfer_to_expert", {}]]), { handoffs: ["expert"] });
  const events = await resumed([desk, assistant("expert", scripted("No."), { memory })], "Warranty?", isFirstRelease);
  expect(events.find(({ type }) => type === "MemoryQueried").query).toMatch(query);
});
