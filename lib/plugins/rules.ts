// Contexts and stop conditions run again whenever a run is replayed, so they must depend on nothing but their input.
import type { z } from "zod";
import { implement } from "@/lib/engine/builder";
import { History } from "@/lib/engine/context/history";
import type { Condition } from "@/lib/engine/contracts";
import { implementations } from "@/lib/engine/implementations";
import type { LlmMessage, Message } from "@/lib/protocol/messages";
import { type Definition, kindOf, type Plugin, pluginOf } from "./definition";

export interface ContextDefinition<Config extends z.ZodObject> extends Definition<Config> {
  /** Chooses what the model sees of an agent's history. A tool call and its result are kept together for you. */
  choose(messages: LlmMessage[], context: { config: z.output<Config> }): LlmMessage[];
}

export function defineContext<Config extends z.ZodObject = z.ZodObject>(
  definition: ContextDefinition<Config>,
): Plugin<Config> {
  const kind = kindOf(definition, "chat_completion_context", "history");
  const context = implement(kind, (config) => {
    return new History([], {
      trim: (messages) => definition.choose([...messages], { config: config as z.output<Config> }),
    });
  });
  return pluginOf(kind, () => implementations.set(kind.provider, context));
}

export interface ConditionDefinition<Config extends z.ZodObject, State> extends Definition<Config> {
  /** The state at the start of each run. */
  state?: State;
  /** Sees each turn's messages once. Return the reason to stop, or nothing to go on. Change `state` in place. */
  check(messages: Message[], context: { config: z.output<Config>; state: State }): string | undefined | false;
}

export function defineCondition<Config extends z.ZodObject = z.ZodObject, State extends object = object>(
  definition: ConditionDefinition<Config, State>,
): Plugin<Config> {
  const kind = kindOf(definition, "termination", "flag");
  const fresh = (): State => structuredClone(definition.state ?? ({} as State));
  const condition = implement(kind, (config): Condition => {
    let state = fresh();
    return {
      check: (batch) => definition.check(batch, { config: config as z.output<Config>, state }) || undefined,
      reset() {
        state = fresh();
      },
    };
  });
  return pluginOf(kind, () => implementations.set(kind.provider, condition));
}
