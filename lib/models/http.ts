// Model calls use Node's own HTTP client, because `fetch` and its web streams cost more than all the rest of a turn.
import http, { type ClientRequest, type IncomingMessage } from "node:http";
import https from "node:https";
import { pipeline, type Readable } from "node:stream";
import { urlToHttpOptions } from "node:url";
import { createBrotliDecompress, createUnzip } from "node:zlib";
import { onceEach } from "./once-each";

export type HeaderFields = Record<string, string>;

const CONNECT_MS = 10_000;
/** `timeout` closes an idle connection before servers do, at 5 s, so that none is closed under a new request. */
const POOL = { keepAlive: true, keepAliveMsecs: 60_000, timeout: 4000 };
const agents = { plain: new http.Agent(POOL), secure: new https.Agent(POOL) };

const DECODERS = new Map([
  ["gzip", createUnzip],
  ["deflate", createUnzip],
  ["br", createBrotliDecompress],
]);

/** The headers of a JSON request. A later layer replaces an earlier one's field, whatever its case, or unsets it. */
export function jsonHeaders(...layers: Record<string, string | undefined>[]): HeaderFields {
  const all = [{ accept: "application/json", "user-agent": "Teamwright" }, ...layers];
  const fields = new Map(all.flatMap(Object.entries).map(([name, value]) => [name.toLowerCase(), value?.trim()]));
  fields.set("content-type", "application/json");
  return Object.fromEntries([...fields].filter(([, value]) => value !== undefined));
}

function limitConnecting(request: ClientRequest, connected: "connect" | "secureConnect"): void {
  const giveUp = (): unknown => request.destroy(Object.assign(new Error("No connection."), { code: "ETIMEDOUT" }));
  const timer = setTimeout(giveUp, CONNECT_MS);
  const clear = (): void => clearTimeout(timer);
  request
    .once("close", clear)
    .once("socket", (socket) => (socket.connecting ? socket.once(connected, clear) : clear()));
}

/** Given a URL, Node makes a slow object of all its parts, and copies that three times. */
const placeOf = onceEach(urlToHttpOptions);

export function post(url: URL, headers: HeaderFields, body: string): ClientRequest {
  const { hostname, port, path, auth } = placeOf(url);
  const isSecure = url.protocol === "https:";
  const agent = isSecure ? agents.secure : agents.plain;
  const request = (isSecure ? https : http).request({ hostname, port, path, auth, method: "POST", headers, agent });
  if (!request.reusedSocket) limitConnecting(request, isSecure ? "secureConnect" : "connect");
  return request.end(body);
}

/** The body as text. No compression is asked for, but some gateways compress all the same. */
export function textOf(response: IncomingMessage): Readable {
  const decoder = DECODERS.get(response.headers["content-encoding"] ?? "")?.();
  // A failure destroys the decoder, whose reader hears of it.
  return (decoder ? pipeline(response, decoder, () => {}) : response).setEncoding("utf8");
}

export function webHeadersOf({ headers }: IncomingMessage): Headers {
  return new Headers(Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]));
}
