// Connections to the user's proxy, through it, and past it.

import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect, isIP, type Socket } from "node:net";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import pTimeout from "p-timeout";
import { lookupOnly } from "./addresses";
import { proxyRefusal, proxyUnreachable } from "./failures";
import type { Route } from "./guard";
import { hostAndPortOf, portOf } from "./hosts";
import type { ProxyServer } from "./proxy-settings";

export const CONNECT_TIMEOUT_MS = 10_000;

/** Waits for `step`, and destroys the socket if it fails or takes too long. */
async function withConnectTimeout<Result>(socket: Socket, step: Promise<Result>): Promise<Result> {
  const message = `nothing in ${CONNECT_TIMEOUT_MS / 1000} seconds`;
  try {
    return await pTimeout(step, { milliseconds: CONNECT_TIMEOUT_MS, message });
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

/** `target` is the `host:port` that a failure names. */
export async function connectToProxy(proxy: ProxyServer, target: string): Promise<Socket> {
  const host = proxy.url.hostname.replace(/^\[|\]$/g, "");
  const address = { host, port: portOf(proxy.url) };
  const isSecure = proxy.url.protocol === "https:";
  const socket = isSecure ? tls.connect({ ...address, servername: isIP(host) ? undefined : host }) : connect(address);
  await withConnectTimeout(socket, once(socket, isSecure ? "secureConnect" : "connect")).catch((error: unknown) => {
    throw proxyUnreachable(proxy, target, error);
  });
  return socket.setNoDelay().setKeepAlive(true, 60_000);
}

/** A connection to `target`, a `host:port` that the proxy looks up. */
export async function openTunnel(proxy: ProxyServer, target: string): Promise<Socket> {
  const socket = await connectToProxy(proxy, target);
  const headers = { host: target, connection: "keep-alive", ...proxy.headers };
  const connectRequest = request({ method: "CONNECT", path: target, headers, createConnection: () => socket }).end();
  const answered = once(connectRequest, "connect") as Promise<[IncomingMessage, Socket, Buffer]>;
  const [{ statusCode = 0 }, , early] = await withConnectTimeout(socket, answered).catch((error: unknown) => {
    throw proxyUnreachable(proxy, target, error);
  });
  if (statusCode < 200 || statusCode > 299) {
    socket.destroy();
    throw proxyRefusal(proxy, target, statusCode);
  }
  socket.unshift(early);
  return socket;
}

/** A connection to the host and port of `url`. Without a route it goes directly, to wherever the name leads. */
export async function connectBy(route: Route | undefined, url: URL): Promise<Socket> {
  if (route && "proxy" in route) return openTunnel(route.proxy, hostAndPortOf(url));
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const lookup = route && lookupOnly(route.addresses);
  const socket = connect({ host, port: portOf(url), lookup, autoSelectFamily: true, noDelay: true });
  await withConnectTimeout(socket, once(socket, "connect"));
  return socket;
}

/** Passes bytes both ways until either side has gone. */
export function joinSockets(client: Duplex, upstream: Socket): void {
  upstream.on("error", () => client.destroy());
  if (client.destroyed) upstream.destroy();
  client.on("close", () => upstream.destroy());
  client.pipe(upstream).pipe(client);
}
