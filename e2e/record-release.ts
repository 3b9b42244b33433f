// Records what a release stores and offers, for lib/server/releases.test.ts. It uses only the release's command, pages and
// routes. STUDIO_COMMAND names that release's built bin/teamwright.js, and RELEASE its format version.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Sqlite from "better-sqlite3";
import { assistant, calculator, component, model as modelAt, person, roundRobin } from "../testing/components";
import { newDatabaseUri } from "../testing/databases";
import { shareModel } from "../testing/embedding";
import { latch } from "../testing/model-server";
import { postgresPrograms, startPostgres } from "../testing/postgres";
import { RELEASE_SECRET_KEY, releaseFolder, surfaceOf } from "../testing/releases";
import { COMMAND } from "../testing/studio-process";
import { button, expect, test } from "./fixtures";

/** With no address of its own, so that each test can name its server in OPENAI_BASE_URL. */
const client = modelAt(undefined, { model: "gpt-4o", api_key: "${MODEL_KEY}" });
const memory = component("autogen_ext.memory.chromadb.ChromaDBVectorMemory", "memory", { collection_name: "manual" });
const adder = (tool) => assistant("ann", client, { tools: [tool], reflect_on_tool_use: true });
const named = (label, team) => ({ ...team, label });

const TEAMS = {
  desk: named("Desk", roundRobin([adder(calculator()), assistant("bob", client, { memory: [memory] })])),
  adder: named("Adder", roundRobin([adder(calculator())])),
  approval: named("Approval", roundRobin([adder({ ...calculator(), teamwright: { approval: true } })])),
  question: named("Question", roundRobin([assistant("ann", client), person(), assistant("bob", client)])),
};

function script({ messages, tools }) {
  const [last, heard] = [messages.at(-1), JSON.stringify(messages)];
  if (heard.includes("Fail.")) return { status: 400, text: "The request is refused." };
  if (last.role === "tool") return heard.includes("Hang.") ? { hold: latch().opened } : `It is ${last.content}.`;
  return tools ? { calls: [[tools[0].function.name, { expression: "6 * 7" }]] } : "A kettle boils water.";
}

async function fillLibrary(page, studio) {
  await page.goto(`${studio.origin}/library/secrets`);
  await page.getByLabel("Name", { exact: true }).fill("MODEL_KEY");
  await page.getByLabel("Value").fill("the-model-key");
  await button(page, "Save secret").click();
  await expect(button(page, "Delete MODEL_KEY")).toBeVisible();
  await page.goto(`${studio.origin}/library/api-keys`);
  await page.getByLabel("What it is for").fill("Shop");
  await button(page, "Make a key").click();
  const apiKey = await page.getByText(/^tw_\w{48}$/).innerText();

  await studio.api("PUT", "/prices", { model: "gpt-4o", input: 1000, output: 2000 });
  await studio.api("POST", "/library", { component: calculator(), name: "Sums", trust: true });
  const gallery = { id: "ours", name: "Ours", components: { teams: [TEAMS.adder] } };
  await studio.api("POST", "/galleries", { gallery });
  await studio.api("POST", "/knowledge", { name: "manual" });
  for (const [name, body] of Object.entries({ "kettle.txt": "A kettle boils water.", "bike.txt": "Oil the chain." }))
    await studio.fetch(`/api/knowledge/manual/files?name=${name}`, { method: "POST", body });
  await expect.poll(async () => (await studio.api("GET", "/knowledge/manual")).pending, { timeout: 90_000 }).toBe(0);
  return apiKey;
}

async function makeRuns(studio, model) {
  const start = async (team, task) => studio.run(await studio.session(team), task);
  const waiting = async (id) => {
    await expect.poll(async () => (await studio.api("GET", `/runs/${id}`)).status).toBe("waiting");
    return id;
  };

  const { id: first, sessionId } = await studio.finished(await start(TEAMS.desk, "My colour is teal."));
  const form = new FormData();
  form.set("task", "What is a kettle for?");
  form.set("file", new File(["Milk, two sugars."], "order.txt"));
  const sent = await studio.fetch(`/api/sessions/${sessionId}/runs`, { method: "POST", body: form });
  const { id: finished } = await studio.finished((await sent.json()).id);
  const eventId = (await studio.allEvents(finished)).find(({ content }) => content === "It is 42.").sseId;
  const fork = await studio.api("POST", `/runs/${finished}/fork`, { eventId, content: "It is 43." });
  await studio.finished(fork.id);
  const { teamId } = await studio.api("GET", `/sessions/${sessionId}`);
  await studio.api("PUT", `/teams/${teamId}`, { component: { ...TEAMS.desk, description: "Sums." }, trust: true });

  const runs = { first, finished, fork: fork.id };
  const body = JSON.stringify({ model: "Adder", messages: [{ role: "user", content: "Sum." }] });
  runs.failed = (await studio.finished(await start(TEAMS.adder, "Fail."))).id;
  const completion = await studio.fetch("/v1/chat/completions", { method: "POST", body });
  runs.outside = (await completion.json()).id.replace("chatcmpl-", "");
  runs.approval = await waiting(await start(TEAMS.approval, "Add."));
  runs.question = await waiting(await start(TEAMS.question, "Ask."));
  const before = model.requests.length;
  runs.cut = await start(TEAMS.adder, "Hang.");
  await expect.poll(() => model.requests.length).toBe(before + 2);
  return runs;
}

/** What each route says, except of the run that is cut off: that goes on as soon as the folder is opened. */
async function readAll(studio, { cut, ...others }) {
  const listed = async (path) => (await studio.api("GET", path)).items;
  const paths = ["/teams", "/library", "/library/export", "/galleries", "/prices", "/knowledge", "/knowledge/manual"];
  for (const { id } of await listed("/teams")) paths.push(`/teams/${id}`, `/teams/${id}/versions`);
  for (const id of Object.values(others)) {
    const session = `/sessions/${(await studio.api("GET", `/runs/${id}`)).sessionId}`;
    paths.push(`/runs/${id}`, `/runs/${id}/team`, session);
    paths.push(...["runs", "state", "history", "team-change"].map((part) => `${session}/${part}`));
  }
  paths.push("/sessions?q=teal");
  const answers = {};
  for (const path of paths) answers[path] = await studio.api("GET", path);
  return answers;
}

async function dumpAsPostgres(appdir) {
  const server = await startPostgres();
  try {
    const uri = await newDatabaseUri(server.url);
    const env = { ...process.env, TEAMWRIGHT_SECRET_KEY: RELEASE_SECRET_KEY };
    execFileSync(process.execPath, [COMMAND, "copy", "--appdir", appdir, "--to", uri], { env });
    const flags = ["--schema=teamwright", "--inserts", "--no-owner", uri];
    const dump = execFileSync(join(postgresPrograms(), "pg_dump"), flags, { encoding: "utf8" });
    return dump.replace(/^(--.*|\\(un)?restrict .*)?\n/gm, "");
  } finally {
    await server.stop();
  }
}

test("record", async ({ page, studio, model }) => {
  shareModel(studio.appdir);
  model.script = script;
  const apiKey = await fillLibrary(page, studio);
  const runs = await makeRuns(studio, model);
  const answers = await readAll(studio, runs);
  const surface = await surfaceOf(dirname(dirname(COMMAND)), await studio.api("GET", "/openapi.json"));
  await studio.stop("SIGKILL");

  const folder = releaseFolder(process.env.RELEASE);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "data"), { recursive: true });
  for (const name of ["secret.key", "sessions"])
    cpSync(join(studio.appdir, name), join(folder, "data", name), { recursive: true });
  const database = new Sqlite(join(studio.appdir, "teamwright.db"));
  await database.backup(join(folder, "data", "teamwright.db"));
  database.close();
  writeFileSync(join(folder, "postgres.sql"), await dumpAsPostgres(studio.appdir));
  writeFileSync(join(folder, "record.json"), `${JSON.stringify({ apiKey, runs, surface, answers }, null, 1)}\n`);
});
