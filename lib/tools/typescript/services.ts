import { z } from "zod";
import type { Json } from "@/lib/base/json";
import type { WebRequest } from "./protocol";

const LONGEST_LOG = 10_000;
const LONGEST_REQUEST = 2_000_000;
const MAX_FETCHES = 100;
const MAX_WAITS = 1000;
const LONGEST_DELAY_MS = 2 ** 31 - 1;

const URL_PARTS = ["href", "protocol", "host", "hostname", "port", "pathname", "search", "hash"] as const;

const webRequestSchema = z.object({
  url: z.string(),
  method: z.string(),
  headers: z.record(z.string(), z.string()),
  body: z.string().optional(),
});

const requestSchema = z.discriminatedUnion("what", [
  z.object({ what: z.literal("secrets") }),
  z.object({ what: z.enum(["log", "atob", "btoa", "readQuery"]), text: z.string() }),
  z.object({ what: z.literal("writeQuery"), pairs: z.array(z.tuple([z.string(), z.string()])) }),
  z.object({
    what: z.literal("url"),
    text: z.string(),
    base: z.string().optional(),
    change: z.partialRecord(z.enum(URL_PARTS), z.string()).optional(),
  }),
  z.object({ what: z.literal("timer"), id: z.int(), delay: z.number() }),
  z.object({ what: z.literal("fetch"), id: z.int(), request: webRequestSchema }),
]);

interface ServiceParts {
  secrets: Record<string, string>;
  onFetch(id: number, request: WebRequest): void;
  onTimer(id: number): void;
}

/** Everything that a tool can ask for during one call. Whatever it sends is checked and counted here. */
export class Services {
  log = "";
  /** The timers and requests that have yet to answer. */
  private readonly waits = new Map<number, NodeJS.Timeout | undefined>();
  private fetches = 0;

  constructor(private readonly parts: ServiceParts) {}

  get isIdle(): boolean {
    return this.waits.size === 0;
  }

  /** False for an answer that nothing waits for, such as one to an earlier call. */
  settle(id: number): boolean {
    return this.waits.delete(id);
  }

  end(): void {
    for (const timer of this.waits.values()) clearTimeout(timer);
    this.waits.clear();
  }

  /** What it throws is thrown inside the tool. */
  answer(text: string): Json {
    if (text.length > LONGEST_REQUEST) throw new RangeError("That is too much to send at once; send less.");
    const request = requestSchema.parse(JSON.parse(text));
    switch (request.what) {
      case "secrets":
        return this.parts.secrets;
      case "log":
        if (this.log.length < LONGEST_LOG) this.log = `${this.log}${request.text}\n`.slice(0, LONGEST_LOG);
        return null;
      case "atob":
        return atob(request.text);
      case "btoa":
        return btoa(request.text);
      case "readQuery":
        return [...new URLSearchParams(request.text)];
      case "writeQuery":
        return String(new URLSearchParams(request.pairs));
      case "url": {
        const url = Object.assign(new URL(request.text, request.base), request.change);
        return Object.fromEntries([...URL_PARTS, "origin" as const].map((part) => [part, url[part]]));
      }
      case "timer": {
        this.reserve(request.id);
        const delay = Math.min(Math.max(request.delay, 0), LONGEST_DELAY_MS);
        this.waits.set(request.id, setTimeout(this.parts.onTimer, delay, request.id));
        return null;
      }
      case "fetch":
        if (++this.fetches > MAX_FETCHES) throw new RangeError(`A call may make ${MAX_FETCHES} requests; make fewer.`);
        this.reserve(request.id);
        this.parts.onFetch(request.id, request.request);
        return null;
    }
  }

  private reserve(id: number): void {
    if (this.waits.size >= MAX_WAITS || this.waits.has(id)) throw new RangeError("Too many timers are set; set fewer.");
    this.waits.set(id, undefined);
  }
}
