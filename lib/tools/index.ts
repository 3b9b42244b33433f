import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import { calculatorTool, clockTool, httpTool } from "@/lib/config/kinds/tools";
import { findKind } from "@/lib/config/registry";
import type { Credentials } from "@/lib/security/credentials";

export interface ToolContext {
  tool: Component;
  credentials: Credentials;
  signal: AbortSignal;
}

/** Does one call. The text of what it throws goes to the model as the call's result. */
export type ToolAdapter = (args: JsonObject, context: ToolContext) => Promise<string>;

/** Each is loaded when a team first calls it. */
export const toolAdapters = new Map<string, ToolAdapter>([
  [calculatorTool.provider, async (args) => (await import("./calculator")).calculate(String(args.expression))],
  [clockTool.provider, async (args) => (await import("./clock")).timeIn(String(args.place ?? ""), new Date())],
  [httpTool.provider, async (args, context) => (await import("./http")).callHttpTool(args, context)],
]);

export function runTool(args: JsonObject, context: ToolContext): Promise<string> {
  const { provider } = context.tool;
  const adapter = toolAdapters.get(findKind(provider)?.provider ?? provider);
  if (!adapter) throw new TeamwrightError("invalid_team", `${provider} cannot run here; replace it.`);
  return adapter(args, context);
}
