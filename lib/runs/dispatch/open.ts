import type { RunEventBus } from "../delivery/run-event-bus";
import type { ExecutionServices } from "../execution/services";
import type { Dispatcher } from "./dispatcher";
import { LocalDispatcher } from "./local";
import { Worker } from "./worker";

interface Dispatch extends ExecutionServices {
  bus: RunEventBus;
  /** The database's address, if it is PostgreSQL. */
  url: string | undefined;
  /** By default a process executes runs on SQLite, and leaves them to workers on PostgreSQL. */
  executesRuns: boolean | undefined;
  maxActiveRuns: number;
  /** Where this process serves, if it does. */
  port: number | undefined;
}

export async function openDispatcher(dispatch: Dispatch): Promise<Dispatcher> {
  const { url, executesRuns, maxActiveRuns, port, ...services } = dispatch;
  const { database, bus } = services;
  if (url === undefined) {
    const dispatcher = new LocalDispatcher({ database, worker: new Worker(services), maxActiveRuns });
    if (executesRuns ?? true) await dispatcher.start();
    return dispatcher;
  }
  const { dispatchToWorkers, joinWorkers } = await import("./shared");
  return executesRuns
    ? joinWorkers({ url, database, maxActiveRuns, createWorker: (relay) => new Worker({ ...services, bus: relay }) })
    : dispatchToWorkers({ url, database, bus, port });
}
