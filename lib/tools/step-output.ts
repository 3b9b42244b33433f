// A step's result is read by templates and rules, and its failure may be retried, so both must be what they seem.

import { isTeamwrightError, systemCodeOf } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type { ToolCall } from "@/lib/engine/effects";
import type { ToolOutput } from "./adapter";

/** With these, no connection was made. */
const NOT_REACHED = [
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "EHOSTUNREACH",
  "ENETUNREACH",
  "UND_ERR_CONNECT_TIMEOUT",
];
const SIZE_SETTING = "TEAMWRIGHT_MAX_RESULT_CHARACTERS";

/** Whether a call of unknown outcome may be made again without asking. */
export function isRepeatable({ tool, name, ownName = name }: ToolCall): boolean {
  const kind = findKind(tool.provider);
  return kind?.repeatable?.(configOf(kind, tool), ownName) === true;
}

/** Whether a tool that threw this, as at a timeout, may have done its work. */
export function leavesOutcomeUnknown(error: unknown): boolean {
  if (NOT_REACHED.includes(systemCodeOf(error) ?? "")) return false;
  return !isTeamwrightError(error) || ["run_failed", "unavailable", "too_large"].includes(error.code);
}

export function stepOutput(given: ToolOutput, call: ToolCall): ToolOutput {
  const output = typeof given === "string" ? { content: given } : given;
  if (output.isOutcomeUnknown && !isRepeatable(call)) {
    const content = `${output.content}\nThe call may have taken effect, so it is not repeated.`;
    return { ...output, content, isFinal: true };
  }
  const most = limitSetting(SIZE_SETTING);
  if (output.isError || output.content.length <= most) return output;
  const content = `The call was made, but its result is longer than ${most.toLocaleString("en-US")} characters, and a step passes on only a whole result; ask for less, or raise ${SIZE_SETTING}.`;
  return { ...output, content, isError: true, isFinal: true };
}
