// What only a process of its own shows: its real standard output, a limit on the size of its files, and signals.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openStudioDatabase } from "@/lib/studio/open-database";
import { assistant, roundRobin, scripted } from "@/testing/components";
import { temporaryFile } from "@/testing/files";
import { oneConversation, writeStudioDatabase } from "@/testing/studio-database";

const COMMAND = resolve("bin/teamwright.js");
const LONG = "A long text. ".repeat(1000);

/** Beyond `ulimit -f`, a write takes a part and then fails, as on a full disk. */
function shell(line, file) {
  const script = `teamwright() { "${process.execPath}" "${COMMAND}" "$@" --appdir data; }; ${line}`;
  return spawnSync("sh", ["-c", script], { cwd: dirname(file), encoding: "utf8" });
}

describe.skipIf(process.platform === "win32")("the command", () => {
  test("fails if its output is cut short", () => {
    const file = temporaryFile(assistant("ann", scripted(), { system_message: LONG }));
    const { status, stderr } = shell("ulimit -f 2; teamwright export team.json > out.json", file);
    expect([status, stderr]).toEqual([1, expect.stringContaining("The output could not be written (EFBIG")]);
  });

  test("says why a studio with no room does not start", () => {
    const { status, stderr } = shell("ulimit -f 0; teamwright ui --no-open --port 0", temporaryFile(""));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^There is no room for token in .*try again.\n$/)]);
  });

  test("keeps the old state and the result, and leaves nothing else, if the new state has no room", () => {
    const file = temporaryFile(assistant("ann", scripted("Hi.", LONG)));
    const run = "teamwright run team.json --task Go --json --state state.json";
    const { status, stdout, stderr } = shell(
      `${run} && cp state.json old && ulimit -f 8 && ${run} --task '${LONG}'`,
      file,
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("There is no room")]);
    expect(stdout).toContain(LONG);
    expect(readFileSync(join(dirname(file), "state.json"))).toEqual(readFileSync(join(dirname(file), "old")));
    expect(readdirSync(dirname(file)).filter((name) => name !== "data")).toEqual(["old", "state.json", "team.json"]);
  });

  test("prints no escape sequence of a file's, and its JSON keeps its value", () => {
    const text = "\x1b]0;title\x07\x1b[2J\x9b2J\x7f\r";
    const file = temporaryFile({ ...roundRobin([{ provider: `their.${text}`, config: {} }]), label: text });
    const { stdout, stderr } = shell("teamwright export team.json", file);
    expect(stderr).toContain("their.]0;title[2J\\u009b2J");
    expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}/u);
    expect(JSON.parse(stdout).label).toBe(text);
  });

  test.each(["SIGINT", "SIGKILL"])("leaves no copy of a database whose import got %s", async (signal) => {
    const [folder, temporary] = [dirname(temporaryFile("")), dirname(temporaryFile("", "mine"))];
    const file = writeStudioDatabase(join(folder, "a.db"), oneConversation(roundRobin([assistant("ann", scripted())])));
    // Copying the log waits for ever, because nothing writes to this pipe.
    execFileSync("mkfifo", [`${file}-wal`]);
    const env = { ...process.env, TMPDIR: temporary };
    const child = spawn(process.execPath, [COMMAND, "import", file, "--appdir", folder], { env });
    onTestFinished(() => void child.kill("SIGKILL"));
    await expect.poll(() => String(readdirSync(temporary, { recursive: true }))).toContain("copy.db");
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    if (signal === "SIGKILL") {
      vi.stubEnv("TMPDIR", temporary);
      await (await openStudioDatabase({ appdir: folder }).finally(vi.unstubAllEnvs)).close();
    }
    expect(readdirSync(temporary)).toEqual(["mine"]);
  });
});
