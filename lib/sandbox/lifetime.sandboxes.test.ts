import { execFileSync, spawn } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { caller, pythonTool } from "@/testing/python-tools";
import { inEachSandbox, sandboxFolders } from "@/testing/sandboxes";
import { COMMAND } from "@/testing/studio-process";

vi.setConfig({ testTimeout: 90_000 });

/** The processes that are running, as `[id, parent]`. */
function processes() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  return rows.filter((row) => !row.includes("Z")).map((row) => row.trim().split(/\s+/, 2).map(Number));
}

function descendantsOf(id, all = processes()) {
  return all.filter(([, parent]) => parent === id).flatMap(([child]) => [child, ...descendantsOf(child, all)]);
}

inEachSandbox(() => {
  test("code in an endless loop ends when the command is killed", async () => {
    const { root, appdir } = sandboxFolders();
    const file = join(root, "team.json");
    const tool = pythonTool("def spin():\n    open('spinning', 'w').close()\n    while True: pass");
    writeFileSync(file, JSON.stringify(caller([tool], [["spin", {}]])));
    const command = spawn(process.execPath, [COMMAND, "run", file, "--task", "Go.", "--appdir", appdir]);
    onTestFinished(() => void command.kill("SIGKILL"));
    const runs = join(appdir, "runs");
    const isSpinning = () =>
      existsSync(runs) && readdirSync(runs).some((run) => existsSync(join(runs, run, "work", "spinning")));
    await vi.waitUntil(isSpinning, { timeout: 60_000 });

    const started = descendantsOf(command.pid);
    expect(started).not.toEqual([]);
    command.kill("SIGKILL");
    await expect.poll(() => processes().filter(([id]) => started.includes(id)), { timeout: 20_000 }).toEqual([]);
  });
});
