import { expect, onTestFinished } from "vitest";
import { hasEnded } from "@/lib/protocol/run-events";
import { answerTo } from "./every-team";
import { startModelServer } from "./model-server";
import { forkRun } from "./start-run";

export async function serve(...handlers) {
  const server = await startModelServer(...handlers);
  onTestFinished(server.close);
  return server;
}

/** Answers whatever the run asks until it ends, and returns all that there is to know of it. */
export async function playOut({ studio }, id) {
  const answered = new Set();
  async function status() {
    const run = await studio.runs.get(id);
    for (const request of run.pending.filter(({ requestId }) => !answered.has(requestId))) {
      answered.add(request.requestId);
      await studio.runs.answer(id, answerTo(request));
    }
    return run.status;
  }
  await expect.poll(status, { interval: 5, timeout: 30_000 }).toSatisfy(hasEnded);
  const run = await studio.runs.get(id);
  return { ...run, ...(await studio.runs.report(run)), events: await studio.runs.events(run) };
}

/** Forks and plays the fork out. `component` is trusted. */
export async function forkOf(session, runId, { eventId, content = undefined, component = undefined }) {
  return playOut(session, await forkRun(session.studio, runId, { eventId, content, component, trust: true }));
}

/** The id of the first message whose content starts with `text`. */
export function eventIdOf(run, text) {
  return run.events.find(({ event }) => event.source && String(event.content).startsWith(text)).seq;
}

export const contents = (request) => request.messages.map(({ content }) => content);
