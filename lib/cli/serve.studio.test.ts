import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openStudio } from "@/lib/studio/studio";
import { assistant, scripted } from "@/testing/components";
import { caller, pythonTool } from "@/testing/python-tools";
import { COMMAND, StudioProcess } from "@/testing/studio-process";

function served(component, ...flags) {
  const server = new StudioProcess({ serve: ["--team", "team.json", ...flags] });
  const write = (team) => writeFileSync(join(server.appdir, "team.json"), JSON.stringify(team));
  write(component);
  onTestFinished(() => server.remove());
  return Object.assign(server, { write });
}

const ann = (...replies) => assistant("ann", scripted(...replies));
const json = async (pending) => (await pending).json();

test("AutoGen Studio's flags and its predict route work, and an edit to the file is taken up", async () => {
  const server = await served(ann("Paris."), "--no-auth", "--workers", "2", "--docs").start();
  expect(server.output).toMatch(/--workers has no effect.*\n.*--docs has no effect/);
  const predict = (task, init) => json(fetch(`${server.origin}/predict/${task}`, init));
  expect(await predict(encodeURIComponent("50% of a/b?"))).toMatchObject({
    message: "Task successfully completed",
    status: true,
    data: {
      task_result: { messages: [{ content: "50% of a/b?" }, { content: "Paris." }] },
      usage: "",
      duration: expect.any(Number),
    },
  });
  expect((await predict("Hi", { headers: { "sec-fetch-site": "cross-site" } })).error.code).toBe("forbidden");

  server.write("not a team");
  expect((await predict("Hi")).status).toBe(true);
  server.write(caller([pythonTool("def f():\n    return 1", { global_imports: ["test_absent"] })], []));
  expect((await predict("Hi")).data.task_result.messages.at(-1).content).toBe("Paris.");
  await expect.poll(() => server.output).toContain("install the package test-absent; add --trust");
  server.write(ann());
  expect(await predict("Hi")).toEqual({ message: expect.any(String), status: false, data: null });
});

test("it wants the token or a key of the studio's, and shows none of the studio's teams", async () => {
  const server = served(ann("Paris."));
  const studio = await openStudio({ appdir: server.appdir });
  onTestFinished(() => studio.close());
  await studio.teams.import(assistant("private", scripted()), "everything");
  const key = await studio.apiKeys.create("Shop");
  await server.start();

  const refused = await fetch(`${server.origin}/predict/Hi`);
  expect([refused.status, (await refused.json()).error.message]).toEqual([401, expect.stringContaining("--no-auth")]);
  const models = () => server.fetch("/v1/models", { headers: { authorization: `Bearer ${key}` } });
  expect((await json(models())).data.map(({ id }) => id)).toEqual(["ann"]);
  const [{ id, usedAt }] = await studio.apiKeys.list();
  expect(usedAt).not.toBeNull();
  await studio.apiKeys.revoke(id);
  expect((await json(models())).error).toMatchObject({ code: "invalid_api_key", type: "authentication_error" });
});

test("--input fixes an input for every session, also after an edit that drops it", async () => {
  const inputs = { properties: { id: { type: "string" }, tone: { type: "string" } }, required: ["id", "tone"] };
  const server = await served({ ...ann("Paris."), teamwright: { inputs } }, "--input", "id=C-1").start();
  const [{ id: teamId }] = (await server.api("GET", "/teams")).items;
  const open = (given) =>
    json(server.fetch("/api/sessions", { method: "POST", body: JSON.stringify({ teamId, inputs: given }) }));
  expect((await open({ tone: "dry" })).inputs).toEqual({ id: "C-1", tone: "dry" });
  expect((await open({ id: "C-2", tone: "dry" })).error).toMatchObject({ field: "id" });
  server.write(ann("Paris."));
  expect((await open({ tone: "dry" })).inputs).toEqual({ id: "C-1", tone: "dry" });
  await expect.poll(() => server.output).toContain("The team has no input “id”");
});

test.each([
  [["--team", "missing.json"], "does not exist"],
  [["--team", "team.json", "--no-auth", "--host", "0.0.0.0"], "other machines"],
])("serve %j is refused", (flags, message) => {
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, "serve", "--port", "0", ...flags], {
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("its sessions and runs work as the studio's do and outlast a restart, but its team cannot be changed", async () => {
  const server = await served(ann("Paris.")).start();
  const [{ id: teamId }] = (await server.api("GET", "/teams")).items;
  const runId = await server.run((await server.api("POST", "/sessions", { teamId })).id, "Hi");
  expect((await server.finished(runId)).result.messages.at(-1).content).toBe("Paris.");
  await server.restart();
  expect((await server.api("GET", "/sessions")).items).toMatchObject([{ teamId, status: "completed" }]);
  await expect(server.api("POST", "/teams", { component: ann() })).rejects.toThrow("405");
  await expect(server.api("POST", `/runs/${runId}/fork`, { eventId: "1", component: ann() })).rejects.toThrow(
    "cannot be changed",
  );
  expect(Object.keys((await server.api("GET", "/openapi.json")).paths)).not.toContain("/api/knowledge");
});
