// The CPU that the studio spends on a step and on a model turn. This process answers each request at once. Its own CPU
// is left out, and that of the process that runs a SQL query is shown apart.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { percentile, withStudio } from "./running-studio.js";

const TURNS = 10;
const RUNS = 40;
const ROUNDS = 9;
const REPLY = "Revenue rose in every region but the East, where two large customers ordered nothing this week.";
/** Linux counts a process's time in hundredths of a second. */
const TICK_MS = 10;

const server = createServer(async (request, response) => {
  await text(request);
  const choices = [{ index: 0, message: { role: "assistant", content: REPLY }, finish_reason: "stop" }];
  const completion = JSON.stringify({ choices, usage: { prompt_tokens: 50, completion_tokens: 20 } });
  response.writeHead(200, { "content-type": "application/json" }).end(request.url === "/post" ? REPLY : completion);
});
await once(server.listen(0, "127.0.0.1"), "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

const json_schema = { type: "object", properties: { text: { type: "string" } }, required: ["text"] };
const AGENTS = {
  "an HTTP step": {
    provider: "teamwright.agents.Step",
    config: {
      tool: {
        provider: "autogen_ext.tools.http.HttpTool",
        config: { name: "post", host: "127.0.0.1", port, path: "/post", json_schema },
      },
      arguments: { text: "Report: {{task}}" },
    },
  },
  "a SQL step": {
    provider: "teamwright.agents.Step",
    config: {
      tool: { provider: "teamwright.tools.SqlFile", config: { file: "sample:sales.sqlite" } },
      arguments: { query: "SELECT region, count(*) AS customers FROM customers WHERE region <> {{task}} GROUP BY 1" },
    },
  },
  "a model turn": {
    provider: "autogen_agentchat.agents.AssistantAgent",
    config: {
      model_client: {
        provider: "autogen_ext.models.openai.OpenAIChatCompletionClient",
        config: { model: "test-model", base_url: `http://127.0.0.1:${port}/v1` },
      },
    },
  },
};

function teamOf({ provider, config }) {
  const participants = ["ann", "bob"].map((name) => ({ provider, config: { name, ...config } }));
  return { provider: "autogen_agentchat.teams.RoundRobinGroupChat", config: { participants, max_turns: TURNS } };
}

/** A process's own, and that of its children, both those that run and those that have ended. */
function cpuMilliseconds(pid) {
  const ticks = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 15).map(Number);
  const running = (readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? []).map(cpuMilliseconds);
  return {
    own: (ticks[0] + ticks[1]) * TICK_MS,
    children: running.reduce((sum, { own, children }) => sum + own + children, (ticks[2] + ticks[3]) * TICK_MS),
  };
}

await withStudio(async ({ api, call, pid }) => {
  async function measure(teamId) {
    const before = cpuMilliseconds(pid);
    for (let count = 0; count < RUNS; count++) {
      const session = await api("/sessions", { teamId });
      const { id } = await api(`/sessions/${session.id}/runs`, { task: "Go." });
      const events = await (await call(`/runs/${id}/events`)).text();
      if (!events.includes(`Maximum number of turns ${TURNS} reached`)) throw new Error("Some turns were not taken.");
    }
    const after = cpuMilliseconds(pid);
    const perTurn = (part) => (after[part] - before[part]) / (RUNS * TURNS);
    return { own: perTurn("own"), children: perTurn("children") };
  }

  const teams = [];
  for (const [name, agent] of Object.entries(AGENTS))
    teams.push({ name, id: (await api("/teams", { component: teamOf(agent) })).id, times: [] });
  for (let round = 0; round <= ROUNDS; round++) for (const { id, times } of teams) times.push(await measure(id));
  // The first round warms the process up.
  const median = (times, part) =>
    percentile(
      times.slice(1).map((time) => time[part]),
      0.5,
    );
  for (const { name, times } of teams) {
    const [own, children] = ["own", "children"].map((part) => median(times, part).toFixed(2));
    console.log(`${name}: ${own} ms of CPU in the studio, and ${children} ms in its child processes`);
  }
  const costs = teams.map(({ times }) => median(times, "own"));
  if (costs.slice(0, -1).some((cost) => cost >= costs.at(-1))) {
    console.log("A step misses its target, which is less than a model turn.");
    process.exitCode = 1;
  }
}).finally(() => server.close());
