// Each input prepares itself at `scale` times its usual size, and gives the work to be measured. That work checks its
// outcome, and says it in a few words.
import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { bytesIn, residentBytesOf } from "../peer/footprint.js";
import { readEvents } from "../peer/sse.js";
import { component, roundRobin } from "./client.js";
import { LARGE_SESSIONS } from "./large-sessions.js";

const MEGABYTE = 2 ** 20;
const MOST_BYTES_A_READER = 3 * MEGABYTE;
/** The passages, their index and the database's log, against the file. */
const MOST_STORED_TIMES = 15;
const MOST_LIST_MS = 250;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const megabytes = (bytes) => (bytes / MEGABYTE).toFixed(1);

/** The words of a refusal that names a limit, or undefined if the body is accepted. */
async function upload({ origin, headers }, path, body) {
  const response = await fetch(origin + path, { method: "POST", headers, body });
  const { error } = await response.json();
  if (response.ok) return undefined;
  assert(response.status < 500 && /\d/.test(error.message), `${response.status} ${error.message}`);
  return `refused: ${error.message.split(";")[0]}`;
}

async function addDocument(studio, text, scale) {
  await studio.api("/knowledge", { name: "bench", embedding: { type: "keywords" } });
  const [bytes, before] = [Buffer.from(text), bytesIn(studio.appdir)];
  return async () => {
    const refusal = await upload(studio, "/api/knowledge/bench/files?name=table.csv", bytes);
    if (refusal) return scale > 1 ? refusal : assert.fail(refusal);
    const read = () => studio.api("/knowledge/bench");
    while ((await read()).pending) await sleep(200);
    const [{ passages }, stored] = [await read(), bytesIn(studio.appdir) - before];
    const outcome = `${megabytes(bytes.length)} MB gave ${passages} passages in ${megabytes(stored)} MB`;
    assert(passages > 0 && stored <= MOST_STORED_TIMES * bytes.length, outcome);
    return outcome;
  };
}

export const INPUTS = {
  /** The exponent has ten times the size. */
  async calculator({ addTeam, assistant, run }, scale) {
    const team = await addTeam(assistant("call/0", { tools: [component("teamwright.tools.Calculator", "tool")] }));
    return async () => {
      const { status, toolResult } = await run(team, JSON.stringify({ expression: `atan(1e${5000 * scale})` }));
      assert.equal(status, "completed");
      if (toolResult.is_error) return "a tool error";
      assert.match(toolResult.content, /^1\.5707/);
      return "the result";
    };
  },

  /** A sentence of 12 words, which ends in "!", for a schema's pattern that backtracks. */
  async pattern({ addTeam, assistant, run, modelPort }, scale) {
    const json_schema = { type: "object", properties: { note: { type: "string", pattern: "^(\\w+\\s?)*$" } } };
    const config = { name: "note", host: "127.0.0.1", port: modelPort, path: "/chat/1", json_schema };
    const tool = component("autogen_ext.tools.http.HttpTool", "tool", config);
    const team = await addTeam(assistant("call/0", { tools: [tool] }));
    return async () => {
      const note = `${"several ordinary words ".repeat(4 * scale).trim()}!`;
      const { status, toolResult } = await run(team, JSON.stringify({ note }));
      assert.equal(status, "completed");
      assert(toolResult.is_error && /pattern|match/.test(toolResult.content), toolResult.content);
      return "the argument is refused";
    };
  },

  /** A lone code executor whose stop word never comes. Ten times the size is ten such runs at once. */
  async "idle-turns"({ addTeam, run }, scale) {
    const code_executor = component("autogen_ext.code_executors.local.LocalCommandLineCodeExecutor", "code_executor");
    const runner = component("autogen_agentchat.agents.CodeExecutorAgent", "agent", { name: "runner", code_executor });
    const stop = component("autogen_agentchat.conditions.TextMentionTermination", "termination", { text: "TERMINATE" });
    const team = await addTeam(roundRobin([runner], { termination_condition: stop }));
    return async () => {
      const runs = await Promise.all(times(scale, () => run(team, "Hello")));
      for (const { status } of runs) assert.equal(status, "stopped");
      return runs[0].stop_reason.split(".")[0];
    };
  },

  /** 500,000 rows in 8 MB. */
  csv(studio, scale) {
    const rows = times(500_000 * scale, (row) => `${row % 1e6},item${row % 97},${row % 89}\n`);
    return addDocument(studio, `id,name,count\n${rows.join("")}`, scale);
  },

  /** 120 long headers, and 5,000 rows of short answers in 1.2 MB. */
  survey(studio, scale) {
    const question =
      "How far do you agree that the service which you received last month was what you had been promised";
    const headers = times(120, (column) => `Question ${column}: ${question}?`);
    const rows = times(5000 * scale, (row) =>
      times(120, (column) => 1 + ((row * 7 + column * column + (row >> 3)) % 5)),
    );
    return addDocument(studio, [headers, ...rows].join("\n"), scale);
  },

  /** Ten times the size is ten such streams at once. */
  async "endless-stream"({ addTeam, assistant, run }, scale) {
    const team = await addTeam(assistant("endless/0"));
    return async () => {
      const runs = await Promise.all(times(scale, () => run(team, "Go on.")));
      for (const { error } of runs) assert.match(error.message, /more than \d+ MB/);
      return `given up at ${/\d+ MB/.exec(runs[0].error.message)}`;
    };
  },

  /** Thirty readers of a run of 7.5 MB, who never read. Ten times the size is 300 of them. */
  async "idle-readers"({ addTeam, assistant, run, origin, headers, pid }, scale) {
    const model_context = component(
      "autogen_core.model_context.BufferedChatCompletionContext",
      "chat_completion_context",
      {
        buffer_size: 1,
      },
    );
    const team = await addTeam(roundRobin([assistant("characters/150000", { model_context })], { max_turns: 50 }));
    const { id, status } = await run(team, "Write.");
    assert.equal(status, "completed");
    return async () => {
      const before = residentBytesOf(pid);
      const readers = times(30 * scale, () => get(`${origin}/api/runs/${id}/events`, { headers, agent: false }));
      try {
        for (const [response] of await Promise.all(readers.map((reader) => once(reader, "response"))))
          assert.equal(response.on("error", () => {}).statusCode, 200);
        await sleep(5000);
        const each = (residentBytesOf(pid) - before) / readers.length;
        const outcome = `${megabytes(Math.max(0, each))} MB a reader`;
        assert(each <= MOST_BYTES_A_READER, outcome);
        return outcome;
      } finally {
        for (const reader of readers) reader.destroy();
      }
    };
  },

  /** 100,000 tokens through /v1. */
  async "long-reply"({ addTeam, assistant, call }, scale) {
    const tokens = 100_000 * scale;
    await addTeam({ ...assistant(`tokens/${tokens}`), label: "Long" });
    return async () => {
      const request = { model: "Long", stream: true, messages: [{ role: "user", content: "Write." }] };
      let [text, finish] = ["", null];
      await readEvents(await call("/v1/chat/completions", request), (data) => {
        if (data === "[DONE]") return;
        const { choices, error } = JSON.parse(data);
        assert.ifError(error?.message);
        [text, finish] = [text + (choices[0].delta.content ?? ""), choices[0].finish_reason];
      });
      assert(finish === "stop" && text === "word ".repeat(tokens), "the reply is not whole");
      return "the whole reply";
    };
  },

  /** A saved state of 8 MB in 2,000 messages is loaded, and downloaded again. */
  async "saved-state"({ addTeam, assistant, api, origin, headers }, scale) {
    const { id } = await api("/sessions", { teamId: await addTeam(assistant("chat/1")) });
    const state = await api(`/sessions/${id}/state`);
    const message = (index) => ({ content: `${index} ${"word ".repeat(830)}`, source: "user", type: "UserMessage" });
    const messages = times(2000 * scale, message);
    const body = Buffer.from(JSON.stringify({ ...state, llm_context: { messages } }));
    return async () => {
      const address = `${origin}/api/sessions/${id}/state`;
      const loaded = await fetch(address, { method: "PUT", headers, body });
      assert.equal(loaded.status, 200, (await loaded.text()).slice(0, 300));
      const { llm_context } = await (await fetch(address, { headers })).json();
      assert.deepEqual(llm_context.messages, messages);
      return `${megabytes(body.length)} MB came back whole`;
    };
  },

  ...LARGE_SESSIONS,

  /** The first request for a page, which loads Next. Ten times the size is ten at once. */
  "first-page"({ call }, scale) {
    return async () => {
      for (const page of await Promise.all(times(scale, () => call("/")))) assert.match(await page.text(), /<html/);
      return "the page";
    };
  },

  /** A team that holds three million empty objects, and then five lists of the teams. */
  "wide-team"(studio, scale) {
    const team = JSON.stringify({ component: studio.assistant("chat/1", { padding: "PADDING" }), trust: true });
    const body = Buffer.from(team.replace('"PADDING"', `[${"{},".repeat(3_000_000 * scale)}{}]`));
    return async () => {
      const refusal = await upload(studio, "/api/teams", body);
      let fastest = Number.POSITIVE_INFINITY;
      for (let count = 0; count < 5; count++) {
        const before = performance.now();
        assert.equal((await studio.api("/teams")).items.length, refusal ? 1 : 2);
        fastest = Math.min(fastest, performance.now() - before);
      }
      const outcome = `a list in ${fastest.toFixed(0)} ms; ${refusal ?? "stored"}`;
      assert(fastest <= MOST_LIST_MS, outcome);
      return outcome;
    };
  },
};
