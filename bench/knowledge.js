// Knowledge in the built studio: a query over 50,000 vectors, and a run's stream while a 300-page PDF is indexed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { PDFDocument } from "pdf-lib";
import { load } from "sqlite-vec";

const VECTORS = 50_000;
const PAGES = 300;
const QUERIES = 30;
const CHUNK_MS = 20;
const FACT = "Customers may return purchases within thirty days for a refund.";
const QUESTION = "How do I get my money back on an order?";
const COMMON_WORDS = "order shipping invoice account report money team price product service".split(" ");

let seed = 1;
function random() {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

/** Made-up text in which, as in real text, a few words are everywhere and most are rare. */
function sentence() {
  const word = () => COMMON_WORDS[Math.floor(random() * 30)] ?? `w${Math.floor(random() ** 3 * 9000)}`;
  return `${Array.from({ length: 14 }, word).join(" ")}.`;
}

/** @param {number[]} values @param {number} share */
function quantile(values, share) {
  return values.toSorted((left, right) => left - right)[Math.floor((values.length - 1) * share)]?.toFixed(0);
}

/** A model that streams the time of each chunk's sending, until `isStreaming` is cleared. */
let isStreaming = false;
const model = createServer(async (_request, response) => {
  /** @param {object} choice */
  const send = (choice) => response.write(`data: ${JSON.stringify({ choices: [{ index: 0, ...choice }] })}\n\n`);
  response.writeHead(200, { "content-type": "text/event-stream" });
  for (; isStreaming; await sleep(CHUNK_MS)) send({ delta: { content: `${performance.now().toFixed(1)} ` } });
  send({ delta: {}, finish_reason: "stop" });
  response.end("data: [DONE]\n\n");
});
await once(model.listen(0, "127.0.0.1"), "listening");

const appdir = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
const models = resolve("node_modules", ".cache", "teamwright-models");
mkdirSync(models, { recursive: true });
symlinkSync(models, join(appdir, "models"), "junction");
const studio = spawn(process.execPath, ["bin/teamwright.js", "ui", "--no-open", "--port", "0", "--appdir", appdir]);
let link = new URL("about:blank");

/** @param {string} path @param {object} [body] */
async function request(path, body) {
  const headers = { authorization: `Bearer ${link.searchParams.get("token")}` };
  const sent = body && {
    method: "POST",
    body: body instanceof Uint8Array ? new Uint8Array(body) : JSON.stringify(body),
  };
  const response = await fetch(`${link.origin}/api${path}`, { headers, ...sent });
  assert(response.ok, `${path} gave ${response.status}`);
  return response;
}

/** @param {string} path @param {object} [body] */
const api = async (path, body) => (await request(path, body)).json();

/** @param {string} collection @param {string} name @param {Uint8Array} bytes */
async function index(collection, name, bytes) {
  await api(`/knowledge/${collection}/files?name=${name}`, bytes);
  for (; ; await sleep(400)) {
    const details = await api(`/knowledge/${collection}`);
    assert.equal(details.failure, null);
    if (!details.pending) return details;
  }
}

/** Writes made-up passages and vectors straight into the database. @param {{id: string, sources: {id: string}[]}} collection */
function fill({ id, sources }) {
  const database = new Database(join(appdir, "teamwright.db"));
  load(database);
  const passage = database.prepare(
    "insert into passages (collection_id, source_id, content, stage) values (?, ?, ?, 2)",
  );
  const words = database.prepare(`insert into words_${id} (rowid, text) values (?, ?)`);
  const vector = database.prepare(`insert into vectors_${id} (rowid, vector) values (?, vec_normalize(?))`);
  database.transaction(() => {
    for (let count = 0; count < VECTORS; count++) {
      const text = `${sentence()} ${sentence()} ${sentence()}`;
      const row = BigInt(passage.run(id, sources[0]?.id, text).lastInsertRowid);
      words.run(row, text);
      vector.run(row, Buffer.from(Float32Array.from({ length: 384 }, () => random() - 0.5).buffer));
    }
  })();
  database.close();
}

/** @param {string} collection @param {number} count */
async function timeQueries(collection, count) {
  const times = [];
  while (times.length < count) {
    const start = performance.now();
    const { matches } = await api(`/knowledge/${collection}/query`, { text: QUESTION });
    times.push(performance.now() - start);
    assert.equal(matches[0].content, FACT);
  }
  return `median ${quantile(times, 0.5)} ms, 90th percentile ${quantile(times, 0.9)} ms`;
}

/** How late the chunks of a run reach a client while `work` goes on. @param {() => Promise<unknown>} work */
async function timeStream(work) {
  const { port } = /** @type {import("node:net").AddressInfo} */ (model.address());
  const model_client = {
    provider: "autogen_ext.models.openai.OpenAIChatCompletionClient",
    config: { model: "clock", base_url: `http://127.0.0.1:${port}/v1` },
  };
  const config = { name: "talker", model_client, model_client_stream: true };
  const team = await api("/teams", { component: { provider: "autogen_agentchat.agents.AssistantAgent", config } });
  const session = await api("/sessions", { teamId: team.id });
  isStreaming = true;
  const run = await api(`/sessions/${session.id}/runs`, { task: "Talk." });
  const delays = [];
  let working;
  for await (const text of (await request(`/runs/${run.id}/events`)).body?.pipeThrough(new TextDecoderStream()) ?? []) {
    for (const [, sent] of text.matchAll(/"content":"([\d.]+) "/g)) delays.push(performance.now() - Number(sent));
    // The first chunks pay for loading the run's code.
    if (delays.length < 50 || working) continue;
    delays.length = 0;
    working = work().finally(() => {
      isStreaming = false;
    });
  }
  await working;
  assert(delays.length > 100, "The run did not stream.");
  return `${delays.length} chunks, median ${quantile(delays, 0.5)} ms late, 99th percentile ${quantile(delays, 0.99)} ms, worst ${quantile(delays, 1)} ms`;
}

async function longPdf() {
  const pdf = await PDFDocument.create();
  const paragraph = () => Array.from({ length: 5 }, () => sentence().replace(/w\d+/g, "the")).join(" ");
  for (let page = 0; page < PAGES; page++) {
    const text = Array.from({ length: 4 }, paragraph).join("\n \n");
    pdf.addPage().drawText(text, { size: 11, lineHeight: 14, x: 50, y: 780, maxWidth: 490 });
  }
  return pdf.save();
}

try {
  for await (const line of createInterface(studio.stdout)) {
    const [address] = /http\S+token=\S+/.exec(line) ?? [];
    if (!address) continue;
    link = new URL(address);
    break;
  }
  await index("small", "policy.txt", Buffer.from(FACT));
  fill(await index("large", "policy.txt", Buffer.from(FACT)));
  // Filling blocks this process, which must then notice that its idle connections were closed.
  await sleep(100);
  assert.equal((await api("/knowledge/large")).passages, VECTORS + 1);
  await timeQueries("large", 5);
  console.log(`A query over 1 vector, with its embedding and HTTP: ${await timeQueries("small", QUERIES)}`);
  console.log(`A query over ${VECTORS} vectors: ${await timeQueries("large", QUERIES)} (target: under 100 ms)`);

  const pdf = await longPdf();
  console.log(`A stream in an idle studio: ${await timeStream(() => sleep(5000))}`);
  const streamed = await timeStream(async () => {
    const start = performance.now();
    const querying = sleep(10_000).then(() => timeQueries("small", 10));
    const { sources, passages } = await index("long", "long.pdf", pdf);
    assert.equal(sources[0].pages, PAGES);
    console.log(
      `Indexed ${PAGES} pages, ${passages} passages, in ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
    console.log(`A query meanwhile: ${await querying}`);
  });
  console.log(`A stream meanwhile: ${streamed} (target: no stall, taken as none over 250 ms)`);
} finally {
  studio.kill();
  await once(studio, "exit");
  model.close();
  rmSync(appdir, { recursive: true, force: true });
}
