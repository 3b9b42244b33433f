// Sessions that are large in different ways. Each is built, and then put through everything that can be done with one.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readEvents } from "../peer/sse.js";
import { roundRobin } from "./client.js";

/** One pixel. What follows its end makes each photo as large as is wanted. */
const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

const times = (count, make) => Array.from({ length: count }, make);
/** No two are alike, so each is stored and indexed. */
const words = (length) =>
  randomBytes(length / 4)
    .toString("hex")
    .replace(/.{6}/g, "$& word ")
    .slice(0, length);
const textMessage = (length) => ({ type: "TextMessage", source: "user", content: words(length) });

async function openSession({ addTeam, assistant, api, call, origin, headers }) {
  const teamId = await addTeam(roundRobin([assistant("chat/1")], { max_turns: 1 }));
  const { id } = await api("/sessions", { teamId });

  async function send(method, path, body) {
    const response = await fetch(origin + path, { method, headers, body });
    const bytes = Buffer.from(await response.arrayBuffer());
    assert.equal(response.status, 200, `${method} ${path}: ${bytes.subarray(0, 300)}`);
    return bytes;
  }

  async function complete(started) {
    const run = await started;
    let last;
    await readEvents(await call(`/api/runs/${run.id}/events`), (data) => {
      last = data;
    });
    assert.equal(JSON.parse(last).status, "completed", last);
    return run;
  }

  const turn = (task) => complete(api(`/sessions/${id}/runs`, { task }));
  const fork = (run, eventId = 1) => complete(api(`/runs/${run.id}/fork`, { eventId }));

  async function exerciseAndDelete() {
    const run = await turn("Go on.");
    const forked = await fork(run);
    const path = `/api/sessions/${id}`;
    for (const part of ["", "/history?limit=1000&files=stored", "/state", "/export", "/export?format=markdown"])
      await send("GET", path + part);
    for (const page of [`/sessions/${id}`, `/compare?a=${run.id}&b=${forked.id}`]) await send("GET", page);
    assert((await api("/sessions?q=word")).items.length > 0);
    await send("POST", `${path}/reset`);
    await send("DELETE", path);
    await send("DELETE", `/api/sessions/${(await api(`/runs/${forked.id}`)).sessionId}`);
    return "run, forked, read, exported, compared, searched, reset and deleted";
  }

  return { id, send, turn, fork, exerciseAndDelete };
}

/** `count` runs, each of which has the task that `taskOf` makes. */
async function withRuns(studio, count, taskOf) {
  const { turn, exerciseAndDelete } = await openSession(studio);
  return async () => {
    for (let made = 0; made < count; made++) await turn(taskOf());
    return exerciseAndDelete();
  };
}

export const LARGE_SESSIONS = {
  /** A loaded state of 10,000 messages. */
  async "large-state"(studio, scale) {
    const { id, send, exerciseAndDelete } = await openSession(studio);
    const state = await studio.api(`/sessions/${id}/state`);
    const message = () => ({ type: "UserMessage", source: "user", content: words(240) });
    state.agent_states.writer.agent_state.llm_context.messages = times(10_000 * scale, message);
    const body = Buffer.from(JSON.stringify(state));
    return async () => {
      await send("PUT", `/api/sessions/${id}/state`, body);
      return exerciseAndDelete();
    };
  },

  /** 600 messages of 1,000 characters, in three runs. */
  "long-history": (studio, scale) => withRuns(studio, 3, () => times(200 * scale, () => textMessage(1000))),

  /** 10 messages of 200,000 characters. */
  "long-messages": (studio, scale) => withRuns(studio, scale, () => times(10, () => textMessage(200_000))),

  /** 4.2 MB of photos. */
  photos(studio, scale) {
    const photo = () => ({ data: Buffer.concat([PNG, randomBytes(2_100_000)]).toString("base64") });
    const content = () => ["A word on these?", photo(), photo()];
    return withRuns(studio, scale, () => [{ type: "MultiModalMessage", source: "user", content: content() }]);
  },

  /** Three forks at once of a run with 1,000 messages. */
  async "many-forks"(studio, scale) {
    const { turn, fork } = await openSession(studio);
    const run = await turn(times(1000, () => textMessage(200)));
    return async () => `${(await Promise.all(times(3 * scale, () => fork(run, 1000)))).length} forks`;
  },
};
