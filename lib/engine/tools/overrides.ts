import { getAt, type Json, textOf } from "@/lib/base/json";
import type { Tool } from "../contracts";

/** The tool under the name and description that a workbench's `tool_overrides` give it. */
export function overridden(tool: Tool, overrides: Json | undefined): Tool {
  const { schema, formerName } = tool;
  const former = formerName === undefined ? undefined : getAt(overrides, [formerName]);
  const override = getAt(overrides, [schema.name]) ?? former;
  const name = textOf(getAt(override, ["name"])) || schema.name;
  const description = getAt(override, ["description"]);
  return {
    ...tool,
    schema: { ...schema, name, ...(typeof description === "string" && { description }) },
    ownName: tool.ownName ?? schema.name,
    formerName: textOf(getAt(former, ["name"])) || formerName,
  };
}
