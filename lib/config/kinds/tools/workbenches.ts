import { z } from "zod";
import { componentSchema } from "../../fields";
import { defineKind, type Kind, type Reporter } from "../../kind";
import { namedTools, reportDuplicates } from "../names";

export const toolOverridesSchema = z
  .record(z.string(), z.object({ name: z.string().nullish(), description: z.string().nullish() }))
  .default({})
  .meta({
    title: "Renamed tools",
    description: "Under a tool's own name, the name or description that the model sees instead.",
    group: "Advanced",
  });

const schema = z.object({
  tools: z
    .array(componentSchema)
    .default([])
    .meta({ title: "Tools", slot: ["tool"] }),
  tool_overrides: toolOverridesSchema,
});

export type StaticWorkbenchConfig = z.output<typeof schema>;

export function checkOverrides({ tools, tool_overrides }: StaticWorkbenchConfig, report: Reporter): void {
  const existing = [...new Set(namedTools(tools).map(({ name }) => name))];
  const renamed = Object.entries(tool_overrides).flatMap(([original, { name }]) =>
    name && name !== original ? [{ name, path: ["tool_overrides", original, "name"] }] : [],
  );
  reportDuplicates([...existing.map((name) => ({ name, path: ["tools"] })), ...renamed], "tools", report);
}

export const staticWorkbench = defineKind({
  provider: "autogen_core.tools.StaticWorkbench",
  type: "workbench",
  label: "Tool set",
  help: "A fixed list of tools. An agent or team used as a tool works out of sight.",
  icon: "wrench",
  schema,
  check: checkOverrides,
});

export const staticStreamWorkbench = defineKind({
  provider: "autogen_core.tools.StaticStreamWorkbench",
  type: "workbench",
  label: "Streaming tool set",
  help: "A fixed list of tools. An agent or team used as a tool joins the conversation.",
  icon: "wrench",
  schema,
  check: checkOverrides,
});

export const kinds: Kind[] = [staticWorkbench, staticStreamWorkbench];
