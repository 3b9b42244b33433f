// Runs of every sort and with every ending, through a studio's routes. Each is checked for how it ended.
import { setTimeout as sleep } from "node:timers/promises";
import { Pool } from "undici";
import { readEvents } from "../peer/sse.js";
import { REPLY, startModel } from "./model.js";
import { teamsFor } from "./teams.js";

const CHUNK = "ModelClientStreamingChunkEvent";

/** `at` is the type of event at which the client does `action`. */
const SORTS = [
  { team: "plain" },
  { team: "plain", isSessionReused: true },
  { team: "streaming" },
  { team: "streaming", at: "ModelCallStarted", action: "leave" },
  { team: "plain", task: "hang", at: "ModelCallStarted", action: "stop", status: "stopped" },
  { team: "streaming", task: "hang", at: CHUNK, action: "stop", status: "stopped" },
  { team: "asking", at: "InputRequested", action: "input" },
  { team: "asking", at: "InputRequested", action: "stop", status: "stopped" },
  { team: "plain", task: "fail", status: "failed" },
];
/** These take turns as the last of a round. */
const TOOL_SORTS = [
  { team: "python", reply: "worked" },
  { team: "mcp", reply: "worked" },
  { team: "python", task: "hang", at: "ToolCallStarted", action: "stop", status: "stopped" },
];
export const RUNS_A_ROUND = SORTS.length + 1;

export class Workload {
  /** The sessions whose tools were left running, the oldest first. */
  toolSessions = [];
  #teamIds = {};
  #rounds = 0;
  #reusedSession;
  #model;
  #studio;
  #pool;

  static async open({ origin, token }) {
    const workload = new Workload();
    workload.#studio = { origin, token };
    workload.#model = await startModel();
    for (const [name, component] of Object.entries(teamsFor(`http://127.0.0.1:${workload.#model.address().port}/v1`)))
      workload.#teamIds[name] = (await workload.#api("POST", "/teams", { component, trust: true })).id;
    workload.#reusedSession = await workload.#newSession("plain");
    return workload;
  }

  async play(rounds) {
    for (const end = this.#rounds + rounds; this.#rounds < end; this.#rounds++)
      await Promise.all([...SORTS, TOOL_SORTS[this.#rounds % TOOL_SORTS.length]].map((sort) => this.#run(sort)));
  }

  async deleteSessions(ids) {
    for (const id of ids) await this.#api("DELETE", `/sessions/${id}`);
  }

  /** Closes the connections that are kept alive, which have listeners and timers of their own. */
  async hangUp() {
    this.#model.closeIdleConnections();
    await this.#pool?.close();
    this.#pool = undefined;
  }

  async close() {
    this.#model.close();
    this.#model.closeAllConnections();
    await this.#pool?.destroy();
  }

  async #run({ team, isSessionReused, task = "Go.", status = "completed", reply = REPLY, ...interference }) {
    const sessionId = isSessionReused ? this.#reusedSession : await this.#newSession(team);
    const { id } = await this.#api("POST", `/sessions/${sessionId}/runs`, { task });
    await this.#watch(id, interference);
    let run = await this.#api("GET", `/runs/${id}`);
    while (["queued", "running"].includes(run.status))
      run = await sleep(20).then(() => this.#api("GET", `/runs/${id}`));
    if (run.status !== status || (status === "completed" && !run.result.messages.at(-1).content.includes(reply)))
      throw new Error(`A run of the ${team} team should be ${status}: ${JSON.stringify(run)}`);
    if (reply === "worked") this.toolSessions.push(sessionId);
  }

  async #watch(id, { at, action }) {
    const events = await this.#call("GET", `/runs/${id}/events`);
    const act = () =>
      action === "leave"
        ? events.destroy()
        : this.#api("POST", `/runs/${id}/${action}`, action === "input" ? { content: "Go." } : {});
    let acted;
    await readEvents(events, (data) => {
      if (JSON.parse(data).type === at) acted ??= act();
    }).catch((error) => acted === events || Promise.reject(error));
    await acted;
  }

  async #newSession(team) {
    return (await this.#api("POST", "/sessions", { teamId: this.#teamIds[team] })).id;
  }

  async #api(method, path, body) {
    return JSON.parse((await (await this.#call(method, path, body)).text()) || "{}");
  }

  async #call(method, path, body) {
    this.#pool ??= new Pool(this.#studio.origin);
    const headers = { authorization: `Bearer ${this.#studio.token}` };
    const response = await this.#pool.request({ method, path: `/api${path}`, headers, body: JSON.stringify(body) });
    if (response.statusCode >= 300) throw new Error(`${path}: ${response.statusCode} ${await response.body.text()}`);
    return response.body;
  }
}
