import { textOf } from "@/lib/config/component";
import { getAt, type Json } from "@/lib/config/json";
import type { Tool } from "../contracts";

/** The tool under the name and description that a workbench's `tool_overrides` give it. */
export function overridden(tool: Tool, overrides: Json | undefined): Tool {
  const { schema } = tool;
  const name = textOf(getAt(overrides, [schema.name, "name"])) || schema.name;
  const description = getAt(overrides, [schema.name, "description"]);
  return { ...tool, schema: { ...schema, name, ...(typeof description === "string" && { description }) } };
}
