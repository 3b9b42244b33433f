import { fork } from "node:child_process";
import { once } from "node:events";

export async function startModel() {
  const child = fork(new URL("model-server.js", import.meta.url));
  const [port] = await once(child, "message");
  return {
    addressFor: ({ delay = 0, chunks = 0 }) => `http://127.0.0.1:${port}/${delay}/${chunks}/v1`,
    /** Each call since the last look, as its reply and the number of messages that it was sent. */
    async takeCalls() {
      child.send("calls");
      return (await once(child, "message"))[0];
    },
    stop: () => child.disconnect(),
  };
}
