import { join } from "node:path";
import { expect, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { contents, forkOf, playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { forkRun, retryRun, startRun } from "@/testing/start-run";
import { oneConversation, writeStudioDatabase } from "@/testing/studio-database";

test("an imported run is neither forked nor retried, and a later run of its session forks with its history", async () => {
  const server = await serve();
  const desk = roundRobin([assistant("ann", model(server.url), { system_message: null })]);
  const session = await studioWith(desk);
  const { studio } = session;
  await studio.sessions.delete(session.sessionId);
  const tables = oneConversation(desk);
  const stopped = { ...tables, run: tables.run.map((run) => ({ ...run, status: "STOPPED" })) };
  await studio.imports.database(writeStudioDatabase(join(session.appdir, "old.db"), stopped), "endpoints");
  const [{ id }] = (await studio.sessions.list({ limit: 1 })).items;
  const [imported] = (await studio.runs.list(id, { limit: 1 })).items;

  await expect(forkRun(studio, imported.id, { eventId: 1 })).rejects.toThrow(/came from AutoGen Studio/);
  await expect(retryRun(studio, imported.id)).rejects.toThrow(/came from AutoGen Studio/);

  const later = await playOut(session, await startRun(studio, id, "Which colour?"));
  const fork = await forkOf(session, later.id, { eventId: 1, content: "Say it again." });
  expect(contents(server.requests.at(-1))).toEqual(["My colour is teal.", "Noted.", "Say it again."]);
  const { runs } = await studio.sessions.history(fork.sessionId);
  expect(runs.map(({ isImported }) => isImported)).toEqual([true, false]);
});
