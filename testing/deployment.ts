// Web processes and workers that share a PostgreSQL database and nothing else.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { newDatabaseUri, queryStored } from "./databases";
import { StudioProcess, startWorker } from "./studio-process";

const env = { TEAMWRIGHT_TOKEN: "the-deployment's-token", TEAMWRIGHT_SECRET_KEY: "a key that every process is given." };

/** They all start at once, on an empty database, and are ended with the test. */
export async function deploy({ webs = 1, workers = 1 }) {
  const databaseUri = await newDatabaseUri();
  async function addWeb() {
    const web = new StudioProcess({ databaseUri, env });
    onTestFinished(() => web.remove());
    return web.start();
  }
  async function addWorker() {
    const appdir = mkdtempSync(join(tmpdir(), "teamwright-"));
    const worker = await startWorker({ databaseUri, appdir, env });
    onTestFinished(async () => {
      await worker.stop("SIGKILL");
      rmSync(appdir, { recursive: true, force: true });
    });
    return worker;
  }
  const started = await Promise.all([
    Promise.all(Array.from({ length: webs }, addWeb)),
    Promise.all(Array.from({ length: workers }, addWorker)),
  ]);
  return { webs: started[0], workers: started[1], addWorker, query: (text) => queryStored({ databaseUri }, text) };
}

/** Every stored event that a client gets, if it connects again, as EventSource does, whenever its stream breaks. */
export async function followThroughRestarts(web, runId) {
  const events = [];
  for (let tries = 0; events.at(-1)?.type !== "RunFinished"; tries++) {
    try {
      for await (const event of web.events(runId, { "last-event-id": events.at(-1)?.sseId ?? "" }))
        if (event.sseId) events.push(event);
    } catch (error) {
      if (tries > 120) throw error;
      await pause(500);
    }
  }
  return events;
}
