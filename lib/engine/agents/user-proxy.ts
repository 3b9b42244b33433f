import { userProxyAgent } from "@/lib/config/kinds/agents";
import { implement } from "../builder";
import type { Agent } from "../contracts";
import { STATE_VERSION } from "../state";

export const userProxy = implement(
  userProxyAgent,
  ({ name, description }): Agent => ({
    role: "agent",
    name,
    description,
    async respond(_messages, scope) {
      const key = scope.key("question");
      const requestId = scope.effects.idAt(key);
      scope.emit("request", { source: name, request_id: requestId, content: "", type: "UserInputRequestedEvent" });
      const answer = await scope.effects.askHuman(
        { key, agent: name, requestId, question: { kind: "question" } },
        scope.signal,
      );
      return {
        message: scope.emit("reply", { source: name, content: answer.content ?? "", type: "TextMessage" }),
        inner: [],
      };
    },
    saveState: () => ({ type: "BaseState", version: STATE_VERSION }),
    loadState() {},
    reset() {},
  }),
);
