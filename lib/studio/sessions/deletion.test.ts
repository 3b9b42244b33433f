import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { deleteSession } from "@/db/deletion/sessions";
import { openStudio } from "@/lib/studio/studio";
import { codeTool, executor } from "@/testing/code";
import { assistant, component, model, person, roundRobin, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { studioWith } from "@/testing/open-studio";
import { startRun } from "@/testing/start-run";

/** An image, because a document would be read in a thread of its own. */
const IMAGE = Buffer.from("GIF89a".padEnd(300_000, "x"));
const POLL = { timeout: 15_000 };
const namesIn = (...path) => (existsSync(join(...path)) ? readdirSync(join(...path)) : []);

function form() {
  const body = new FormData();
  body.append("task", "Read it.");
  body.append("files", new File([IMAGE], "notes.bin"));
  return body;
}

async function afterTasks(count, work) {
  for (let task = 0; task < count; task++) await new Promise(setImmediate);
  return work();
}

test("whatever races with a deletion gets a clean answer, and nothing is left", async () => {
  const { studio, appdir, origin, teamId, sessionId, until, query } = await apiWith(() => roundRobin([person()]));
  const state = await studio.sessions.state(sessionId);
  await studio.sessions.discard(sessionId);
  const send = async (method, path, body?) => {
    const sent = body instanceof FormData ? body : body && JSON.stringify(body);
    const response = await fetch(`${origin}/api${path}`, { method, body: sent });
    return { path, status: response.status, text: await response.text() };
  };
  const answers = [];
  for (let round = 0; round < 14; round++) {
    const { id } = await studio.sessions.create(teamId);
    await studio.attachments.attach(id, "", [{ name: "first.bin", bytes: IMAGE }]);
    const runId = await startRun(studio, id, "Hello?");
    await until(runId, "waiting");
    if (round % 2) await studio.runs.stop(runId).then(() => until(runId, "stopped"));
    const [session, run] = [`/sessions/${id}`, `/runs/${runId}`];
    const racing = [
      send("POST", `${session}/reset`),
      send("PUT", `${session}/state`, state),
      send("POST", `${run}/retry`, {}),
      send("POST", `${session}/runs`, { task: "More." }),
      send("POST", `${session}/runs`, form()),
      send("POST", `${session}/files`, form()),
      send("GET", `${session}/files?name=first.bin`),
      send("POST", `${run}/fork`, { eventId: 1 }),
      send("POST", `${run}/input`, { content: "Yes." }),
      send("POST", `${run}/stop`),
      send("PATCH", session, { title: "Renamed" }),
      send("GET", `${session}/export`),
    ];
    const deletions = [0, 1].map(() => afterTasks(round, () => studio.sessions.discard(id)));
    answers.push(...(await Promise.all(racing)));
    expect((await Promise.all(deletions)).sort()).toEqual([false, true]);
  }
  expect(answers.filter(({ status }) => status >= 400 && status !== 404 && status !== 409)).toEqual([]);
  for (const { id } of (await studio.sessions.list({ limit: 100 })).items) await studio.sessions.discard(id);
  for (const table of ["runs", "texts", "snapshots", "work_files", "file_pieces", "state_replacements"])
    expect([table, await query(`select count(*) from ${table}`)]).toEqual([table, [0]]);
  expect(namesIn(appdir, "sessions")).toEqual([]);
}, 60_000);

test("a team that is erased while sessions open in it goes with all of them", async () => {
  const team = assistant("ann", scripted("Hi."));
  const { studio, query } = await studioWith(team);
  for (let round = 0; round < 6; round++) {
    const { id } = (await studio.teams.import(team, "everything")).team;
    const opening = Array.from({ length: 6 }, (_, count) => afterTasks(count, () => studio.sessions.create(id)));
    const outcomes = Promise.allSettled(opening);
    await afterTasks(round, () => studio.teams.delete(id));
    const erasures = await Promise.allSettled([studio.sessions.eraseWithTeam(id), studio.sessions.eraseWithTeam(id)]);
    for (const { reason } of [...(await outcomes), ...erasures]) if (reason) expect(reason.code).toBe("not_found");
    expect([await query("select count(*) from teams"), await query("select count(*) from sessions")]).toEqual([
      [1],
      [1],
    ]);
  }
}, 30_000);

test("requests with one key that come together save their file once", async () => {
  const { origin, sessionId, studio } = await apiWith((url) => assistant("ann", model(url)));
  const request = () => ({ method: "POST", body: form(), headers: { "idempotency-key": "once" } });
  const send = async () => (await (await fetch(`${origin}/api/sessions/${sessionId}/runs`, request())).json()).id;
  expect(new Set(await Promise.all(Array.from({ length: 6 }, send))).size).toBe(1);
  expect(await studio.attachments.read(sessionId, "notes.bin")).toHaveLength(300_000);
  await expect(studio.attachments.read(sessionId, "notes-2.bin")).rejects.toMatchObject({ code: "not_found" });
});

test("an upload goes with the last team that names it, or after a day if none ever does", async () => {
  const { studio, appdir, options, query } = await studioWith(assistant("ann", scripted("Hi.")));
  const upload = async (word) => (await studio.uploads.store("data.csv", Buffer.from(`word\n${word}\n`))).reference;
  const [own, shared, unused] = [await upload("own"), await upload("shared"), await upload("unused")];
  const teamWith = async (...files) => {
    const tools = files.map((file, index) =>
      component("teamwright.tools.SqlFile", "tool", { name: `data${index}`, file }),
    );
    return (await studio.teams.import(assistant("ann", scripted("Hi."), { tools }), "everything")).team.id;
  };
  const [erased] = [await teamWith(own, shared), await teamWith(shared)];
  const left = async () =>
    (options.databaseUri ? await query("select id from uploads") : namesIn(appdir, "uploads")).sort();
  const idsOf = (...references) => references.map((reference) => reference.slice(7, 39)).sort();

  await studio.teams.delete(erased);
  await studio.sessions.eraseWithTeam(erased);
  await expect.poll(left, POLL).toEqual(idsOf(shared, unused));
  await query("update removals set due_at = due_at - 25 * 3600000");
  const awaited = () => query(`select id from removals where due_at > ${Date.now()}`);
  await expect.poll(() => query("select id from removals"), POLL).toEqual(idsOf(shared));
  await expect.poll(awaited, POLL).toEqual(idsOf(shared));
  expect(await left()).toEqual(idsOf(shared));
}, 30_000);

test("a reset and a deletion in one process reach the Python of another", async () => {
  const cell = "print('x' in globals())\nx = 1";
  const calls = Array.from({ length: 3 }, () => [["CodeExecutor", { code: cell }]]);
  const tools = [codeTool(executor("notebook"))];
  const { studio, options, appdir, sessionId, complete } = await studioWith(
    assistant("ann", scripted(...calls), { tools }),
  );
  const other = await openStudio({ ...options, executesRuns: false });
  onTestFinished(() => other.close());
  const knowsVariable = async () => (await complete("Go.")).messages.at(-1).content.trim();

  expect([await knowsVariable(), await knowsVariable()]).toEqual(["False", "True"]);
  await other.sessions.reset(sessionId);
  expect(await knowsVariable()).toBe("False");

  // As if the other process were killed just after its commit.
  const folders = () => [...namesIn(appdir, "sessions"), ...namesIn(appdir, "cache")];
  expect(folders()).toHaveLength(1);
  await deleteSession(other.database, sessionId);
  await expect.poll(folders, POLL).toEqual([]);
  await expect(studio.sessions.get(sessionId)).rejects.toMatchObject({ code: "not_found" });
}, 60_000);
