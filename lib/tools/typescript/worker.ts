// The entry point of a TypeScript tool's thread.
import { parentPort, workerData } from "node:worker_threads";
import { Interpreter } from "./interpreter";
import type { FromThread, ThreadSetup, ToThread } from "./protocol";

const send = (message: FromThread): void => parentPort?.postMessage(message);

const interpreter = await Interpreter.start({
  ...(workerData as ThreadSetup),
  onFetch: (id, request) => send({ type: "fetch", id, request }),
  onDone: (outcome) => send({ type: "done", outcome }),
});

parentPort?.on("message", (message: ToThread) => {
  if (message.type === "answer") return interpreter.wake(message.id, message.answer);
  send({ type: "started" });
  interpreter.call(message.values);
});
