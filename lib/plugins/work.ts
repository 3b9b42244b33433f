// A plugin's tool or agent may do anything, so its work is an effect: a replay takes the result, and the state after
// it, from the journal.
import { z } from "zod";
import type { Json, JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, stringifyExact } from "@/lib/base/json/exact";
import type { Kind } from "@/lib/config/kind";
import { configOf } from "@/lib/config/resolve";
import type { Stateful } from "@/lib/engine/contracts";
import type { ToolCall, ToolResult } from "@/lib/engine/effects";
import type { Scope } from "@/lib/engine/scope";
import { STATE_VERSION, type StateReader } from "@/lib/engine/state";
import { toolAdapters } from "@/lib/tools";
import { argumentsForCode } from "@/lib/tools/exact-arguments";

export interface WorkContext<Config, State> {
  config: Config;
  /** Change it in place. It is JSON, is saved with the team's state, and is left as it was if you throw. */
  state: State;
  /** Aborts when the run is stopped. */
  signal: AbortSignal;
  /** Fills in the `${NAME}` references in a text, and keeps their values out of events. */
  reveal(text: string): string;
}

export function performWith<Config, State>(
  kind: Kind,
  initial: State | undefined,
  work: (args: ExactObject, context: WorkContext<Config, State>) => unknown,
): void {
  toolAdapters.set(kind.provider, async () => ({
    async call(_name, args, context) {
      const { tool, signal, credentials, state: before = initial ?? {} } = context;
      const state = structuredClone(before);
      const config = configOf(kind, tool) as Config;
      const parameters = kind.toolSchema?.(configOf(kind, tool)).parameters;
      const value = await work(parameters ? argumentsForCode(args, parameters, context) : args, {
        config,
        state: state as State,
        signal,
        reveal: (text) => credentials.expand(text),
      });
      return {
        content: typeof value === "string" || value === undefined ? (value ?? "") : stringifyExact(value as ExactJson),
        state: JSON.parse(JSON.stringify(state)),
      };
    },
  }));
}

const savedSchema = z.object({ teamwright: z.object({ state: z.json() }).optional() });

/** The state of one tool or agent, as the engine holds it between calls. */
export class PluginState implements Stateful {
  private state: Json;

  constructor(
    private readonly owner: string,
    private readonly initial: Json = {},
  ) {
    this.state = initial;
  }

  async call(call: Omit<ToolCall, "key">, scope: Scope): Promise<ToolResult> {
    const { state = this.state, ...result } = await scope.effects.callTool(
      { ...call, key: scope.key("tool"), state: this.state },
      scope.signal,
    );
    this.state = state;
    return result;
  }

  saveState(): JsonObject {
    return { type: "BaseState", version: STATE_VERSION, teamwright: { state: this.state } };
  }

  loadState(saved: unknown, reader: StateReader): void {
    this.state = reader.parse(savedSchema, saved, this.owner).teamwright?.state ?? this.initial;
  }

  reset(): void {
    this.state = this.initial;
  }
}
