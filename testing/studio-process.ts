import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { newDatabaseUri } from "./databases";

/** The checkout's command, unless `STUDIO_COMMAND` names an installed one. */
export const COMMAND = process.env.STUDIO_COMMAND ?? fileURLToPath(new URL("../bin/teamwright.js", import.meta.url));

async function end(child, signal) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  child.kill("SIGCONT");
  await once(child, "exit");
}

/** `teamwright worker` in a process of its own. */
export async function startWorker({ databaseUri, appdir, env = {}, flags = [] }) {
  const words = [COMMAND, "worker", "--database-uri", databaseUri, "--appdir", appdir, ...flags];
  const child = spawn(process.execPath, words, { env: { ...process.env, ...env }, cwd: appdir });
  const worker = { child, output: "", stop: (signal = "SIGTERM") => end(child, signal) };
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => {
        worker.output += chunk;
        if (worker.output.includes("The worker is ready")) resolve(worker);
      });
    child.on("exit", () => reject(new Error(`The worker ended: ${worker.output}`)));
  });
  return worker;
}

/**
 * The built studio, or `serve` with those arguments, in a process of its own, on a free port and an empty data folder.
 * When the tests are on PostgreSQL, a worker starts and stops with it. Given `databaseUri`, it is a web process alone.
 */
export class StudioProcess {
  appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
  output = "";
  /** These two apply from the next start. */
  env = {};
  flags = [];
  databaseUri: string | undefined;
  child;
  worker;
  link: string;
  origin: string;
  token: string;

  constructor(private readonly options: { env?: object; serve?: string[]; databaseUri?: string } = {}) {}

  /** Starting again keeps the port and the data. */
  async start() {
    const { env, serve } = this.options;
    const port = this.origin ? new URL(this.origin).port : "0";
    const { appdir } = this;
    this.databaseUri ??= this.options.databaseUri ?? (serve ? undefined : await newDatabaseUri());
    const { databaseUri } = this;
    if (databaseUri && !this.options.databaseUri)
      this.worker = await startWorker({ databaseUri, appdir, env: { ...env, ...this.env } });
    const words = [
      COMMAND,
      ...(serve ? ["serve", ...serve] : ["ui", "--no-open"]),
      "--appdir",
      this.appdir,
      "--port",
      port,
      ...(databaseUri ? ["--database-uri", databaseUri] : []),
    ];
    this.child = spawn(process.execPath, [...words, ...this.flags], {
      env: { ...process.env, ...env, ...this.env },
      cwd: this.appdir,
    });
    this.link = await new Promise((resolve, reject) => {
      const read = (chunk) => {
        this.output += chunk;
        const [link] = /http\S+token=\S+/.exec(chunk) ?? [];
        const [, origin, token = ""] = /^Serving .*?” at (\S+)(?:.*Bearer (\S+)”)?/s.exec(chunk) ?? [];
        if (link || origin) resolve(link ?? `${origin}/?token=${token}`);
      };
      this.child.stdout.on("data", read);
      this.child.stderr.on("data", read);
      this.child.on("exit", () => reject(new Error(`The studio ended: ${this.output}`)));
    });
    const url = new URL(this.link);
    this.origin = url.origin;
    this.token = url.searchParams.get("token");
    return this;
  }

  async stop(signal = "SIGTERM") {
    await Promise.all([end(this.child, signal), this.worker?.stop(signal)]);
  }

  async restart(signal = "SIGTERM") {
    await this.stop(signal);
    await this.start();
  }

  async remove() {
    await this.stop();
    rmSync(this.appdir, { recursive: true, force: true });
  }

  fetch(path, init = {}) {
    return fetch(this.origin + path, { ...init, headers: { authorization: `Bearer ${this.token}`, ...init.headers } });
  }

  /** The JSON of a call that must succeed. */
  async api(method, path, body?) {
    const response = await this.fetch(`/api${path}`, { method, body: body && JSON.stringify(body) });
    const answer = await response.json();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${JSON.stringify(answer)}`);
    return answer;
  }

  /** A new session of a new, trusted team. */
  async session(component) {
    const team = await this.api("POST", "/teams", { component, trust: true });
    return (await this.api("POST", "/sessions", { teamId: team.id })).id;
  }

  async run(sessionId, task?) {
    return (await this.api("POST", `/sessions/${sessionId}/runs`, { task })).id;
  }

  /** A run's events as they come, each with its SSE id under `sseId`. */
  async *events(runId, headers = {}) {
    const response = await this.fetch(`/api/runs/${runId}/events`, { headers });
    let rest = "";
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const frames = (rest + text).split("\n\n");
      rest = frames.pop();
      for (const frame of frames) {
        const [, sseId, data] = /^(?:id: (\d+)\n)?data: (.*)$/s.exec(frame) ?? [];
        if (data) yield { ...JSON.parse(data), sseId };
      }
    }
  }

  /** Every event, once the run has ended. */
  async allEvents(runId, headers = {}) {
    const events = [];
    for await (const event of this.events(runId, headers)) events.push(event);
    return events;
  }

  async finished(runId) {
    await this.allEvents(runId);
    return this.api("GET", `/runs/${runId}`);
  }
}
