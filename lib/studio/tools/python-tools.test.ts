import childProcess from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { consentItemId } from "@/lib/config/consent/consent";
import { exportComponent } from "@/lib/config/io/export";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { studioWith } from "@/testing/open-studio";
import { caller, pythonTool } from "@/testing/python-tools";
import { startRun } from "@/testing/start-run";

vi.setConfig({ testTimeout: 90_000 });

const needy = () =>
  caller([pythonTool("import test_absent\ndef f(): pass", {}, { grants: { network: true } })], [["f", {}]]);

test("importing, opening, validating and exporting a team start no process", async () => {
  // Every way to start one asynchronously ends here.
  const spawn = vi.spyOn(childProcess.ChildProcess.prototype, "spawn");
  onTestFinished(() => spawn.mockRestore());
  const { studio, teamId } = await studioWith(needy());
  const { component } = await studio.teams.get(teamId);
  await studio.teams.save(teamId, { component, grant: "nothing" });
  expect(diagnose(component)).toEqual([]);
  expect(JSON.stringify(exportComponent(component))).toContain("import test_absent");
  expect(spawn).not.toHaveBeenCalled();

  await new Promise((done) => childProcess.execFile(process.execPath, ["--version"], done));
  expect(spawn).toHaveBeenCalledOnce();
});

test("the review names a tool's grants and its missing packages, and trust covers both", async () => {
  const { studio, teamId, start } = await studioWith(needy(), "endpoints");
  const review = async (id) => (await studio.teams.review(await studio.teams.get(id))).map(consentItemId);
  expect(await review(teamId)).toEqual(["grant let the code of f use the network", "install test-absent"]);
  await expect(start("Go.")).rejects.toThrow("install the package test-absent");
  expect(await review((await studio.teams.import(needy(), "everything")).team.id)).toEqual([]);
});

test("a tool keeps its state from run to run of a session, and shares none with another session", async () => {
  const team = caller(
    [pythonTool("seen = []\ndef count():\n    seen.append(1)\n    return len(seen)")],
    [["count", {}]],
  );
  const { chat_completions } = team.config.model_client.config;
  chat_completions.push(chat_completions[0]);
  const session = await studioWith(team, "nothing");
  const { runs, sessions } = session.studio;
  const count = async (sessionId) => {
    const id = await startRun(session.studio, sessionId, "Count.");
    await vi.waitUntil(async () => (await runs.get(id)).status === "completed", { timeout: 60_000 });
    return (await runs.result(await runs.get(id))).messages.at(-1).content;
  };
  const other = await sessions.create(session.teamId);
  expect([await count(session.sessionId), await count(other.id), await count(session.sessionId)]).toEqual([
    "1",
    "1",
    "2",
  ]);
});
