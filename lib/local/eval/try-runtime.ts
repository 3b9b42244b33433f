// What all the tries of one evaluation share, so that a try costs little more than its model calls.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { type Budget, budgetOf } from "@/lib/config/budget";
import { lacksLimit } from "@/lib/config/ceiling";
import type { Component } from "@/lib/config/component";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { habitsInMemory } from "@/lib/models/habits/habit-store";
import type { CallUsage } from "@/lib/runtime/budgeted-effects";
import { LiveEffects, type ModelAdapters } from "@/lib/runtime/live-effects";
import { type CostFunction, costFunctionOf, type Prices } from "@/lib/runtime/pricing";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import type { Credentials } from "@/lib/security/credentials";
import { OutboundGuard } from "@/lib/security/outbound/guard";
import { credentialsForRun } from "../credentials";
import { knowledgeForRun } from "../knowledge";
import { signInsForRun } from "../sign-ins";
import { pinnedTeam, storedHosts, storedPrices } from "../stored";

/** A team or a lone agent that is valid, and has its consent and its secrets. */
export interface ReadyTeam {
  team: Component;
  credentials: Credentials;
  adapters: ModelAdapters;
  limits: { budget: Budget; lacksLimit: boolean };
}

interface TryRuntimeOptions {
  appdir: string;
  trust: boolean;
  /** Stops every try. */
  signal: AbortSignal;
  /** Is told of each model call, also a judge's, as it ends. `cost` is undefined if its price is unknown. */
  onSpending(tokens: number, cost: number | undefined): void;
  onRetry(text: string): void;
}

export class TryRuntime {
  private readonly shared;
  private readonly readied = new Map<string, Promise<ReadyTeam>>();
  private readonly costFunctions = new Map<string, Promise<CostFunction>>();
  private stored: Promise<Prices> | undefined;

  constructor(readonly options: TryRuntimeOptions) {
    const { appdir } = options;
    this.shared = {
      guard: new OutboundGuard({ environment: process.env, storedHosts: () => storedHosts(appdir) }),
      knowledge: knowledgeForRun(appdir),
      signIns: signInsForRun(appdir),
      habits: habitsInMemory(),
    };
  }

  /** Rejects if it has errors, lacks a secret or needs trust. */
  ready(component: Component): Promise<ReadyTeam> {
    const key = JSON.stringify(component);
    const ready = this.readied.get(key) ?? this.prepare(component);
    this.readied.set(key, ready);
    return ready;
  }

  /** A work folder of its own, which is made when a tool first asks for it. */
  open({ team, credentials, adapters }: ReadyTeam): { live: LiveEffects; workspace: SessionWorkspace } {
    const { appdir } = this.options;
    const id = randomUUID();
    const workspace = new SessionWorkspace({ appdir, home: join(appdir, "runs", `try-${id}`) }, id);
    return { workspace, live: new LiveEffects({ team, credentials, adapters, workspace, ...this.shared }) };
  }

  readonly prices = (): Promise<Prices> => (this.stored ??= storedPrices(this.options.appdir));

  async costOf(client: Component, call: CallUsage): Promise<number | undefined> {
    const key = JSON.stringify(client);
    const costFunction = this.costFunctions.get(key) ?? this.prices().then((prices) => costFunctionOf(client, prices));
    this.costFunctions.set(key, costFunction);
    const cost = (await costFunction)(call);
    this.options.onSpending(call.usage.prompt_tokens + call.usage.completion_tokens, cost);
    return cost;
  }

  async close(): Promise<void> {
    await Promise.all([this.shared.knowledge.close(), this.shared.signIns.close()]);
  }

  private async prepare(component: Component): Promise<ReadyTeam> {
    assertRunnable(component);
    const team = await pinnedTeam(component, this.options.appdir);
    const credentials = await credentialsForRun(team, this.options);
    return {
      team,
      credentials,
      adapters: new WeakMap(),
      limits: { budget: budgetOf(team), lacksLimit: lacksLimit(component) },
    };
  }
}
