import { getAt, isObject, parseJson, textOf } from "@/lib/base/json";

export type FaultKind =
  /** The server answered with an error status. */
  | "refused"
  /** It answered 200 and then sent an error. */
  | "reported"
  | "unreachable"
  /** The proxy, or the way from it to the server, is down. The message names the remedy. */
  | "proxy_down"
  /** The proxy refused, or a certificate is not trusted. The message names the remedy. */
  | "blocked"
  | "silent"
  /** The connection or the stream ended before the reply did. */
  | "cut"
  /** The reply passed a limit, which the message names. */
  | "overlong"
  /** What it sent is not this protocol. */
  | "foreign";

/** Patterns search this much of an answer, so that a huge one costs no more than a long one. */
const SEARCHED_LENGTH = 16_000;

interface FaultFacts {
  status?: number | undefined;
  headers?: ReadonlyMap<string, string>;
}

/** Why one attempt at a request failed. The message is the server's whole answer, or a system error's code. */
export class Fault extends Error {
  override readonly name = "Fault";
  readonly status: number | undefined;
  readonly headers: ReadonlyMap<string, string> | undefined;
  /** The part of the answer that was written for a person. */
  readonly words: string;
  /** The parameter that an error in OpenAI's shape is about. */
  readonly parameter: string | undefined;
  /** The answer with JSON's escapes undone, and without the parts of the request that a validator echoes. */
  readonly evidence: string;

  constructor(
    readonly kind: FaultKind,
    message: string,
    facts: FaultFacts = {},
  ) {
    super(message);
    this.status = facts.status;
    this.headers = facts.headers;
    const body = parseJson(message);
    const json = body && JSON.stringify(body, (key, value) => (ECHOED_FIELDS.has(key) ? undefined : value));
    const searched = (typeof json === "string" ? json : message).slice(0, SEARCHED_LENGTH);
    this.evidence = searched.replace(/(?<!\\)\\+"/g, '"');
    this.parameter = textOf(getAt(body, ["error", "param"]) ?? getAt(body, ["param"]));
    this.words = wordsIn(body ?? message)
      .slice(0, SEARCHED_LENGTH)
      .replace(/\s+/g, " ")
      .trim();
  }

  static reported(error: unknown): Fault {
    return new Fault("reported", typeof error === "string" ? error : JSON.stringify(error));
  }

  /** A server that has the path and lacks the model also answers 404, but says so. */
  get isMissingPath(): boolean {
    return (this.status === 404 || this.status === 405) && !/\bmodel\b/i.test(this.words);
  }
}

const ECHOED_FIELDS = new Set(["input", "failed_generation"]);

function wordsIn(body: unknown): string {
  if (typeof body === "string")
    return body.replace(
      /<(style|script)\b.*?(<\/\1>|$)|<\/?(!doctype|html|head|body|title|center|h\d|hr|p|div|meta)\b[^<>]*>/gis,
      " ",
    );
  if (Array.isArray(body)) return body.map(wordsIn).join("; ");
  if (!isObject(body)) return "";
  if (Array.isArray(body.loc)) return `${body.loc.join(".")}: ${wordsIn(body.msg)}`;
  const inner = body.error ?? body.message ?? body.detail;
  if (inner === undefined || inner === null) return JSON.stringify(body);
  // A gateway's own message is generic, and the provider's words come beside it.
  const upstream = getAt(body, ["metadata", "raw"]);
  return typeof upstream === "string"
    ? `${wordsIn(inner)}: ${wordsIn(parseJson(upstream) ?? upstream)}`
    : wordsIn(inner);
}
