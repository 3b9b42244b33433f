import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { EARLIER, writeEarlierFolder } from "@/testing/earlier-release";
import { startModelServer } from "@/testing/model-server";
import { startRun } from "@/testing/start-run";

const PAGE = { limit: 50 };

async function upgraded() {
  const server = await startModelServer();
  const appdir = writeEarlierFolder(server.port);
  const studio = await openStudio({ appdir });
  onTestFinished(async () => {
    await studio.close();
    server.close();
    rmSync(appdir, { recursive: true, force: true });
  });
  const { items } = await studio.sessions.list(PAGE);
  return {
    studio,
    server,
    appdir,
    session: (title) => items.find((session) => session.title === title),
    async lastWordsOf(runId) {
      const run = () => studio.runs.get(runId);
      await expect.poll(async () => (await run()).status, { timeout: 20_000 }).toBe("completed");
      return (await studio.runs.result(await run())).messages.at(-1).content;
    },
  };
}

test("an earlier release's folder is backed up, and its teams and sessions gain versions and search", async () => {
  const { studio, appdir, session } = await upgraded();
  const [name, ...others] = readdirSync(join(appdir, "backups"));
  const backup = new Sqlite(join(appdir, "backups", name));
  const counts = ["__drizzle_migrations", "runs"].map((table) =>
    backup.prepare(`select count(*) from ${table}`).pluck().get(),
  );
  backup.close();
  expect([counts, others]).toEqual([[EARLIER.migrations, 4], []]);

  expect((await studio.teams.list(PAGE)).items.map((team) => team.name)).toEqual(["Approve", "Review", "Desk"]);
  expect((await studio.teams.versions(session("Colours").teamId, PAGE)).items).toMatchObject([
    { revision: 1, runCount: 2 },
  ]);
  await expect
    .poll(async () => (await studio.search.sessions({ query: "teal", page: PAGE })).items)
    .toMatchObject([{ title: "Colours" }]);
});

test("its session goes on, with its history and its stored key", async () => {
  const { studio, server, session, lastWordsOf } = await upgraded();
  expect(await lastWordsOf(await startRun(studio, session("Colours").id, "Which colour?"))).toBe("Reply 1.");
  const [{ messages, headers }] = server.requests;
  expect(messages.map(({ content }) => content)).toEqual(
    expect.arrayContaining(["My colour is teal.", "42", "Which colour?"]),
  );
  expect(headers.authorization).toBe("Bearer sk-from-the-first-release");
});

test.each([
  ["Waiting", { content: "Shorter." }, "Reply 1.", 1],
  ["Approval", { approve: true }, "42", 0],
])("its waiting run in “%s” takes an answer, and repeats no call", async (title, input, lastWords, calls) => {
  const { studio, server, session, lastWordsOf } = await upgraded();
  const [run] = (await studio.runs.list(session(title).id, PAGE)).items;
  expect(run.status).toBe("waiting");
  await studio.runs.answer(run.id, input);
  expect(await lastWordsOf(run.id)).toBe(lastWords);
  expect(server.requests).toHaveLength(calls);
});
