// What a session costs as it ages: the CPU of its later runs, the room for a file that keeps changing, and its deletion.
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as pause } from "node:timers/promises";
import { build } from "esbuild";

const AGES = [10, 100, Number(process.argv[2] ?? 400)];
const SAMPLE = 10;
const CALLS = 20;
const PURGE_MS = 5000;

// The studio runs in this process, so that its CPU can be read. The model does too, and does the same for every run.
const bundle = new URL("../dist/bench-growth.js", import.meta.url);
const modules = ["model-server", "components", "python-tools", "start-run"].map((name) => `testing/${name}`);
await build({
  stdin: {
    contents: ["lib/studio/studio", ...modules].map((path) => `export * from "./${path}";`).join("\n"),
    resolveDir: ".",
  },
  outfile: bundle.pathname,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
const { assistant, component, model, openStudio, pythonTool, roundRobin, startModelServer, startRun } = await import(
  bundle.href
);
rmSync(bundle);

let served = 0;
const prose = () => Array.from({ length: 150 }, () => ((served++ * 104729) % 999_983).toString(36)).join(" ");
/** @param {{ tools?: object[] }} request */
const replyTo = ({ tools }) => (tools ? { calls: [["add_line", {}]] } : prose());
const server = await startModelServer(replyTo);
const appdir = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
const studio = await openStudio({ appdir });

/** @param {object} team */
async function sessionOf(team) {
  return (await studio.sessions.create((await studio.teams.import(team, "everything")).team.id)).id;
}

/**
 * Returns the milliseconds of CPU.
 * @param {string} sessionId
 */
async function run(sessionId) {
  const before = process.cpuUsage();
  const started = await studio.runs.get(await startRun(studio, sessionId, prose()));
  for await (const batch of studio.runs.watch(started, { after: 0, signal: new AbortController().signal }))
    for (const { event } of batch) if (event.error) throw new Error(event.error.message);
  server.requests.length = 0;
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function megabytes() {
  const paths = readdirSync(appdir, { recursive: true }).map((name) => join(appdir, String(name)));
  const bytes = paths.map((path) => statSync(path)).reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

async function measureFile() {
  const tool = pythonTool(`
def add_line() -> str:
    import os, random
    with open("log.csv", "a") as log:
        for _ in range(1 if os.path.getsize("log.csv") else 207_000):
            log.write(f"{random.random()}\\n")
    return "Added."
`);
  const sessionId = await sessionOf(assistant("ann", model(server.url), { tools: [tool], max_tool_iterations: CALLS }));
  const empty = megabytes();
  await run(sessionId);
  await studio.database.compact();
  console.log(`A line added to a 4 MB file ${CALLS} times: the data folder grows from ${empty} to ${megabytes()}`);
  const delay = monitorEventLoopDelay();
  delay.enable();
  await studio.sessions.delete(sessionId);
  await pause(PURGE_MS);
  console.log(
    `Deleting that session leaves ${megabytes()}, and holds the main thread for ${Math.round(delay.max / 1e6)} ms`,
  );
}

async function measureAge() {
  const model_context = component(
    "autogen_core.model_context.TokenLimitedChatCompletionContext",
    "chat_completion_context",
    {
      model_client: model(server.url),
      token_limit: 2000,
    },
  );
  const team = roundRobin(["ann", "bob"].map((name) => assistant(name, model(server.url), { model_context })));
  const [warmUp, sessionId] = [await sessionOf(team), await sessionOf(team)];
  for (let count = 0; count < 30; count++) await run(warmUp);
  const costs = [];
  while (costs.length < Math.max(...AGES) + SAMPLE / 2) costs.push(await run(sessionId));
  for (const age of AGES) {
    const median = costs.slice(age - SAMPLE / 2, age + SAMPLE / 2).sort((left, right) => left - right)[SAMPLE / 2];
    console.log(`Run ${age} of a session with a token-limited context: ${median?.toFixed(1)} ms of CPU`);
  }
}

try {
  await measureFile();
  await measureAge();
} finally {
  await studio.close();
  server.close();
  rmSync(appdir, { recursive: true, force: true });
}
