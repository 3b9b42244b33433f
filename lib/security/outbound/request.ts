// One request with undici's own API, which takes a fraction of the CPU of `fetch`. It goes the way of `outboundFetch`.
import { pipeline, type Readable, type Transform } from "node:stream";
import { constants, createBrotliDecompress, createUnzip } from "node:zlib";
import type { Dispatcher } from "undici";
import { outboundDispatcher } from "./fetch";

export interface OutboundRequest {
  method: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body: string | undefined;
}

export interface OutboundAnswer {
  status: number;
  headers: Dispatcher.ResponseData["headers"];
  /** Decompressed. */
  body: Readable;
}

/** Each name once. The values of a repeated header are joined with commas. */
export function headerEntries(headers: OutboundAnswer["headers"]): [name: string, value: string][] {
  return Object.entries(headers).map(([name, value]) => [name, String(value)]);
}

/** The Fetch standard's bad ports below 1024, where a service such as mail could take a request for its own commands. */
const REFUSED_PORTS = new Set([
  1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95, 101, 102, 103, 104, 109, 110,
  111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179, 389, 427, 465, 512, 513, 514, 515, 526, 530, 531, 532,
  540, 548, 554, 556, 563, 587, 601, 636, 989, 990, 993, 995,
]);

const MAX_CODINGS = 5;
// Like browsers, these accept a body whose compression lacks its last bytes.
const unzip = () => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
const DECODERS = new Map<string, () => Transform>([
  ["br", () => createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH })],
  ["deflate", unzip],
  ["gzip", unzip],
  ["x-gzip", unzip],
]);

/** Whoever reads a body gets its error. */
const ignore = (): void => {};

function decompressed({ headers, body }: Dispatcher.ResponseData): Readable {
  const codings = String(headers["content-encoding"]).toLowerCase().split(",", MAX_CODINGS);
  return codings.reduceRight<Readable>(
    (encoded, coding) => {
      const decoder = DECODERS.get(coding.trim());
      return decoder ? pipeline(encoded, decoder(), ignore) : encoded;
    },
    body.on("error", ignore),
  );
}

/** It follows no redirect. The signal also ends the body. */
export async function outboundRequest(
  url: URL,
  request: OutboundRequest,
  signal: AbortSignal,
): Promise<OutboundAnswer> {
  if (REFUSED_PORTS.has(Number(url.port))) throw new Error("bad port");
  const { method, body } = request;
  const dispatcher = await outboundDispatcher();
  signal.throwIfAborted();
  const answer = await new Promise<Dispatcher.ResponseData>((resolve, reject) => {
    // undici heeds the signal only once it has a connection.
    const giveUp = () => reject(signal.reason);
    signal.addEventListener("abort", giveUp);
    const headers = { accept: "*/*", "accept-encoding": "br, gzip", ...request.headers, host: url.host };
    dispatcher
      .request({ origin: url.origin, path: url.pathname + url.search, method, headers, body, signal })
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", giveUp));
  });
  return { status: answer.statusCode, headers: answer.headers, body: decompressed(answer) };
}
