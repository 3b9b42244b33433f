import { setTimeout as delay } from "node:timers/promises";
import {
  type CallToolResult,
  type Client,
  type FetchLike,
  ProtocolError,
  ProtocolErrorCode,
  type RequestOptions,
  SdkError,
  SdkErrorCode,
  SseError,
  StreamableHTTPClientTransport,
  type Tool,
  type Transport,
} from "@modelcontextprotocol/client";
import pTimeout from "p-timeout";
import { z } from "zod";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { ServerParams } from "@/lib/config/kinds/tools/mcp-server";
import { timerDelay } from "@/lib/sandbox/limits";
import { causeOf, httpStatusOf, isTimeout, nameOfServer, remedyForStart, withLog } from "./failures";
import { clientFor, firstHandshake, type Handshake, handshakeAfter } from "./handshake";
import { ProcessTransport } from "./process-transport";
import { remoteTransport } from "./remote-transport";

/** A launcher such as `npx` may first have to download the server, which AutoGen's 5 seconds do not allow. */
const MIN_START_SECONDS = 30;
const PING_MS = 2000;
const REFRESH_GRACE_MS = 5000;
const MAX_PAGES = 100;

export interface ServerTool {
  name: string;
  description: string;
  inputSchema: JsonObject;
}

/** As `readListing` has made it. */
const pageSchema = z.custom<{ tools: ServerTool[]; nextCursor?: string; nameless: number }>();

export interface ConnectionOptions {
  redact(text: string): string;
  /** For a server at an address. A `TeamwrightError` that it throws is shown as it is. */
  fetch: FetchLike;
}

export interface RequestLimits {
  seconds: number;
  /** The name of the setting that `seconds` comes from. */
  setting: string;
  signal: AbortSignal;
}

/** The server has forgotten the session, so it has not acted on the request, which may be made again. */
export class SessionExpired extends TeamwrightError {}

/** One session with one server, from its start to its end. It throws only errors that are fit to be shown. */
export class Connection {
  /** Settles when the server has started, or has failed to and is gone. */
  readonly ready: Promise<void>;
  private client!: Client;
  private transport!: Transport;
  private readonly stopping = new AbortController();
  private readonly requests = new Set<Promise<Response>>();
  private hasEnded = false;
  private closing: Promise<void> | undefined;
  private probing: Promise<void> | undefined;
  private listing: ServerTool[] | undefined;
  /** The SDK wraps such an error, or keeps only its words. */
  private fetchFailure: TeamwrightError | undefined;
  /** Why the session with a server at an address was given up. */
  private ending: string | undefined;

  constructor(
    readonly params: ServerParams,
    private readonly options: ConnectionOptions,
  ) {
    this.ready = this.start(firstHandshake(params));
  }

  get isOver(): boolean {
    return this.hasEnded || this.stopping.signal.aborted;
  }

  /** Of two tools with one name the first counts, since a call could not tell them apart. */
  async listTools(limits: RequestLimits, onNotice?: (text: string) => void): Promise<ServerTool[]> {
    const tools = new Map<string, ServerTool>();
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES && this.client.getServerCapabilities()?.tools; page++) {
      const listed = await this.ask((options) => this.listPage(cursor, options), limits);
      for (const tool of listed.tools) tools.set(tool.name, tools.get(tool.name) ?? tool);
      if (listed.nameless) onNotice?.(`${nameOfServer(this.params)} lists a tool without a name, which is left out.`);
      if (!listed.nextCursor || listed.nextCursor === cursor) break;
      cursor = listed.nextCursor;
      if (page === MAX_PAGES - 1)
        onNotice?.(
          `${nameOfServer(this.params)} lists more than ${MAX_PAGES} pages of tools, so only the first ${tools.size} tools are offered; have it list fewer tools, or more on each page.`,
        );
    }
    this.listing = [...tools.values()];
    return this.listing;
  }

  /** As they were last listed. */
  async knownTools(limits: RequestLimits): Promise<ServerTool[]> {
    return this.listing ?? this.listTools(limits);
  }

  /** The schema says which arguments also travel as headers. No output schema is given, so no result is refused for it. */
  callTool(
    { name, inputSchema }: Omit<ServerTool, "description">,
    args: JsonObject,
    limits: RequestLimits,
  ): Promise<CallToolResult> {
    const toolDefinition = { name, inputSchema } as Tool;
    return this.ask(
      (options) => this.client.callTool({ name, arguments: args }, { ...options, toolDefinition }),
      limits,
    );
  }

  close(): Promise<void> {
    this.stopping.abort();
    this.closing ??= this.end();
    return this.closing;
  }

  private async end(): Promise<void> {
    await this.endSession();
    await this.transport.close();
    // Closing aborts them all but a refresh of the token, whose answer must be stored before the process exits.
    await pTimeout(Promise.allSettled(this.requests), { milliseconds: REFRESH_GRACE_MS, message: false });
  }

  private async listPage(cursor: string | undefined, options: RequestOptions): Promise<z.output<typeof pageSchema>> {
    try {
      return await this.client.request({ method: "tools/list", params: { cursor } }, pageSchema, options);
    } catch (error) {
      const hasNoTools = error instanceof ProtocolError && error.code === ProtocolErrorCode.MethodNotFound;
      if (hasNoTools) return { tools: [], nameless: 0 };
      throw error;
    }
  }

  private async endSession(): Promise<void> {
    const { params, transport } = this;
    const isWanted = params.type === "StreamableHttpServerParams" && params.terminate_on_close;
    if (!isWanted || !(transport instanceof StreamableHTTPClientTransport)) return;
    // A server that is gone has no session left to end.
    await pTimeout(transport.terminateSession(), { milliseconds: PING_MS, message: false }).catch(() => {});
  }

  private async fetch(...request: Parameters<FetchLike>): Promise<Response> {
    const sending = this.options.fetch(...request);
    this.requests.add(sending);
    try {
      return await sending;
    } catch (error) {
      if (isTeamwrightError(error)) this.fetchFailure = error;
      throw error;
    } finally {
      this.requests.delete(sending);
    }
  }

  private async start(handshake: Handshake): Promise<void> {
    const { params } = this;
    this.client = clientFor(handshake, params);
    this.transport =
      params.type === "StdioServerParams"
        ? new ProcessTransport(params)
        : remoteTransport(params, this.fetch.bind(this), (cause) => {
            this.ending = cause;
            void this.close();
          });
    const seconds = Math.max(
      MIN_START_SECONDS,
      params.type === "StdioServerParams" ? params.read_timeout_seconds : params.timeout,
    );
    const timeout = timerDelay(seconds);
    try {
      // The SDK's timeout does not cover the wait for an SSE stream's first event, and closing does not end that wait.
      await Promise.race([
        this.client.connect(this.transport, { timeout }),
        delay(timeout, undefined, { signal: this.stopping.signal, ref: false }).then(() => {
          throw new Error(`no answer within ${seconds} s`);
        }),
      ]);
    } catch (error) {
      const cause = this.process?.ending ?? this.ending ?? causeOf(error);
      const next = handshakeAfter(handshake, error, params);
      if (next && !this.fetchFailure && httpStatusOf(error) !== 401) {
        await this.transport.close();
        if (!this.isOver) return this.start(next);
      }
      await this.close();
      if (this.fetchFailure) throw this.fetchFailure;
      const what = this.process ? "did not start" : "cannot be reached";
      throw this.failure(`${what} (${cause}); ${remedyForStart(params, error)}.`, error);
    }
    this.client.onclose = () => {
      this.hasEnded = true;
    };
    if (this.process) return;
    // A broken stream does not fail the requests that wait on it, and a session over SSE cannot outlive its stream.
    this.client.onerror = (error) => void (error instanceof SseError ? this.close() : this.closeIfGone());
  }

  private async ask<Answer>(
    send: (options: RequestOptions) => Promise<Answer>,
    { seconds, setting, signal }: RequestLimits,
  ): Promise<Answer> {
    try {
      return await send({ signal, timeout: timerDelay(seconds) });
    } catch (error) {
      signal.throwIfAborted();
      if (isTeamwrightError(error)) throw error;
      if (isTimeout(error)) {
        await this.closeIfSilent();
        throw this.failure(`gave no answer within ${seconds} s; if it needs longer, raise its ${setting}.`, error);
      }
      if (httpStatusOf(error) === 404) {
        await this.close();
        throw new SessionExpired("unavailable", `${nameOfServer(this.params)} has ended the session; try again.`);
      }
      if (error instanceof ProtocolError) throw new TeamwrightError("run_failed", causeOf(error));
      if (error instanceof SdkError && error.code === SdkErrorCode.CapabilityNotSupported)
        throw this.failure(
          "asks for an answer, a model or a folder, which it cannot get here; use another tool.",
          error,
        );
      await this.probing;
      if (!this.isOver) throw this.failure(`failed (${causeOf(error)}); try again.`, error);
      const remedy = this.process ? "it is started again for the next call" : "the next call connects again";
      throw this.failure(
        `stopped (${this.process?.ending ?? this.ending ?? "the connection was lost"}); ${remedy}.`,
        error,
      );
    }
  }

  /** The 2026-07-28 revision has no `ping`. */
  private ping(options?: RequestOptions): Promise<unknown> {
    return this.client.getProtocolEra() === "modern" ? this.client.discover(options) : this.client.ping(options);
  }

  private closeIfGone(): Promise<void> {
    this.probing ??= this.ping()
      .then(
        () => {},
        (error) => (error instanceof ProtocolError || isTimeout(error) ? undefined : this.close()),
      )
      .finally(() => {
        this.probing = undefined;
      });
    return this.probing;
  }

  /** A server that is only slow keeps its state. One that hangs would fail every later call too. */
  private async closeIfSilent(): Promise<void> {
    await this.ping({ timeout: PING_MS }).catch((error) => (isTimeout(error) ? this.close() : undefined));
  }

  private get process(): ProcessTransport | undefined {
    return this.transport instanceof ProcessTransport ? this.transport : undefined;
  }

  private failure(predicate: string, cause: unknown): TeamwrightError {
    const log = this.isOver ? this.options.redact(this.process?.stderr ?? "") : "";
    return new TeamwrightError("unavailable", withLog(`${nameOfServer(this.params)} ${predicate}`, log), { cause });
  }
}
