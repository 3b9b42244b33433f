import type { Component } from "@/lib/config/component";
import { messageOf, TeamwrightError, toFailure } from "@/lib/config/errors";
import type { CreateResult } from "@/lib/config/messages";
import type { ModelCall, ToolCall, ToolResult } from "@/lib/engine/effects";
import { createModelAdapter } from "@/lib/models";
import type { ModelAdapter, ModelEnvironment } from "@/lib/models/adapter";
import { habitsInMemory } from "@/lib/models/habit-store";
import { runTool } from "@/lib/tools";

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

  /** Without a store of habits, what one agent's model learns about a server still reaches the others. */
  constructor({ credentials, habits = habitsInMemory() }: ModelEnvironment) {
    this.environment = { credentials, habits };
  }

  async callModel(call: ModelCall, signal: AbortSignal, onNotice: (text: string) => void): Promise<CreateResult> {
    const { redactor } = this.environment.credentials;
    const chunks = redactor.stream((text) => signal.aborted || call.onChunk(text));
    try {
      const result = await withOwnSignal(signal, async (own) => {
        const adapter = await this.adapterFor(call.client);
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

  async callTool({ tool, arguments: args }: ToolCall, signal: AbortSignal): Promise<ToolResult> {
    const { credentials } = this.environment;
    try {
      const content = await withOwnSignal(signal, async (own) => runTool(args, { tool, credentials, signal: own }));
      return { content: credentials.redactor.text(content), isError: false };
    } catch (error) {
      signal.throwIfAborted();
      return { content: credentials.redactor.text(messageOf(error).trim()), isError: true };
    }
  }

  private adapterFor(client: Component): Promise<ModelAdapter> {
    const adapter = this.adapters.get(client) ?? createModelAdapter(client, this.environment);
    this.adapters.set(client, adapter);
    return adapter;
  }
}
