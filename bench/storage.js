// How the database grows with the conversation: ten times the turns may take at most twelve times the bytes.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { build } from "esbuild";

const TURNS = Number(process.argv[2] ?? 40);
const TARGET = 12;
const NAMES = ["ann", "bob", "cat"];

// The studio runs in this process, so that no pages have to be built.
const bundle = new URL("../dist/bench-storage.js", import.meta.url);
await build({
  stdin: {
    contents: ["lib/studio/studio", "testing/model-server", "testing/components", "testing/teams", "testing/start-run"]
      .map((path) => `export * from "./${path}";`)
      .join("\n"),
    resolveDir: ".",
  },
  outfile: bundle.pathname,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
const { assistant, flow, ledger, model, openStudio, startModelServer, startRun, team } = await import(bundle.href);
rmSync(bundle);

/** @typedef {{ model: string, messages: { content: string }[], tools?: { function: { name: string } }[] }} Request */

let served = 0;

/** @param {Request} request */
function replyTo({ model: name, messages, tools }) {
  const count = served++;
  // Now and then the selector names the last speaker, and is corrected.
  const speaker = NAMES[(count % 7) % NAMES.length];
  if (name === "selector") return speaker ?? "";
  if (name === "lead" && messages.at(-1)?.content.includes("is_request_satisfied")) return ledger({ speaker });
  const text = Array.from({ length: 60 }, (_, word) => ((count * 7919 + word * 104729) % 999_983).toString(36)).join(
    " ",
  );
  return tools ? { text, calls: [[tools[0]?.function.name, {}]] } : text;
}

const server = await startModelServer(replyTo);
/** @param {string} name */
const client = (name) => model(server.url, { model: name });
const agents = NAMES.map((name) => assistant(name, client(name), { system_message: "Be brief." }));
const passers = NAMES.map((name, index) => assistant(name, client(name), { handoffs: [NAMES[(index + 1) % 3]] }));
const selector_prompt = "Choose from {participants}.\n{roles}\n{history}\nAnswer with one of {participants}.";

/** @type {Record<string, (max_turns: number) => object>} */
const TEAMS = {
  "round robin": (max_turns) => team("RoundRobinGroupChat", agents, { max_turns }),
  selector: (max_turns) =>
    team("SelectorGroupChat", agents, { model_client: client("selector"), selector_prompt, max_turns }),
  swarm: (max_turns) => team("Swarm", passers, { max_turns }),
  graph: (max_turns) =>
    flow(
      {
        ann: ["bob"],
        bob: ["cat"],
        cat: [
          { target: "ann", condition: " " },
          { target: "dan", condition: "THE END" },
        ],
        dan: [],
      },
      { start: "ann", participants: [...agents, assistant("dan", client("dan"))], max_turns },
    ),
  "Magentic-One": (max_turns) => team("MagenticOneGroupChat", agents, { model_client: client("lead"), max_turns }),
};

/**
 * The bytes of the pages in use, tables and indexes alike.
 * @param {string} appdir
 */
function bytesIn(appdir) {
  const database = new Sqlite(join(appdir, "teamwright.db"), { readonly: true });
  const bytes = Number(database.prepare("select sum(pgsize - unused) from dbstat").pluck().get());
  database.close();
  return bytes;
}

/**
 * What the runs add to a database that already holds the team and the session.
 * @param {object} component
 * @param {number} runs
 * @param {number} turns in all
 */
async function measure(component, runs, turns) {
  const appdir = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
  const studio = await openStudio({ appdir });
  try {
    const session = await studio.sessions.create((await studio.teams.import(component, "everything")).team.id);
    const empty = bytesIn(appdir);
    let replies = 0;
    for (let count = 0; count < runs; count++) {
      const run = await studio.runs.get(await startRun(studio, session.id, `Task ${count}.`));
      for await (const batch of studio.runs.watch(run, { after: 0, signal: new AbortController().signal })) {
        for (const { event } of batch) {
          if (event.error) throw new Error(event.error.message);
          if (NAMES.includes(event.source) && event.type.endsWith("Message")) replies++;
        }
      }
      server.requests.length = 0;
    }
    if (replies < turns) throw new Error(`Only ${replies} of ${turns} turns were taken.`);
    // The search index counts too, and a search brings it up to date.
    await studio.search.sessions({ query: "Task", page: { limit: 1 } });
    return bytesIn(appdir) - empty;
  } finally {
    await studio.close();
    rmSync(appdir, { recursive: true, force: true });
  }
}

/** @param {number} bytes */
const kilobytes = (bytes) => `${Math.round(bytes / 1000)} kB`;

for (const [kind, teamOf] of Object.entries(TEAMS)) {
  /** @type {Record<string, (turns: number) => Promise<number>>} */
  const ways = {
    "in one run": (turns) => measure(teamOf(turns), 1, turns),
    "across runs": (turns) => measure(teamOf(4), turns / 4, turns),
  };
  for (const [way, bytesFor] of Object.entries(ways)) {
    const [few, many] = [await bytesFor(TURNS), await bytesFor(10 * TURNS)];
    const figures = `${TURNS} turns ${kilobytes(few)}, ${10 * TURNS} turns ${kilobytes(many)}`;
    console.log(`${kind} ${way}: ${figures}, ${(many / few).toFixed(1)} times (target: at most ${TARGET})`);
    if (many > TARGET * few) process.exitCode = 1;
  }
}
server.close();
