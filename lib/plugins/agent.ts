import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { classNameOf } from "@/lib/config/component";
import { PURPOSE } from "@/lib/config/kinds/agents/agents";
import { agentNameSchema } from "@/lib/config/kinds/names";
import { implement } from "@/lib/engine/builder";
import type { Agent } from "@/lib/engine/contracts";
import { implementations } from "@/lib/engine/implementations";
import type { ChatMessage } from "@/lib/protocol/messages";
import { type Definition, kindOf, type Plugin, pluginOf } from "./definition";
import { PluginState, performWith, type WorkContext } from "./work";

type AgentConfig<Config extends z.ZodObject> = z.output<Config> & { name: string; description: string };

export interface AgentDefinition<Config extends z.ZodObject, State> extends Definition<Config> {
  /** The state of a new one. */
  state?: State;
  /** A turn that a crash cut off may be taken again without asking. */
  repeatable?: boolean;
  /** Whether it changes nothing outside its session, so that an evaluation may call it. */
  harmless?: boolean;
  /** Takes one turn, and returns what it says. `messages` are those that it has not seen. What you throw fails the run. */
  respond(messages: ChatMessage[], context: WorkContext<AgentConfig<Config>, State>): string | Promise<string>;
}

/** Its config gets `name` and `description`, as every agent's has. */
export function defineAgent<Config extends z.ZodObject = z.ZodObject, State extends object = object>(
  definition: AgentDefinition<Config, State>,
): Plugin<Config> {
  const { state, repeatable = false } = definition;
  const plain = kindOf(definition, "agent", "bot");
  const kind = {
    ...plain,
    schema: z.object({
      name: agentNameSchema,
      description: z.string().default(plain.help).meta(PURPOSE),
      ...plain.schema.shape,
    }),
    starter: { name: classNameOf(plain.provider).toLowerCase() },
    repeatable: () => repeatable,
    harmless: () => definition.harmless === true,
  };

  const agent = implement(kind, ({ name, description }, _builder, tool): Agent => {
    const carried = new PluginState(name, state as JsonObject | undefined);
    return {
      role: "agent",
      name,
      description,
      async respond(messages, scope) {
        const call = { agent: name, tool, callId: scope.key("turn"), name: "respond", arguments: { messages } };
        const { content, isError } = await carried.call(call, scope);
        if (isError)
          throw new TeamwrightError("run_failed", `${name} failed (${content}); mend the plugin ${kind.provider}.`);
        return { message: scope.emit("reply", { source: name, content, type: "TextMessage" }), inner: [] };
      },
      saveState: () => carried.saveState(),
      loadState: (saved, reader) => carried.loadState(saved, reader),
      reset: () => carried.reset(),
    };
  });

  return pluginOf(kind, () => {
    implementations.set(kind.provider, agent);
    performWith<AgentConfig<Config>, State>(kind, state, ({ messages }, context) =>
      definition.respond(messages as ChatMessage[], context),
    );
  });
}
