import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A way to a loopback port that can fall silent, as a server that has vanished does: nothing is refused or closed. */
export async function layCable(port: number) {
  const sockets = [];
  let isCut = false;
  const keep = (socket) => {
    sockets.push(socket.on("error", () => {}));
    return socket;
  };
  const server = createServer((near) => {
    keep(near);
    if (!isCut) near.pipe(keep(connect(port, "127.0.0.1"))).pipe(near);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return {
    port: server.address().port,
    cut() {
      isCut = true;
      for (const socket of sockets) socket.unpipe();
    },
    /** New connections get through. Those from before stay silent, as after a failover. */
    mend() {
      isCut = false;
    },
  };
}
