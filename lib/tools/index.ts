import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { calculatorTool, clockTool, httpTool } from "@/lib/config/kinds/tools";
import { findKind } from "@/lib/config/registry";
import type { ToolAdapter } from "./adapter";

/** By provider. Each is loaded when a team first uses it. */
export const toolAdapters = new Map<string, () => Promise<ToolAdapter>>([
  [calculatorTool.provider, async () => (await import("./calculator")).calculatorAdapter],
  [clockTool.provider, async () => (await import("./clock")).clockAdapter],
  [httpTool.provider, async () => (await import("./http")).httpAdapter],
]);

export function adapterFor({ provider }: Component): Promise<ToolAdapter> {
  const load = toolAdapters.get(findKind(provider)?.provider ?? provider);
  if (!load) throw new TeamwrightError("invalid_team", `${provider} cannot run here; replace it.`);
  return load();
}
