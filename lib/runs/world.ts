import { type Component, textOf } from "@/lib/config/component";
import { isTeamwrightError, messageOf, TeamwrightError, toFailure } from "@/lib/config/errors";
import type { CreateResult, ToolSchema } from "@/lib/config/messages";
import { findKind } from "@/lib/config/registry";
import type { ModelCall, ToolCall, ToolListing, ToolResult } from "@/lib/engine/effects";
import { createModelAdapter } from "@/lib/models";
import type { ModelAdapter, ModelEnvironment } from "@/lib/models/adapter";
import { habitsInMemory } from "@/lib/models/habit-store";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { adapterFor } from "@/lib/tools";
import type { ToolContext } from "@/lib/tools/adapter";
import { toResult } from "@/lib/tools/result";
import type { SessionWorkspace } from "./workspace";

type Notify = (text: string) => void;

/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Gives `work` a signal of its own, because SDKs leave their listeners on the one that they are given. */
async function withOwnSignal<Value>(
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  signal.throwIfAborted();
  const own = new AbortController();
  try {
    return await untilAborted(work(own.signal), signal);
  } finally {
    if (signal.aborted) own.abort(signal.reason);
  }
}

/** Real model and tool calls. Secrets are resolved here, and nothing leaves with one in it. */
export class World {
  private readonly adapters = new Map<Component, Promise<ModelAdapter>>();
  private readonly environment: ModelEnvironment;
  private readonly workspace: SessionWorkspace;
  private readonly guard: OutboundGuard;

  /** Without a store of habits, what one agent's model learns about a server still reaches the others. */
  constructor({
    credentials,
    habits = habitsInMemory(),
    workspace,
    guard,
  }: ModelEnvironment & { workspace: SessionWorkspace; guard: OutboundGuard }) {
    this.guard = guard;
    this.workspace = workspace;
    this.environment = { credentials, habits };
  }

  async callModel(call: ModelCall, signal: AbortSignal, onNotice: Notify): Promise<CreateResult> {
    const { redactor } = this.environment.credentials;
    const chunks = redactor.stream((text) => signal.aborted || call.onChunk(text));
    try {
      const result = await withOwnSignal(signal, async (own) => {
        const adapter = await this.modelAdapterFor(call.client);
        const notify = (text: string): unknown => own.aborted || onNotice(redactor.text(text));
        return adapter.complete(call.request, {
          signal: own,
          position: call.position,
          onChunk: chunks.write,
          onNotice: notify,
        });
      });
      chunks.end();
      return redactor.deep(result);
    } catch (error) {
      signal.throwIfAborted();
      const { code, message } = toFailure(error);
      throw new TeamwrightError(code, redactor.text(message));
    }
  }

  async listTools(listing: ToolListing, signal: AbortSignal, onNotice: Notify): Promise<ToolSchema[]> {
    const { tool } = listing;
    const { redactor } = this.environment.credentials;
    try {
      const schemas = await withOwnSignal(signal, async (own) => {
        const adapter = await adapterFor(tool);
        if (!adapter.list) throw new TeamwrightError("invalid_team", `${tool.provider} offers no tools; replace it.`);
        return adapter.list(this.contextFor(listing, own, onNotice));
      });
      return redactor.deep(schemas);
    } catch (error) {
      signal.throwIfAborted();
      throw new TeamwrightError(isTeamwrightError(error) ? error.code : "run_failed", redactor.text(messageOf(error)));
    }
  }

  async callTool(call: ToolCall, signal: AbortSignal, onNotice: Notify): Promise<ToolResult> {
    const { tool, name, ownName = name, writtenArguments } = call;
    const output = await withOwnSignal(signal, async (own) => {
      const context = { ...this.contextFor(call, own, onNotice), writtenArguments };
      return (await adapterFor(tool)).call(ownName, call.arguments, context);
    }).catch((error: unknown) => {
      signal.throwIfAborted();
      return { content: messageOf(error).trim(), isError: true };
    });
    return toResult(output, this.environment.credentials.redactor);
  }

  private contextFor({ tool, agent }: ToolListing, signal: AbortSignal, notify: Notify): ToolContext {
    const { credentials } = this.environment;
    const onNotice = (text: string): unknown => signal.aborted || notify(credentials.redactor.text(text));
    const name = textOf(tool.config.name) ?? findKind(tool.provider)?.label;
    const workspace = this.workspace.view(signal, () =>
      onNotice(`${name} was started afresh, so what it held in memory is gone. The session's files are kept.`),
    );
    return { tool, agent, credentials, signal, workspace, consent: credentials.consent, guard: this.guard, onNotice };
  }

  private modelAdapterFor(client: Component): Promise<ModelAdapter> {
    const adapter = this.adapters.get(client) ?? createModelAdapter(client, this.environment);
    this.adapters.set(client, adapter);
    return adapter;
  }
}
