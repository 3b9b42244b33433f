import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { importComponent } from "@/lib/config/io/import";
import { describeImport } from "@/lib/protocol/import-report";
import { assistant, component, model, roundRobin, scripted } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";
import { oneConversation, text, writeStudioDatabase } from "@/testing/studio-database";
import { openStudio } from "../studio";

async function prepare() {
  const server = await startModelServer();
  onTestFinished(() => server.close());
  const handle = await studioWith(assistant("own", scripted()));
  const { studio, appdir } = handle;
  await studio.sessions.delete(handle.sessionId);
  const workbench = component("autogen_core.tools.StaticWorkbench", "workbench", { tools: [] });
  const ann = {
    ...assistant("ann", model(server.url, { api_key: "sk-in-the-team" }), { workbench, system_message: null }),
    version: 1,
  };
  const file = join(appdir, "autogen04202.db");
  return {
    ...handle,
    server,
    file,
    tables: oneConversation({ ...roundRobin([ann]), label: "Desk" }),
    take: (tables) => studio.imports.database(writeStudioDatabase(file, tables), "endpoints"),
    async transcripts() {
      const sessions = (await studio.sessions.list({ limit: 50 })).items;
      const runsOf = async ({ id }) => (await studio.runs.list(id, { limit: 50 })).items.toReversed();
      const said = async (run) => [
        run.status,
        ...(await handle.events(run.id)).flatMap((event) => event.content ?? event.error?.message ?? []),
      ];
      const entry = async (session) => [
        `${session.teamName}/${session.title}`,
        await Promise.all((await runsOf(session)).map(said)),
      ];
      return Object.fromEntries(await Promise.all(sessions.map(entry)));
    },
    async goOn(task) {
      const [session] = (await studio.sessions.list({ limit: 1 })).items;
      await handle.until(await startRun(studio, session.id, task), "completed");
      return server.requests.at(-1).messages.map(({ role, content }) => `${role}: ${content}`);
    },
  };
}

const HEARD = ["user: My colour is teal.", "assistant: Noted.", "user: Which colour?"];

test("teams, galleries, sessions and keys come over, and the source is untouched", async () => {
  const { studio, tables, file, transcripts } = await prepare();
  const gallery = [{ config: { id: "g", name: "Mine", components: { agents: [assistant("bob", scripted())] } } }];
  const environment = [
    { name: "SEARCH_KEY", value: "s3cret-value" },
    { name: "OPENAI_BASE_URL", value: "http://127.0.0.1:9/v1" },
  ];
  const before = readFileSync(
    writeStudioDatabase(file, { ...tables, gallery, settings: [{ config: { environment } }] }),
  );
  const report = await studio.imports.database(file, "endpoints");
  expect(describeImport(report)).toBe("Imported 1 team, 1 gallery, 1 session, 1 run and 1 secret.");
  expect(report.notes).toContainEqual(expect.stringMatching(/^OPENAI_BASE_URL was left out/));
  expect(await transcripts()).toEqual({ "Desk/Colours": [["completed", "My colour is teal.", "Noted."]] });
  expect([...(await studio.secrets.values()).values()].sort()).toEqual(["s3cret-value", "sk-in-the-team"]);
  expect(JSON.stringify(await studio.teams.list({ limit: 9 }))).not.toContain("sk-in-the-team");
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(describeImport(await studio.imports.database(file, "endpoints"))).toBe(
    "Nothing new to import. Already here: 1 team, 1 gallery, 1 session, 1 run and 1 secret.",
  );
});

test("a session without a name is titled by its first task", async () => {
  const { take, tables, transcripts } = await prepare();
  await take({ ...tables, session: [{ id: 1, team_id: 1 }] });
  expect(Object.keys(await transcripts())).toEqual(["Desk/My colour is teal."]);
});

test("an imported session goes on with its transcript as history", async () => {
  const { take, tables, goOn } = await prepare();
  await take(tables);
  expect(await goOn("Which colour?")).toEqual(HEARD);
});

test("the history is still there once a team that could not run has been mended", async () => {
  const { studio, take, tables, goOn } = await prepare();
  const mended = importComponent(tables.team[0].component).component;
  await take({
    ...tables,
    team: [
      { id: 1, component: { ...roundRobin([component("their.Agent", "agent", { name: "ann" })]), label: "Desk" } },
    ],
  });
  await studio.teams.save((await studio.directory.get("Desk")).id, { component: mended, grant: "everything" });
  expect((await goOn("Which colour?")).map((line) => line.split(": ")[1])).toEqual(
    HEARD.map((line) => line.split(": ")[1]),
  );
});

test("a second import adds the runs that are new, and leaves the user's secret", async () => {
  const { studio, take, tables, transcripts } = await prepare();
  await take(tables);
  await studio.secrets.set("SEARCH_KEY", "mine");
  const later = {
    id: 2,
    session_id: 1,
    status: "ERROR",
    error_message: "Refused\nTraceback:\n…",
    task: { content: "Again" },
  };
  const report = await take({
    ...tables,
    run: [...tables.run, later],
    settings: [{ config: { environment: [{ name: "SEARCH_KEY", value: "theirs" }] } }],
  });
  expect(report.runs).toEqual({ added: 1, known: 1 });
  expect((await transcripts())["Desk/Colours"][1]).toEqual(["failed", "Again", "Refused"]);
  expect((await studio.secrets.values()).get("SEARCH_KEY")).toBe("mine");
});

test("orphan rows, damaged cells and missing columns lose nothing that can be read", async () => {
  const { take, tables, transcripts } = await prepare();
  const picture = {
    source: "user",
    content: ["See", { type: "image", url: "data:image/png;base64,AAAA" }],
    type: "MultiModalMessage",
  };
  const report = await take({
    team: [...tables.team, { id: 2, component: "{broken" }],
    session: [
      { id: 1, team_id: 2, name: "Of a broken team" },
      { id: 2, team_id: 1 },
    ],
    run: [
      { id: 1, session_id: 1, status: "ACTIVE" },
      { id: 2, session_id: 99 },
    ],
    message: [
      { run_id: 1, config: text("user", "One") },
      { run_id: 1, config: "not json" },
      { run_id: 2, config: picture },
      { run_id: 77, session_id: 2, config: text("ann", "Stray") },
    ],
  });
  expect(await transcripts()).toEqual({
    "Sessions without a team/Of a broken team": [["stopped", "One"]],
    "Sessions without a team/Recovered session": [["completed", "See", { data: "AAAA" }]],
    "Desk/null": [["completed", "Stray"]],
  });
  expect(report.notes.join("\n")).toMatch(/Team 2 was left out.*1 of the messages/s);
});

test("another program's database and a cut-off one are refused by name", async () => {
  const { studio, take, tables, file } = await prepare();
  await expect(take({ orders: [{ total: 1 }] })).rejects.toThrow(/not AutoGen Studio's/);
  writeFileSync(file, readFileSync(writeStudioDatabase(file, tables)).subarray(0, 5000));
  await expect(studio.imports.database(file, "endpoints")).rejects.toThrow(/cannot be read as a database/);
});

test("the team hears what a second import adds to a session that has gone on here", async () => {
  const { take, tables, goOn } = await prepare();
  await take(tables);
  await goOn("Which colour?");
  await take({ ...tables, run: [...tables.run, { id: 2, session_id: 1, task: { content: "It is red now." } }] });
  const heard = await goOn("And now?");
  expect(heard).toEqual([...HEARD, expect.stringMatching(/^assistant/), "user: It is red now.", "user: And now?"]);
});

test("two studios that import one database at once add each thing once", async () => {
  const { studio, options, tables, file, transcripts } = await prepare();
  const other = await openStudio({ ...options, executesRuns: false });
  onTestFinished(() => other.close());
  const team = Array.from({ length: 10 }, (_, at) => ({ ...tables.team[0], id: at + 1 }));
  const settings = [{ config: { default_model_client: model("http://127.0.0.1:9/v1", { api_key: "sk-default-7" }) } }];
  writeStudioDatabase(file, { ...tables, team, settings });
  const reports = await Promise.all([studio, other, studio].map(({ imports }) => imports.database(file, "endpoints")));
  const added = (what) => reports.reduce((sum, report) => sum + report[what].added, 0);
  expect(["teams", "sessions", "runs"].map(added)).toEqual([10, 1, 1]);
  expect((await studio.teams.list({ limit: 50 })).items).toHaveLength(11);
  expect(await studio.library.models()).toHaveLength(1);
  expect(await studio.secrets.list()).toHaveLength(2);
  expect(await transcripts()).toEqual({ "Desk/Colours": [["completed", "My colour is teal.", "Noted."]] });
});
