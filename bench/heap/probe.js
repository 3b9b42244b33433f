// Loaded into a studio with `--import`. Whoever connects to PROBE_SOCKET is told what is alive after a full collection.
import { EventEmitter, getEventListeners } from "node:events";
import { Session } from "node:inspector/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeHeapSnapshot } from "node:v8";
import { isMainThread } from "node:worker_threads";

/** Only the inspector can list a class's live objects. It finds them through a global. */
async function instancesOf(session, prototype) {
  const probe = { prototype };
  globalThis.probe = probe;
  const objectGroup = "probe";
  const { result } = await session.post("Runtime.evaluate", { expression: "probe.prototype", objectGroup });
  const { objects } = await session.post("Runtime.queryObjects", { prototypeObjectId: result.objectId, objectGroup });
  const functionDeclaration = "function () { probe.found = this; }";
  await session.post("Runtime.callFunctionOn", { objectId: objects.objectId, functionDeclaration });
  await session.post("Runtime.releaseObjectGroup", { objectGroup });
  delete globalThis.probe;
  // The prototypes of subclasses are found too.
  return probe.found.filter((object) => !Object.hasOwn(object, "constructor"));
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

async function countLive(session) {
  const timer = setTimeout(() => {});
  clearTimeout(timer);
  const timers = await instancesOf(session, Object.getPrototypeOf(timer));
  const emitters = await instancesOf(session, EventEmitter.prototype);
  const signals = await instancesOf(session, AbortSignal.prototype);
  return {
    timers: timers.filter(({ _destroyed }) => !_destroyed).length,
    listeners:
      sum(emitters.flatMap((emitter) => emitter.eventNames().map((name) => emitter.listenerCount(name)))) +
      sum(signals.map((signal) => getEventListeners(signal, "abort").length)),
  };
}

async function takeCensus() {
  const session = new Session();
  session.connect();
  // A request's signal is let go by a finaliser, which runs only after a collection.
  for (let round = 0; round < 3; round++) await session.post("HeapProfiler.collectGarbage").then(() => sleep(100));
  const counts = await countLive(session);
  await session.post("HeapProfiler.collectGarbage");
  session.disconnect();
  const { heapUsed } = process.memoryUsage();
  if (process.env.HEAP_SNAPSHOTS) writeHeapSnapshot(join(process.env.HEAP_SNAPSHOTS, `${Date.now()}.heapsnapshot`));
  return { ...counts, heapUsed };
}

if (isMainThread) {
  const answer = async (socket) => socket.end(JSON.stringify(await takeCensus()));
  createServer(answer).listen(process.env.PROBE_SOCKET).unref();
}
