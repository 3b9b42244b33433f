import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { startModelServer } from "@/testing/model-server";
import { migrate } from "./migrate";

const ROWS = readFileSync(join(import.meta.dirname, "../../testing/earlier-release.sql"), "utf8");
/** What the rows were written with. */
const EARLIER = {
  migrations: 3,
  modelHost: "127.0.0.1:46439",
  secretKey: "s-6ccnk5ICQLgqiFJOcsJSrT6Iy1tjuWl1CSWmvvEqc",
};
const PAGE = { limit: 50 };

function writeEarlierFolder(modelPort) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  const migrations = join(appdir, "migrations");
  cpSync(join(import.meta.dirname, "../migrations"), migrations, { recursive: true });
  const journalFile = join(migrations, "meta/_journal.json");
  const { entries } = JSON.parse(readFileSync(journalFile, "utf8"));
  writeFileSync(journalFile, JSON.stringify({ entries: entries.slice(0, EARLIER.migrations) }));

  const client = new Sqlite(join(appdir, "teamwright.db"));
  migrate(client, migrations);
  client.exec(ROWS.replaceAll(EARLIER.modelHost, `127.0.0.1:${modelPort}`));
  client.close();
  writeFileSync(join(appdir, "secret.key"), EARLIER.secretKey);
  return appdir;
}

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
  expect(await lastWordsOf(await studio.runs.start(session("Colours").id, "Which colour?"))).toBe("Reply 1.");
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
