import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { Tool } from "../contracts";

/** A tool whose work is an effect. */
export function externalTool(tool: Component): Tool {
  const kind = findKind(tool.provider);
  if (!kind?.toolSchema) throw new TeamwrightError("invalid_team", `${tool.provider} cannot run here; replace it.`);
  return {
    schema: kind.toolSchema(configOf(kind, tool)),
    invoke: ({ agent, call, arguments: args }, scope) =>
      scope.effects.callTool(
        { key: scope.key("tool"), agent, tool, callId: call.id, name: call.name, arguments: args },
        scope.signal,
      ),
  };
}
