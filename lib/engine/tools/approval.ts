import { approvalTimeoutOf } from "@/lib/config/approval-timeout";
import { type Component, extensionOf } from "@/lib/config/component";
import type { Tool } from "../contracts";
import { askAbout } from "./ask-about";

/** Makes the tools of a component marked `"teamwright": {"approval": true}` ask, once, before each call. A refusal is the call's result. */
export function withApproval(tool: Tool, component: Component): Tool {
  if (extensionOf(component).approval !== true || tool.asksFirst) return tool;
  const timeoutSeconds = approvalTimeoutOf(component);
  return {
    ...tool,
    asksFirst: true,
    async invoke(invocation, scope) {
      const answer = await askAbout(invocation, scope, { kind: "approval", timeoutSeconds });
      if (answer.approve) return tool.invoke(invocation, scope);
      if (answer.timedOut) {
        return {
          content: `This call was not made, because nobody approved it within ${timeoutSeconds} s.`,
          isError: true,
        };
      }
      return { content: `The user refused this call${answer.content ? `: ${answer.content}` : "."}`, isError: true };
    },
  };
}
