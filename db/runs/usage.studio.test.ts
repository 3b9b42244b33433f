import { expect, test } from "vitest";
import { person, roundRobin } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { insertEntries } from "./entries";
import { addUsage } from "./usage";

test("a write that is repeated, because its answer was lost, counts each call once", async () => {
  const { studio, sessionId, start, until } = await studioWith(roundRobin([person()]));
  const { id: runId } = await until(await start("Well?"), "waiting");
  const finished = (seq, cost) => {
    const event = { type: "ModelCallFinished", usage: { prompt_tokens: 10, completion_tokens: 1 }, cost };
    return { seq, key: `call${seq}`, event, record: null };
  };
  for (const entries of [[finished(90, 0.5)], [finished(90, 0.5), finished(91, undefined)]]) {
    await studio.database.write(sessionId, async (transaction) => {
      await addUsage(transaction, runId, entries);
      await insertEntries(transaction, { runId, sessionId }, entries);
    });
  }
  const usage = { prompt_tokens: 20, completion_tokens: 2, calls: 2, unpriced_calls: 1, cost: 0.5 };
  expect((await studio.runs.get(runId)).usage).toEqual(usage);
});
