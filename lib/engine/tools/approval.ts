import type { JsonObject } from "@/lib/base/json";
import { approvalTimeoutOf } from "@/lib/config/approval-timeout";
import type { Tool } from "../contracts";
import { askAbout } from "./ask-about";

/** Makes a tool whose `settings` have `"approval": true` ask, once, before each call. A refusal is the call's result. */
export function withApproval(tool: Tool, settings: JsonObject): Tool {
  if (settings.approval !== true || tool.asksFirst) return tool;
  const timeoutSeconds = approvalTimeoutOf(settings);
  return {
    ...tool,
    asksFirst: true,
    async invoke(invocation, scope) {
      const whole = tool.binding?.apply(invocation, scope) ?? invocation;
      if ("problem" in whole) return { content: whole.problem, isError: true };
      const answer = await askAbout(whole, scope, { kind: "approval", tool: tool.component, timeoutSeconds });
      if (answer.approve) return tool.invoke(invocation, scope);
      if (answer.timedOut) {
        return {
          content: `This call was not made, because nobody approved it within ${timeoutSeconds} s.`,
          isError: true,
          isFinal: true,
        };
      }
      return {
        content: `The user refused this call${answer.content ? `: ${answer.content}` : "."}`,
        isError: true,
        isFinal: true,
      };
    },
  };
}
