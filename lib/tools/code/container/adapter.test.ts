import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { consentItemsOf, describeConsentItem } from "@/lib/config/consent/consent";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { codeRunner, executor, fenced, runBlocks, runCells } from "@/testing/code";
import { output, useContainerImage } from "@/testing/container-image";
import { temporaryFile } from "@/testing/files";
import { runTeam } from "@/testing/run-team";
import { sandboxFolders } from "@/testing/sandboxes";
import { startWebServer } from "@/testing/web-server";

const WAIT = { timeout: 25_000, interval: 200 };
const ENDLESS = fenced("python", 'open("started", "w")', "while True: pass");

describe("a container's config", () => {
  it.each([
    { image: "--privileged" },
    { image: "python --privileged" },
    { image: "docker-archive:/tmp/image.tar" },
    { extra_volumes: { "/a:/b": { bind: "/c" } } },
    { extra_volumes: { "--privileged": { bind: "/c" } } },
    { extra_volumes: { "/a": { bind: "/c:rshared" } } },
    { extra_volumes: { "/a": { bind: "/c", mode: "rw,suid" } } },
    { extra_hosts: { "a;b": "127.0.0.1" } },
    { extra_hosts: { a: "--privileged" } },
  ])("may not hold %j", (config) => {
    expect(diagnose(codeRunner(executor("container", config)))).toMatchObject([{ severity: "error" }]);
  });

  it("needs consent for volumes, hosts and a set-up command, and for nothing else", async () => {
    expect(consentItemsOf(executor("container", { work_dir: "/srv", bind_dir: "/srv" }))).toEqual([]);
    const config = { extra_volumes: { data: { bind: "/d" } }, extra_hosts: { db: "127.0.0.1" }, init_command: "true" };
    expect(consentItemsOf(executor("container", config)).map(describeConsentItem)).toEqual([
      "let a container of python:3-slim read and change data",
      "point db at 127.0.0.1 in a container of python:3-slim",
      "run this command in a container of python:3-slim: true",
    ]);
    await expect(runBlocks(executor("container", config), ENDLESS, { consent: [] })).rejects.toThrow("--trust");
  });

  it("fails the run when there is no engine, and runs nothing", async () => {
    const { root, appdir } = sandboxFolders();
    vi.stubEnv("PATH", root);
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(runBlocks(executor("container"), ENDLESS, { appdir })).rejects.toThrow(
      /docker is not installed; podman is not installed.*install and start Docker or Podman/,
    );
    expect(existsSync(join(appdir, "session", "work"))).toBe(false);
  });
});

describe("a real container", { timeout: 90_000 }, () => {
  const image = useContainerImage();
  const container = (config, teamwright) => executor("container", { image, ...config }, teamwright);
  const remaining = () => output("podman", "ps", "--all", "--quiet", `--filter=ancestor=${image}`);

  it("finds the team's Python modules", async () => {
    const team = { ...codeRunner(container()), teamwright: { modules: { rates: "VAT = 19" } } };
    const { messages } = await runTeam(team, { task: fenced("python", "import rates; print(rates.VAT)") });
    expect(messages.at(-1).content).toBe("19\n");
  });

  it("runs Python and shell, returns files, and sees nothing of the host", async () => {
    const { root } = sandboxFolders();
    writeFileSync(join(root, "canary.txt"), "canary-text");
    vi.stubEnv("CANARY", "canary-value");
    const server = await startWebServer((_request, response) => response.end());
    const task =
      fenced("sh", "# filename: it's.sh", 'echo "[$CANARY]" > note.txt') +
      fenced(
        "python",
        "import os, socket, sys",
        `print(open("note.txt").read(), os.listdir(".").count("canary.txt"), os.path.exists("${root}"))`,
        `print(socket.socket().connect_ex(("127.0.0.1", ${server.port})) != 0, [name for _, name in socket.if_nameindex()])`,
        "sys.exit(3)",
      );
    const result = await runBlocks(container({ work_dir: root, bind_dir: root }), task, { consent: [] });
    expect(result).toMatchObject({ content: "[]\n 0 False\nTrue ['lo']\n", exitCode: 3 });
    expect(result.files.map(({ name }) => name)).toEqual(["it's.sh", "note.txt"]);
    expect(server.connections).toBe(0);
    expect(remaining()).toBe("");
  });

  it("has what was granted, and lasts from call to call", async () => {
    const { root, appdir } = sandboxFolders();
    const data = join(root, "shared data");
    mkdirSync(data);
    writeFileSync(join(data, "a.txt"), "shared");
    const config = {
      extra_volumes: { [data]: { bind: "/data", mode: "ro" } },
      extra_hosts: { "db.test": "127.0.0.9" },
      init_command: "echo once >> set-up.txt",
    };
    const cells = [
      'import os; print(open("/data/a.txt").read(), "db.test" in open("/etc/hosts").read(), len(os.environ["KEY"]))',
      'print(open("set-up.txt").read(), end="", flush=True); open("/data/b.txt", "w")',
    ];
    const options = { appdir, environment: { KEY: "it's $a\nsecret" } };
    const { toolResults } = await runCells(container(config, { grants: { secrets: ["KEY"] } }), cells, options);
    expect(toolResults[0].content).toBe("shared True 14\n");
    expect(toolResults[1].content).toMatch(/^once\nTraceback[\s\S]*Read-only/);
    expect(readdirSync(data)).toEqual(["a.txt"]);
  });

  it("ends an endless loop and a memory hog, and goes on", async () => {
    vi.stubEnv("TEAMWRIGHT_SANDBOX_MEMORY_MB", "128");
    const cells = ["while True: pass", 'kept = [b"x" * 10**6 for _ in range(400)]', "print(1)"];
    const { toolResults } = await runCells(container({ timeout: 6 }), cells);
    expect(toolResults).toMatchObject([
      { content: "\n Timeout", exitCode: 124 },
      { exitCode: 137 },
      { content: "1\n" },
    ]);
    expect(remaining()).toBe("");
  });

  it("is gone after a stop", async () => {
    const { appdir } = sandboxFolders();
    const stop = new AbortController();
    const run = runBlocks(container(), ENDLESS, { appdir, signal: stop.signal });
    await vi.waitUntil(() => existsSync(join(appdir, "session", "work", "started")), WAIT);
    expect(remaining()).not.toBe("");
    stop.abort(new Error("stopped"));
    await expect(run).rejects.toThrow("stopped");
    expect(remaining()).toBe("");
  });

  it("is gone after the command is killed", async () => {
    const { appdir } = sandboxFolders();
    const args = ["run", temporaryFile(codeRunner(container())), "--task", ENDLESS, "--appdir", appdir];
    const command = spawn(process.execPath, ["bin/teamwright.js", ...args], { stdio: "ignore" });
    onTestFinished(() => void command.kill());
    await vi.waitUntil(() => readdirSync(appdir, { recursive: true }).some((name) => name.endsWith("started")), WAIT);
    command.kill("SIGKILL");
    await vi.waitFor(() => expect(remaining()).toBe(""), WAIT);
  });

  it("fetches no image without consent", async () => {
    const run = runBlocks(container({ image: "localhost/absent:1" }), ENDLESS, { consent: "all" });
    await expect(run).rejects.toThrow("podman pull localhost/absent:1");
  });
});
