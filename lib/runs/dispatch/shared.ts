// On PostgreSQL: web processes add jobs and workers take them. Stops and answers travel to the workers, and live
// events back, as notifications.
import type { Database } from "@/db/database";
import { Channel } from "@/db/postgres/channel";
import { webProcessName } from "@/db/postgres/web-processes";
import { countWorkers, WORKER_NAME } from "@/db/postgres/workers";
import type { RunKey } from "@/db/runs/runs";
import { repeat } from "../background";
import type { RunEventBus } from "../delivery/run-event-bus";
import type { Publisher } from "../execution/services";
import type { Dispatcher } from "./dispatcher";
import { Jobs } from "./jobs";
import { publishOver, type Relayed, receiveInto } from "./relay";
import type { Worker } from "./worker";

const EVENTS = "teamwright_events";
const COMMANDS = "teamwright_nudges";
/** A process can die between storing a run and adding its job, so workers look for such runs. */
const SWEEP_MS = 5000;

interface RunCommand {
  runId: string;
  news: "stop" | "answered";
}

interface Deployment {
  url: string;
  database: Database;
}

interface WebParts extends Deployment {
  bus: RunEventBus;
  port: number | undefined;
}

export async function dispatchToWorkers({ url, database, bus, port }: WebParts): Promise<Dispatcher> {
  const jobs = await Jobs.open(url, database);
  const application = port === undefined ? undefined : webProcessName(port);
  const channel = new Channel<RunCommand, Relayed>(url, { sendsOn: COMMANDS, listensOn: EVENTS, application });
  await channel.open(receiveInto(bus));
  const sendCommand = ({ runId, sessionId }: RunKey, news: RunCommand["news"]): void => {
    channel.send({ runId, news });
    jobs.offerSession(sessionId);
  };
  return {
    queued: (sessionId) => jobs.offerSession(sessionId),
    stopped: (run) => sendCommand(run, "stop"),
    answered: (run) => sendCommand(run, "answered"),
    countWorkers: () => countWorkers(database),
    async close() {
      await Promise.all([jobs.close(), channel.close()]);
    },
  };
}

interface WorkerParts extends Deployment {
  maxActiveRuns: number;
  createWorker(bus: Publisher): Worker;
}

export async function joinWorkers({ url, database, maxActiveRuns, createWorker }: WorkerParts): Promise<Dispatcher> {
  const jobs = await Jobs.open(url, database);
  const channel = new Channel<Relayed, RunCommand>(url, {
    sendsOn: EVENTS,
    listensOn: COMMANDS,
    application: WORKER_NAME,
  });
  const worker = createWorker(publishOver(channel));
  await channel.open({ onMessage: ({ runId, news }) => worker[news](runId) });
  worker.start((sessionId) => jobs.offerSession(sessionId));
  const consumer = await jobs.consume(maxActiveRuns, (run, offer) => worker.take(run, offer));
  await jobs.offerAll();
  const stopSweeping = repeat(SWEEP_MS, () => jobs.offerAll());
  return {
    queued: (sessionId) => jobs.offerSession(sessionId),
    stopped: ({ runId }) => worker.stop(runId),
    answered: ({ runId }) => worker.answered(runId),
    countWorkers: () => countWorkers(database),
    async close() {
      await Promise.all([stopSweeping(), consumer.close(), worker.close()]);
      await Promise.all([jobs.close(), channel.close()]);
    },
  };
}
