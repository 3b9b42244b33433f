// A proxy on loopback that puts a whole program, such as a browser, behind the outbound guard. The program sends
// names, not addresses, and each connection goes the way that the guard has just admitted.
import { once } from "node:events";
import { type AddressInfo, createServer, isIPv6, type Socket } from "node:net";
import { explainConnection } from "./failures";
import type { OutboundGuard } from "./guard";
import { hostAndPortOf } from "./hosts";
import { hasProxy } from "./proxy-settings";
import { type FailureListener, type LocalProxy, startRelay } from "./relay";
import { connectBy, joinSockets } from "./tunnel";

const VERSION = 5;
const NO_AUTHENTICATION = 0;
const CONNECT_BY_NAME = Buffer.from([VERSION, 1, 0, 3]);
const OUTCOMES = { connected: 0, refused: 2 };

function reply(outcome: keyof typeof OUTCOMES): Buffer {
  return Buffer.from([VERSION, OUTCOMES[outcome], 0, 1, 0, 0, 0, 0, 0, 0]);
}

async function readBytes(client: Socket, count: number, signal: AbortSignal): Promise<Buffer> {
  for (;;) {
    const bytes: Buffer | null = client.read(count);
    if (bytes) return bytes;
    await once(client, "readable", { signal });
  }
}

/** Where the client wants to go. The scheme is only there to make it a URL. */
async function readDestination(client: Socket, signal: AbortSignal): Promise<URL> {
  const read = (count: number): Promise<Buffer> => readBytes(client, count, signal);
  const greeting = await read(2);
  if (greeting[0] !== VERSION) throw new Error("not SOCKS5");
  await read(greeting.readUInt8(1));
  client.write(Buffer.from([VERSION, NO_AUTHENTICATION]));
  if (!(await read(4)).equals(CONNECT_BY_NAME)) throw new Error("not a connection by name");
  const host = String(await read((await read(1)).readUInt8()));
  return new URL(`http://${isIPv6(host) ? `[${host}]` : host}:${(await read(2)).readUInt16BE()}`);
}

async function startSocksProxy(guard: OutboundGuard, onFailure: FailureListener): Promise<LocalProxy> {
  async function serve(client: Socket, signal: AbortSignal): Promise<void> {
    const url = await readDestination(client, signal);
    const target = hostAndPortOf(url);
    const upstream = await guard
      .admit(url)
      .then((route) => (signal.aborted ? undefined : connectBy(route, url)))
      .catch((error: unknown) => void (signal.aborted || onFailure(target, explainConnection(target, error))));
    if (!upstream) return void client.end(reply("refused")).resume();
    client.write(reply("connected"));
    joinSockets(client, upstream);
  }

  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const gone = new AbortController();
    clients.add(client);
    client.on("error", () => client.destroy());
    client.on("close", () => {
      clients.delete(client);
      gone.abort();
    });
    serve(client, gone.signal).catch(() => client.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    address: `socks5://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}

/** SOCKS leaves a connection's bytes as they are, but hides the scheme, on which the use of the user's proxy depends. */
export function startGuardedProxy(guard: OutboundGuard, onFailure: FailureListener): Promise<LocalProxy> {
  return hasProxy() ? startRelay({ route: (url) => guard.admit(url), onFailure }) : startSocksProxy(guard, onFailure);
}
