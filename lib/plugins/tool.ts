import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import { explainError } from "@/lib/base/explain-issue";
import { type JsonObject, omit } from "@/lib/base/json";
import { toolNameSchema } from "@/lib/config/kinds/names";
import { BIGINT_SCHEMA } from "@/lib/config/schema/json-schema";
import { implement } from "@/lib/engine/builder";
import type { Tool } from "@/lib/engine/contracts";
import { implementations } from "@/lib/engine/implementations";
import { type Definition, kindOf, type Plugin, pluginOf } from "./definition";
import { PluginState, performWith, type WorkContext } from "./work";

export interface ToolDefinition<Config extends z.ZodObject, Arguments extends z.ZodObject, State>
  extends Definition<Config> {
  /** What the model calls it. */
  name: string;
  /** The model reads this to decide when to call it. */
  description: string;
  parameters: Arguments;
  /** The state of a new one. Calls to a tool that has state take turns. */
  state?: State;
  /** A call that a crash cut off may be made again without asking. */
  repeatable?: boolean;
  /** Whether it changes nothing outside its session, so that an evaluation may call it. */
  harmless?: boolean;
  /** The model gets the text that you return, anything else as JSON, and what you throw as an error. */
  run(args: z.output<Arguments>, context: WorkContext<z.output<Config>, State>): unknown;
}

function unrepresentable({ zodSchema }: { zodSchema: z.core.$ZodTypes }) {
  return zodSchema._zod.def.type === "bigint" ? { ...BIGINT_SCHEMA } : "throw";
}

export function defineTool<
  Arguments extends z.ZodObject,
  Config extends z.ZodObject = z.ZodObject,
  State extends object = object,
>(definition: ToolDefinition<Config, Arguments, State>): Plugin<Config> {
  const { name, description, parameters, state, repeatable = false } = definition;
  if (!toolNameSchema.safeParse(name).success)
    throw new TeamwrightError(
      "bad_request",
      `“${name}” cannot name a tool; use only letters, digits, underscores, dots and hyphens.`,
    );
  const schema = {
    name,
    description,
    parameters: omit(z.toJSONSchema(parameters, { io: "input", unrepresentable }) as JsonObject, "$schema"),
  };
  const kind = {
    ...kindOf({ help: description, ...definition }, "tool", "wrench"),
    toolSchema: () => schema,
    repeatable: () => repeatable,
    harmless: () => definition.harmless === true,
  };

  const stateful = implement(kind, (_config, builder, tool): Tool => {
    const carried = builder.keep(name, () => new PluginState(name, state as JsonObject));
    return {
      component: tool,
      schema,
      isSequential: true,
      invoke: ({ agent, call, arguments: args, exactArguments: writtenArguments, bound }, scope) =>
        carried.call(
          { agent, tool, callId: call.id, name: call.name, arguments: args, writtenArguments, bound },
          scope,
        ),
    };
  });

  return pluginOf(kind, () => {
    if (state) implementations.set(kind.provider, stateful);
    performWith<z.output<Config>, State>(kind, state, (args, context) => {
      const parsed = parameters.safeParse(args, { reportInput: true });
      if (!parsed.success) throw new Error(`In the arguments, ${explainError(parsed.error, "the whole")}.`);
      return definition.run(parsed.data, context);
    });
  });
}
