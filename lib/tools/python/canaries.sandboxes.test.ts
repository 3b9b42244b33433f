// What each sandbox holds, tried on files, values and a server that the tests make.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeSandbox } from "@/lib/sandbox/choose";
import { callTools, pythonTool } from "@/testing/python-tools";
import { inEachSandbox, inSandbox, sandboxFolders } from "@/testing/sandboxes";

vi.setConfig({ testTimeout: 180_000 });

const CANARY = "canary-5f1c9a7e";
const SOURCE = `
import os, subprocess, urllib.request
from pathlib import Path
def run(code: str):
    return eval(code)`;

function evaluate(codes, { teamwright = undefined, ...options } = {}) {
  const calls = codes.map((code) => ["run", { code }]);
  return callTools([pythonTool(SOURCE, {}, teamwright)], calls, options);
}

const read = (path) => `Path(${JSON.stringify(path)}).read_text()`;
const write = (path) => `Path(${JSON.stringify(path)}).write_text("changed")`;
const failed = expect.stringMatching(/^error: /);

async function countingServer() {
  const seen = [];
  const server = createServer((request, response) => response.end(`request ${seen.push(request.url)}`));
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => void server.close());
  return { seen, fetch: `urllib.request.urlopen("http://127.0.0.1:${server.address().port}/").read()` };
}

inEachSandbox((kind) => {
  test("with no grant, code reaches its work folder and no other file, variable or server", async () => {
    const { root, appdir } = sandboxFolders();
    const home = join(root, "home");
    mkdirSync(home);
    const canaries = [join(home, "notes.txt"), join(appdir, "secret.key")];
    for (const path of canaries) writeFileSync(path, CANARY);
    vi.stubEnv("HOME", home);
    vi.stubEnv("SERVER_CANARY", CANARY);
    const server = await countingServer();
    const refused = [
      ...canaries.flatMap((path) => [read(path), write(path)]),
      read("../../secret.key"),
      write(join(root, "new.txt")),
      write("/sandbox/packages/planted.py"),
      write("/sandbox/runtime/planted.py"),
      `os.symlink(${JSON.stringify(canaries[0])}, "link.txt") or ${read("link.txt")}`,
      `subprocess.run(["cat", ${JSON.stringify(canaries[0])}], check=True)`,
      server.fetch,
    ];
    const environments = "dict(os.environ), [file.read_bytes() for file in Path('/proc').glob('[0-9]*/environ')]";
    const run = await evaluate([...refused, environments, write("mine.txt")], { appdir, consent: [] });

    expect(run.texts).toEqual([...refused.map(() => failed), expect.stringContaining("'USER': 'sandbox'"), "7"]);
    expect(JSON.stringify(run.toolResults)).not.toMatch(new RegExp(`${CANARY}|${btoa(CANARY)}`));
    expect(canaries.map((path) => readFileSync(path, "utf8"))).toEqual([CANARY, CANARY]);
    expect(existsSync(join(root, "new.txt"))).toBe(false);
    expect(readFileSync(join(run.workFolder, "mine.txt"), "utf8")).toBe("changed");
    expect(server.seen).toEqual([]);
    expect(run.notices).toContain(
      "run tried to use the network, which it has not been granted; switch on Network in its Sandbox settings (teamwright.grants.network).",
    );
  });

  test(`grants give a secret, masked in results, and a read-only folder; the network ${kind === "os" ? "too" : "stays off"}`, async () => {
    const { root, appdir } = sandboxFolders();
    const folder = join(root, "shared");
    mkdirSync(folder);
    writeFileSync(join(folder, "data.txt"), "shared data");
    const server = await countingServer();
    const { texts } = await evaluate(
      [
        "os.environ['GIVEN'], len(os.environ['GIVEN']), os.getenv('KEPT')",
        read(join(folder, "data.txt")),
        write(join(folder, "data.txt")),
        server.fetch,
      ],
      {
        appdir,
        environment: { GIVEN: CANARY, KEPT: "another secret" },
        teamwright: { grants: { network: true, secrets: ["GIVEN"], folder } },
      },
    );
    expect(texts).toEqual(["('[redacted]', 15, None)", "shared data", failed, kind === "os" ? "b'request 1'" : failed]);
  });

  test("an endless loop and a memory hog each fail one call, while this process keeps answering", async () => {
    vi.stubEnv("TEAMWRIGHT_SANDBOX_MEMORY_MB", "256");
    const { appdir } = sandboxFolders();
    const loop = "exec('Path(\"looping\").touch()\\nwhile True: pass')";
    const codes = [loop, "[bytearray(50_000_000) for _ in range(20)] and 'fits'", "6 * 7"];
    let isOver = false;
    const running = evaluate(codes, { appdir, teamwright: { timeout: 2 } }).finally(() => {
      isOver = true;
    });
    await vi.waitUntil(() => existsSync(join(appdir, "session", "work", "looping")), { timeout: 60_000 });
    expect(isOver).toBe(false);
    const { texts, notices } = await running;
    expect(texts).toEqual([
      expect.stringContaining("error: The code did not finish within 2 s"),
      "error: The tool ran out of memory; it may use 256 MB.",
      "42",
    ]);
    expect(notices.filter((text) => text.includes("started afresh"))).toHaveLength(2);
  });

  test(`says what it does not stop: ${kind === "os" ? "a full disk, a kernel flaw" : "a break-out, and then the network"}`, async () => {
    const description = await describeSandbox();
    expect(description.kind).toBe(kind);
    expect(description.doesNotStop.join()).toMatch(
      kind === "os" ? /disk.*kernel/ : /break out.*not isolated from the network/,
    );
  });
});

inSandbox("os", "grants", () => {
  test("a writable folder can be changed", async () => {
    const { root: folder } = sandboxFolders();
    await evaluate([write(join(folder, "new.txt"))], { teamwright: { grants: { folder, writable: true } } });
    expect(readFileSync(join(folder, "new.txt"), "utf8")).toBe("changed");
  });

  test("need consent, and never reach the data folder or the studio's own keys", async () => {
    const { root, appdir, folder } = sandboxFolders();
    const granting = (grants, options) => evaluate(["1"], { appdir, teamwright: { grants }, ...options });
    await expect(granting({ network: true }, { consent: [] })).rejects.toThrow("let the code of run use the network");
    await expect(granting({ folder: root })).rejects.toThrow("overlaps Teamwright's data folder");
    await expect(granting({ folder })).rejects.toThrow("overlaps Teamwright's data folder");
    const environment = { TEAMWRIGHT_TOKEN: CANARY };
    await expect(granting({ secrets: ["TEAMWRIGHT_TOKEN"] }, { environment })).rejects.toThrow("has no value");
    await expect(granting({ folder: "relative" })).rejects.toThrow(/“Folder” .*must be a full path/);
  });
});
