import pTimeout from "p-timeout";
import { isTeamwrightError, messageOf, TeamwrightError, toFailure } from "@/lib/base/errors";
import { isObject, parseJson, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { windowAssumption } from "@/lib/config/kinds/models/model-info";
import { findKind } from "@/lib/config/registry";
import type { MemoryQuery, ModelCall, ToolCall, ToolListing, ToolResult } from "@/lib/engine/effects";
import { type Knowledge, noKnowledge } from "@/lib/memory/knowledge";
import { createModelAdapter } from "@/lib/models";
import type { ModelAdapter, ModelCallOptions, ModelEnvironment } from "@/lib/models/adapter";
import { habitsInMemory, recallingOnce } from "@/lib/models/habits/habit-store";
import { type ForEachEvent, itemOf, itemPlace } from "@/lib/protocol/for-each";
import type { CreateResult, MemoryContent, ToolSchema } from "@/lib/protocol/messages";
import type { Retry } from "@/lib/protocol/run-events";
import { adapterFor } from "@/lib/tools";
import { ownKey, type ToolContext } from "@/lib/tools/adapter";
import { openMemory } from "@/lib/tools/memory-adapters";
import { toResult } from "@/lib/tools/result";
import { leavesOutcomeUnknown, stepOutput } from "@/lib/tools/step-output";
import type { RunWorkspace } from "./workspace";

type Notify = (text: string, retry?: Retry) => void;
export type WatchedCall = ModelCall & Pick<ModelCallOptions, "onSend" | "meter">;

/** Settles as `work` does, or rejects with the signal's reason as soon as it aborts. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return pTimeout(work, { milliseconds: Number.POSITIVE_INFINITY, signal });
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

export type ModelAdapters = WeakMap<Component, Promise<ModelAdapter>>;

interface LiveEffectsParts extends ModelEnvironment, Pick<ToolContext, "team" | "guard" | "fetchUpload" | "signIns"> {
  workspace: RunWorkspace;
  knowledge?: Knowledge;
  /** For many runs with the same credentials and habits, so that each need not make its own. */
  adapters?: ModelAdapters;
}

/** Real model, tool and memory calls. Secrets are resolved here, and nothing leaves with one in it. */
export class LiveEffects {
  private readonly adapters: ModelAdapters;
  /** The copies of a for-each share a listing, so that only a copy which calls a server starts one. */
  private readonly itemListings = new Map<Component, ToolSchema[]>();
  private readonly environment: ModelEnvironment;
  private readonly workspace: RunWorkspace;
  private readonly reach: Pick<ToolContext, "team" | "guard" | "knowledge" | "fetchUpload" | "signIns">;

  /** Without a store of habits, what one agent's model learns about a server still reaches the others. */
  constructor({
    credentials,
    habits = habitsInMemory(),
    workspace,
    knowledge = noKnowledge,
    adapters = new WeakMap(),
    team,
    guard,
    fetchUpload,
    signIns,
  }: LiveEffectsParts) {
    this.reach = { team, guard, knowledge, fetchUpload, signIns };
    this.workspace = workspace;
    this.adapters = adapters;
    this.environment = { credentials, habits: recallingOnce(habits) };
  }

  readonly setting = (name: string): string | undefined => this.environment.credentials.setting(name);

  async callModel(call: WatchedCall, signal: AbortSignal, onNotice: Notify): Promise<CreateResult> {
    const { redactor } = this.environment.credentials;
    const chunks = redactor.stream((text) => signal.aborted || call.onChunk(text));
    try {
      const assumption = this.adapters.has(call.client) ? undefined : windowAssumption(call.client);
      if (assumption) onNotice(assumption);
      const adapter = await this.modelAdapterFor(call.client);
      signal.throwIfAborted();
      const completion = adapter.complete(call.request, {
        signal,
        position: call.position,
        meter: call.meter,
        skipsCache: call.skipsCache,
        onChunk: chunks.write,
        onNotice: (text, retry) => signal.aborted || onNotice(redactor.text(text), retry),
        onSend: call.onSend && ((body) => call.onSend?.(redactor.deep(body))),
      });
      const result = await untilAborted(completion, signal);
      chunks.end();
      return redactor.deep(result);
    } catch (error) {
      signal.throwIfAborted();
      // A tool or a memory can have a bad key too, so only here is it known to be an agent's model that has one.
      const { code, message, remedy = code === "model_key" ? "connect_model" : undefined } = toFailure(error);
      throw new TeamwrightError(code, redactor.text(message), { remedy });
    }
  }

  async listTools(listing: ToolListing, signal: AbortSignal, onNotice: Notify): Promise<ToolSchema[]> {
    const { tool, key } = listing;
    const known = this.itemListings.get(tool);
    if (known) return known;
    const tools = await this.redacted(signal, async (own) => {
      const adapter = await adapterFor(tool);
      if (!adapter.list) throw new TeamwrightError("invalid_team", `${tool.provider} offers no tools; replace it.`);
      return adapter.list(this.contextFor(listing, own, onNotice));
    });
    if (itemOf(key) !== undefined) this.itemListings.set(tool, tools);
    return tools;
  }

  /** Closes an item's own processes as it ends, and as it starts those that a failed run left at the same place. */
  async closeItem(event: ForEachEvent, signal: AbortSignal): Promise<void> {
    if (!("index" in event)) return;
    const ignore = (): void => {};
    await this.workspace.view(signal, ignore, ignore).dropAll(ownKey({ item: itemPlace(event) }, ""));
  }

  queryMemory(
    { memory: tool, query, ...place }: MemoryQuery,
    signal: AbortSignal,
    onNotice: Notify,
  ): Promise<MemoryContent[]> {
    return this.redacted(signal, async (own) => {
      const memory = await openMemory(tool, this.contextFor({ ...place, tool }, own, onNotice));
      return memory.query(query).finally(() => memory.close());
    });
  }

  async callTool(call: ToolCall, signal: AbortSignal, onNotice: Notify): Promise<ToolResult> {
    if (call.stub) return call.stub;
    const { tool, name, ownName = name, writtenArguments, state, isForStep } = call;
    const output = await withOwnSignal(signal, async (own) => {
      const context = { ...this.contextFor(call, own, onNotice), writtenArguments, state };
      // The call holds long integers as strings, where a tool's schema promises it numbers.
      const written = writtenArguments && parseJson(writtenArguments);
      return (await adapterFor(tool)).call(ownName, isObject(written) ? written : call.arguments, context);
    }).catch((error: unknown) => {
      signal.throwIfAborted();
      return { content: messageOf(error).trim(), isError: true, isOutcomeUnknown: leavesOutcomeUnknown(error) };
    });
    // A result that is journalled is never made again, so the files that go with it are stored first.
    if (this.workspace.storeFiles) await untilAborted(this.workspace.storeFiles(), signal);
    return toResult(isForStep ? stepOutput(output, call) : output, this.environment.credentials.redactor);
  }

  /** For work whose failure fails the run. */
  private async redacted<Value>(signal: AbortSignal, work: (own: AbortSignal) => Promise<Value>): Promise<Value> {
    const { redactor } = this.environment.credentials;
    try {
      return redactor.deep(await withOwnSignal(signal, work));
    } catch (error) {
      signal.throwIfAborted();
      throw new TeamwrightError(isTeamwrightError(error) ? error.code : "run_failed", redactor.text(messageOf(error)));
    }
  }

  private contextFor({ tool, agent, key, isForStep }: ToolListing, signal: AbortSignal, notify: Notify): ToolContext {
    const { credentials } = this.environment;
    const onNotice = (text: string): unknown => signal.aborted || notify(credentials.redactor.text(text));
    const name = textOf(tool.config.name) ?? findKind(tool.provider)?.label;
    const workspace = this.workspace.view(
      signal,
      () => onNotice(`${name} was started afresh, so what it held in memory is gone. The session's files are kept.`),
      (loss) => notify(credentials.redactor.text(loss)),
      credentials.redactor,
    );
    const { consent } = credentials;
    return {
      ...this.reach,
      tool,
      agent,
      item: itemOf(key),
      isForStep,
      credentials,
      signal,
      workspace,
      consent,
      onNotice,
    };
  }

  private modelAdapterFor(client: Component): Promise<ModelAdapter> {
    const adapter = this.adapters.get(client) ?? createModelAdapter(client, this.environment);
    this.adapters.set(client, adapter);
    return adapter;
  }
}
