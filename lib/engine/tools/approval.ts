import { type Component, extensionOf } from "@/lib/config/component";
import type { Tool } from "../contracts";

/** Makes the tools of a component marked `"teamwright": {"approval": true}` ask, once, before each call. A refusal is the call's result. */
export function withApproval(tool: Tool, component: Component): Tool {
  if (extensionOf(component).approval !== true || tool.asksFirst) return tool;
  return {
    ...tool,
    asksFirst: true,
    async invoke(invocation, scope) {
      const { agent, call } = invocation;
      const key = scope.key("approval");
      const question = {
        kind: "approval",
        tool: { name: call.name, call_id: call.id, arguments: invocation.arguments },
      } as const;
      const answer = await scope.effects.askHuman(
        { key, agent, requestId: scope.effects.idAt(key), question },
        scope.signal,
      );
      if (answer.approve) return tool.invoke(invocation, scope);
      return { content: `The user refused this call${answer.content ? `: ${answer.content}` : "."}`, isError: true };
    },
  };
}
