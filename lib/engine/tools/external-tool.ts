import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { withUnderscores } from "@/lib/config/kinds/names";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { ToolSchema } from "@/lib/protocol/messages";
import type { Tool, Workbench } from "../contracts";
import type { Effects } from "../effects";
import { overridden } from "./overrides";

function toolOf(tool: Component, { checksOwnArguments, ...schema }: ToolSchema): Tool {
  return {
    component: tool,
    schema,
    checksOwnArguments,
    invoke: ({ agent, call, arguments: args, exactArguments, bound, isForStep }, scope) =>
      scope.effects.callTool(
        {
          key: scope.key("tool"),
          agent,
          tool,
          callId: call.id,
          name: call.name,
          ownName: schema.name,
          arguments: args,
          bound,
          isForStep,
          writtenArguments: checksOwnArguments ? call.arguments : exactArguments,
        },
        scope.signal,
      ),
  };
}

function withFormerName(tool: Tool): Tool {
  const formerName = withUnderscores(tool.schema.name);
  return formerName === tool.schema.name ? tool : { ...tool, formerName };
}

/** The tools of a component whose work is an effect. Unless its kind knows them, they are asked for once in a run. */
export function externalTools(component: Component, agent: string, isForStep?: boolean): Workbench {
  const kind = findKind(component.provider);
  if (!kind || kind.runnable === false)
    throw new TeamwrightError("invalid_team", `${component.provider} cannot run here; replace it.`);
  const toTools = (schemas: ToolSchema[]): Tool[] =>
    schemas.map((schema) => overridden(toolOf(component, schema), component.config.tool_overrides));
  const known = kind.toolSchema && toTools([kind.toolSchema(configOf(kind, component))]).map(withFormerName);
  const listed = new WeakMap<Effects, Tool[]>();
  return {
    async listTools(scope) {
      const { effects, signal } = scope;
      const tools =
        known ??
        listed.get(effects) ??
        toTools(await effects.listTools({ key: scope.key("list"), agent, tool: component, isForStep }, signal));
      listed.set(effects, tools);
      return tools;
    },
  };
}
