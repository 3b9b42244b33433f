import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { fileSurfer, webSurfer } from "@/lib/config/kinds/agents/surfers";
import { fileSearchTool, rememberTool } from "@/lib/config/kinds/memory/knowledge";
import {
  containerExecutor,
  containerNotebookExecutor,
  localExecutor,
  notebookExecutor,
} from "@/lib/config/kinds/tools/executors";
import { mcpTools, mcpWorkbench } from "@/lib/config/kinds/tools/mcp";
import { openApiWorkbench } from "@/lib/config/kinds/tools/openapi";
import { pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { postgresTool, sqlFileTool } from "@/lib/config/kinds/tools/sql";
import { calculatorTool, clockTool, httpTool } from "@/lib/config/kinds/tools/tools";
import { typeScriptTool } from "@/lib/config/kinds/tools/typescript-tool";
import { braveSearch, fetchPage, searxngSearch } from "@/lib/config/kinds/tools/web";
import { findKind } from "@/lib/config/registry";
import type { ToolAdapter } from "./adapter";

/** By provider. Each is loaded when a team first uses it. */
export const toolAdapters = new Map<string, () => Promise<ToolAdapter>>([
  [calculatorTool.provider, async () => (await import("./calculator")).calculatorAdapter],
  [clockTool.provider, async () => (await import("./clock")).clockAdapter],
  [containerExecutor.provider, async () => (await import("./code/container/adapter")).containerAdapter],
  [containerNotebookExecutor.provider, async () => (await import("./code/notebook")).notebookAdapter],
  [localExecutor.provider, async () => (await import("./code/local")).localAdapter],
  [notebookExecutor.provider, async () => (await import("./code/notebook")).notebookAdapter],
  [typeScriptTool.provider, async () => (await import("./typescript/adapter")).typeScriptAdapter],
  [httpTool.provider, async () => (await import("./http")).httpAdapter],
  [openApiWorkbench.provider, async () => (await import("./openapi/adapter")).openApiAdapter],
  [sqlFileTool.provider, async () => (await import("./sql/file")).sqlFileAdapter],
  [postgresTool.provider, async () => (await import("./sql/postgres")).postgresAdapter],
  [fetchPage.provider, async () => (await import("./web/fetch-page")).fetchPageAdapter],
  [searxngSearch.provider, async () => (await import("./web/searxng")).searxngAdapter],
  [braveSearch.provider, async () => (await import("./web/brave")).braveAdapter],
  [mcpWorkbench.provider, async () => (await import("./mcp")).mcpWorkbenchAdapter],
  ...mcpTools.map((kind) => [kind.provider, async () => (await import("./mcp")).mcpToolAdapter(kind)] as const),
  [pythonTool.provider, async () => (await import("./python/adapter")).pythonAdapter],
  [fileSearchTool.provider, async () => (await import("./knowledge")).fileSearchAdapter],
  [rememberTool.provider, async () => (await import("./knowledge")).rememberAdapter],
  [webSurfer.provider, async () => (await import("./surfers/web")).webSurferAdapter],
  [fileSurfer.provider, async () => (await import("./surfers/files")).fileSurferAdapter],
]);

export function adapterFor({ provider }: Component): Promise<ToolAdapter> {
  const load = toolAdapters.get(findKind(provider)?.provider ?? provider);
  if (!load) throw new TeamwrightError("invalid_team", `${provider} cannot run here; replace it.`);
  return load();
}
