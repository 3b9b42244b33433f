import { setTimeout as delay } from "node:timers/promises";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { SseError } from "@modelcontextprotocol/sdk/client/sse.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { RequestOptions } from "@modelcontextprotocol/sdk/shared/protocol.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import {
  type CallToolResult,
  CallToolResultSchema,
  ListToolsResultSchema,
  McpError,
  type Tool,
} from "@modelcontextprotocol/sdk/types.js";
import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import type { ServerParams } from "@/lib/config/kinds/mcp-server";
import { timerDelay } from "@/lib/sandbox/limits";
import { version } from "@/package.json";
import { causeOf, httpStatusOf, isTimeout, nameOfServer, remedyForStart, withLog } from "./failures";
import { ProcessTransport } from "./process-transport";
import { remoteTransport } from "./remote-transport";

/** A launcher such as `npx` may first have to download the server, which AutoGen's 5 seconds do not allow. */
const LEAST_START_SECONDS = 30;
const PROBE_MS = 2000;
const MAX_PAGES = 100;

export interface Patience {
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
  private readonly client = new Client({ name: "teamwright", version });
  private readonly transport: Transport;
  private readonly stopping = new AbortController();
  private hasEnded = false;
  private closing: Promise<void> | undefined;
  private probing: Promise<void> | undefined;
  private listing: Tool[] | undefined;

  constructor(
    readonly params: ServerParams,
    private readonly redact: (text: string) => string,
  ) {
    this.transport = params.type === "StdioServerParams" ? new ProcessTransport(params) : remoteTransport(params);
    this.client.onclose = () => {
      this.hasEnded = true;
    };
    this.ready = this.start();
  }

  get isOver(): boolean {
    return this.hasEnded || this.stopping.signal.aborted;
  }

  async listTools(patience: Patience): Promise<Tool[]> {
    const tools: Tool[] = [];
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES && this.client.getServerCapabilities()?.tools; page++) {
      const request = { method: "tools/list", params: { cursor } };
      const listed = await this.ask(
        (options) => this.client.request(request, ListToolsResultSchema, options),
        patience,
      );
      tools.push(...listed.tools);
      if (!listed.nextCursor || listed.nextCursor === cursor) break;
      cursor = listed.nextCursor;
    }
    this.listing = tools;
    return tools;
  }

  /** As they were last listed. */
  async knownTools(patience: Patience): Promise<Tool[]> {
    return this.listing ?? this.listTools(patience);
  }

  callTool(name: string, args: JsonObject, patience: Patience): Promise<CallToolResult> {
    const request = { method: "tools/call", params: { name, arguments: args } };
    return this.ask((options) => this.client.request(request, CallToolResultSchema, options), patience);
  }

  close(): Promise<void> {
    this.stopping.abort();
    this.closing ??= this.endSession().then(() => this.transport.close());
    return this.closing;
  }

  private async endSession(): Promise<void> {
    const { params, transport } = this;
    const isWanted = params.type === "StreamableHttpServerParams" && params.terminate_on_close;
    if (!isWanted || !(transport instanceof StreamableHTTPClientTransport)) return;
    // A server that is gone has no session left to end.
    await Promise.race([transport.terminateSession().catch(() => {}), delay(PROBE_MS, undefined, { ref: false })]);
  }

  private async start(): Promise<void> {
    const { params } = this;
    const seconds = Math.max(
      LEAST_START_SECONDS,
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
      const cause = this.process?.ending ?? causeOf(error);
      await this.close();
      const what = this.process ? "did not start" : "cannot be reached";
      throw this.failure(`${what} (${cause}); ${remedyForStart(params, error)}.`, error);
    }
    if (this.process) return;
    // A broken stream does not fail the requests that wait on it, and a session over SSE cannot outlive its stream.
    this.client.onerror = (error) => void (error instanceof SseError ? this.close() : this.closeIfGone());
  }

  private async ask<Answer>(
    send: (options: RequestOptions) => Promise<Answer>,
    { seconds, setting, signal }: Patience,
  ): Promise<Answer> {
    try {
      return await send({ signal, timeout: timerDelay(seconds) });
    } catch (error) {
      signal.throwIfAborted();
      if (isTimeout(error)) {
        await this.closeIfSilent();
        throw this.failure(`gave no answer within ${seconds} s; if it needs longer, raise its ${setting}.`, error);
      }
      if (httpStatusOf(error) === 404) {
        await this.close();
        throw new SessionExpired("unavailable", `${nameOfServer(this.params)} has ended the session; try again.`);
      }
      if (error instanceof McpError && !this.isOver) throw new TeamwrightError("run_failed", causeOf(error));
      await this.probing;
      if (!this.isOver) throw this.failure(`failed (${causeOf(error)}); try again.`, error);
      const remedy = this.process ? "it is started again for the next call" : "the next call connects again";
      throw this.failure(`stopped (${this.process?.ending ?? "the connection was lost"}); ${remedy}.`, error);
    }
  }

  private closeIfGone(): Promise<void> {
    this.probing ??= this.client
      .ping()
      .then(
        () => {},
        (error) => (error instanceof McpError ? undefined : this.close()),
      )
      .finally(() => {
        this.probing = undefined;
      });
    return this.probing;
  }

  /** A server that is only slow keeps its state. One that hangs would fail every later call too. */
  private async closeIfSilent(): Promise<void> {
    await this.client.ping({ timeout: PROBE_MS }).catch((error) => (isTimeout(error) ? this.close() : undefined));
  }

  private get process(): ProcessTransport | undefined {
    return this.transport instanceof ProcessTransport ? this.transport : undefined;
  }

  private failure(predicate: string, cause: unknown): TeamwrightError {
    const log = this.isOver ? this.redact(this.process?.log ?? "") : "";
    return new TeamwrightError("unavailable", withLog(`${nameOfServer(this.params)} ${predicate}`, log), { cause });
  }
}
