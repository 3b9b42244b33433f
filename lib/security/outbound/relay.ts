// An HTTP proxy on loopback, which stands between another program and the user's proxy. The program never learns that
// proxy's password, and each of its requests goes the way that `route` says.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, request as send } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import { explainConnection, isFromProxy, proxyRefusal } from "./failures";
import type { Route } from "./guard";
import { hostAndPortOf } from "./hosts";
import { connectBy, connectToProxy, joinSockets } from "./tunnel";

/** These belong to one connection, and go no further. */
const OF_CONNECTION = /^(connection|keep-alive|proxy-.*|upgrade|te)$/i;
/** What a browser accepts. Node's own limit is less than some sites' cookies. */
const MAX_HEADER_BYTES = 256 * 1024;

export interface LocalProxy {
  /** As a program's proxy setting. */
  address: string;
  close(): void;
}

/** A browser shows no proxy's reasons, so this is told why a `host:port` was refused or could not be reached. */
export type FailureListener = (target: string, reason: string) => void;

interface RelayOptions {
  route(url: URL): Promise<Route | undefined>;
  /** With it, a request that fails is dropped. Without, its answer is 502 and the reason. */
  onFailure?: FailureListener;
  /** The `user:password` that a program must give. */
  login?: string;
}

function passedOn(rawHeaders: string[], leftOut: RegExp): string[] {
  return rawHeaders.filter((_, index) => {
    const name = rawHeaders[index - (index % 2)] ?? "";
    return !OF_CONNECTION.test(name) && !leftOut.test(name);
  });
}

async function forward(url: URL, route: Route | undefined, request: IncomingMessage, response: ServerResponse) {
  const proxy = route && "proxy" in route ? route.proxy : undefined;
  const target = hostAndPortOf(url);
  const socket = await (proxy ? connectToProxy(proxy, target) : connectBy(route, url));
  if (request.socket.destroyed) return void socket.destroy();
  response.on("close", () => socket.destroy());
  const own = { host: url.host, connection: "close", ...proxy?.headers };
  const onward = send({
    method: request.method,
    path: `${proxy ? url.origin : ""}${url.pathname}${url.search}`,
    headers: [...Object.entries(own).flat(), ...passedOn(request.rawHeaders, /^host$/i)],
    createConnection: () => socket,
    maxHeaderSize: MAX_HEADER_BYTES,
  });
  // An error after the answer has begun also ends the answer's stream.
  request.pipe(onward.on("error", () => {}));
  const [answer] = (await once(onward, "response")) as [IncomingMessage];
  const { statusCode = 0, headers, rawHeaders } = answer;
  if (proxy && isFromProxy(statusCode, headers)) throw proxyRefusal(proxy, target, statusCode);
  // The length goes last: after it, Node refuses a download's file name that is not ASCII.
  const length = headers["content-length"] ? ["content-length", headers["content-length"]] : [];
  response.writeHead(statusCode, [...passedOn(rawHeaders, /^(content-length|transfer-encoding)$/i), ...length]);
  // This sends the headers at once. Unlike flushHeaders, it keeps their bytes.
  response.write("", "latin1");
  await pipeline(answer, response).catch(() => {});
}

/** It does not keep this process alive. */
export async function startRelay({ route, onFailure, login }: RelayOptions): Promise<LocalProxy> {
  const authorization = login && `Basic ${Buffer.from(login).toString("base64")}`;

  async function serve(request: IncomingMessage, address: string, pass: (url: URL) => Promise<void>): Promise<void> {
    const client = request.socket;
    const refuse = (status: string, header = ""): void =>
      void client.end(`HTTP/1.1 ${status}\r\n${header}Connection: close\r\nContent-Length: 0\r\n\r\n`).resume();
    if (authorization && request.headers["proxy-authorization"] !== authorization) {
      return refuse("407 Proxy Authentication Required", 'Proxy-Authenticate: Basic realm="Teamwright"\r\n');
    }
    if (!URL.canParse(address)) return refuse("400 Bad Request");
    const url = new URL(address);
    await pass(url).catch((error: unknown) => {
      if (client.destroyed) return;
      const target = hostAndPortOf(url);
      const reason = explainConnection(target, error);
      onFailure?.(target, reason);
      if (onFailure && request.method !== "CONNECT") client.destroy();
      else refuse(`502 ${reason.replace(/[^ -~]/g, "?")}`);
    });
  }

  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, requestTimeout: 0 }, (request, response) => {
    const address = request.url?.startsWith("http://") ? request.url : "";
    void serve(request, address, async (url) => forward(url, await route(url), request, response));
  });
  server.on("connect", (request: IncomingMessage, client: Duplex, early: Buffer) => {
    client.on("error", () => client.destroy());
    void serve(request, `https://${request.url}`, async (url) => {
      const upstream = await connectBy(await route(url), url);
      client.write("HTTP/1.1 200 Connection established\r\n\r\n");
      upstream.write(early);
      joinSockets(client, upstream);
    });
  });
  const clients = new Set<Duplex>();
  server.on("connection", (client) => clients.add(client.on("close", () => clients.delete(client))));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    address: `http://${login ? `${login}@` : ""}127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
