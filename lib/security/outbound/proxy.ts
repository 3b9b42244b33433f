// A SOCKS5 proxy on loopback that puts a whole program, such as a browser, behind the outbound guard. The program sends
// names, not addresses, and each connection goes to an address that the guard has just admitted.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, isIPv6, type Socket } from "node:net";
import { isTeamwrightError, messageOf, systemCodeOf } from "@/lib/config/errors";
import { lookupOnly } from "./addresses";
import type { OutboundGuard } from "./guard";
import { hostAndPortOf, portOf } from "./hosts";

const VERSION = 5;
const NO_AUTHENTICATION = 0;
const CONNECT_BY_NAME = Buffer.from([VERSION, 1, 0, 3]);
const OUTCOMES = { connected: 0, refused: 2 };

export interface GuardedProxy {
  port: number;
  close(): void;
}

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

async function connectTo(url: URL, guard: OutboundGuard, signal: AbortSignal): Promise<Socket> {
  const lookup = lookupOnly(await guard.admit(url));
  signal.throwIfAborted();
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const upstream = connect({ host, port: portOf(url), lookup, autoSelectFamily: true, noDelay: true, signal });
  await once(upstream, "connect");
  return upstream;
}

/** The protocol carries no reasons, so `onFailure` is told why a `host:port` was refused or could not be reached. */
export async function startGuardedProxy(
  guard: OutboundGuard,
  onFailure: (target: string, reason: string) => void,
): Promise<GuardedProxy> {
  async function serve(client: Socket, signal: AbortSignal): Promise<void> {
    const url = await readDestination(client, signal);
    const upstream = await connectTo(url, guard, signal).catch((error: unknown) => {
      const target = hostAndPortOf(url);
      const failed = `The connection to ${target} failed (${systemCodeOf(error) ?? messageOf(error)}); check the address, or try again later.`;
      if (!signal.aborted) onFailure(target, isTeamwrightError(error) ? error.message : failed);
    });
    if (!upstream) return void client.end(reply("refused")).resume();
    client.write(reply("connected"));
    upstream.on("error", () => client.destroy());
    client.pipe(upstream).pipe(client);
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
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
