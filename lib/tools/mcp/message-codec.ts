import { ProtocolErrorCode } from "@modelcontextprotocol/client";
import { messageOf } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, parseJson, textOf } from "@/lib/base/json";
import { restoreLongIntegers } from "@/lib/base/json/exact";
import { assertJsonLimits, maxJsonValues } from "@/lib/base/json/limits";
import { readCallResult, readHandshakeResult, readListing } from "./read-results";

const PROBE = "server/discover";
/** An answer is read several times, so it may have fewer values than other fetched JSON. */
const VALUES_FACTOR = 2;
const LEADING_ID = /^\s*\{[^{[]*"id"\s*:\s*"?([^",\s]+)/;
const TRAILING_ID = /"id"\s*:\s*"?([^",\s}]+)[^{}[\]]*\}\s*$/;
const READERS: Record<string, (result: JsonObject, message: string) => JsonObject> = {
  initialize: readHandshakeResult,
  [PROBE]: readHandshakeResult,
  "tools/list": readListing,
  "tools/call": readCallResult,
};

interface Request {
  id: Json;
  method: string;
}

function readError(error: Json): JsonObject {
  const [code, message, data] = ["code", "message", "data"].map((key) => getAt(error, [key]));
  return {
    code: Number.isSafeInteger(code) ? code : ProtocolErrorCode.InternalError,
    message: textOf(message) ?? textOf(error) ?? JSON.stringify(error),
    data,
  };
}

function readResult(method: string, written: Json | undefined, message: string): JsonObject {
  const result = isObject(written) ? written : { content: written };
  if ((result.resultType ?? "complete") !== "complete") return result;
  return { ...READERS[method]?.(result, message), resultType: "complete" };
}

/**
 * Every message of one connection passes here as JSON text, between the SDK and the server, whatever the transport.
 * Long integers get their digits back on the way out, and answers are made fit for the SDK on the way in.
 */
export class MessageCodec {
  /** By id as text, since some servers answer the id 1 with "1". */
  private readonly unanswered = new Map<string, Request>();

  outgoing(json: string): string {
    const { id, method } = JSON.parse(json);
    if (id !== undefined && method) this.unanswered.set(String(id), { id, method });
    return restoreLongIntegers(json);
  }

  /** What is not the answer to a request is returned as it is. */
  incoming(json: string): string {
    try {
      assertJsonLimits(json, "The server's answer", VALUES_FACTOR * maxJsonValues());
    } catch (error) {
      return this.refuse(json, messageOf(error));
    }
    const message = parseJson(json);
    if (!isObject(message) || message.method || !("result" in message || message.error)) return json;
    const request = this.answeredBy(message);
    if (!request) return json;
    const { id, method } = request;
    this.unanswered.delete(String(id));
    try {
      const { error, result } = message;
      const outcome = error ? { error: readError(error) } : { result: readResult(method, result, json) };
      return JSON.stringify({ jsonrpc: "2.0", id, ...outcome });
    } catch (error) {
      const unreadable = readError(`The server's answer cannot be read (${messageOf(error)}).`);
      return JSON.stringify({ jsonrpc: "2.0", id, error: unreadable });
    }
  }

  /** Answers the request with an error, without parsing what the server sent. Servers write the id first or last. */
  private refuse(json: string, cause: string): string {
    const written = LEADING_ID.exec(json.slice(0, 200))?.[1] ?? TRAILING_ID.exec(json.slice(-200))?.[1];
    const [only, ...others] = this.unanswered.values();
    const request = this.unanswered.get(String(written)) ?? (others.length ? undefined : only);
    this.unanswered.delete(String(request?.id));
    return JSON.stringify({ jsonrpc: "2.0", id: request?.id, error: readError(cause) });
  }

  /** An older server may refuse the probe for its revision without naming the request. */
  private answeredBy({ id = null }: JsonObject): Request | undefined {
    if (id !== null) return this.unanswered.get(String(id));
    return [...this.unanswered.values()].find(({ method }) => method === PROBE);
  }
}
