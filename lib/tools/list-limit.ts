import { TeamwrightError } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import type { ToolSchema } from "@/lib/protocol/messages";

const SETTING = "TEAMWRIGHT_MAX_TOOL_LIST_CHARACTERS";

/**
 * Each tool of one workbench passes through the function that this returns. Every model call fits, sends and records
 * them all at once, and a small spec can stand for megabytes of them. `remedy` says how to offer fewer.
 */
export function toolListLimit(remedy: string): (tool: ToolSchema) => ToolSchema {
  const limit = limitSetting(SETTING);
  let characters = 0;
  return (tool) => {
    characters += JSON.stringify(tool).length;
    if (characters <= limit) return tool;
    const message = `The names, descriptions and schemas of this workbench's tools come to more than ${limit.toLocaleString("en")} characters; ${remedy}, or raise ${SETTING}.`;
    throw new TeamwrightError("too_large", message);
  };
}
