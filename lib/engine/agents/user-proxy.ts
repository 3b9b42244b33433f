import { timeoutSecondsOf, userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { implement } from "../builder";
import type { Agent } from "../contracts";
import { STATE_VERSION } from "../state";

export const userProxy = implement(
  userProxyAgent,
  ({ name, description }, _builder, component): Agent => ({
    role: "agent",
    name,
    description,
    async respond(messages, scope) {
      const key = scope.key("question");
      const requestId = scope.effects.idAt(key);
      const timeoutSeconds = timeoutSecondsOf(component);
      scope.emit("request", { source: name, request_id: requestId, content: "", type: "UserInputRequestedEvent" });
      const answer = await scope.effects.askHuman(
        { key, agent: name, requestId, question: { kind: "question" }, timeoutSeconds },
        scope.signal,
      );
      const content = answer.timedOut ? `(No reply came within ${timeoutSeconds} s.)` : (answer.content ?? "");
      const last = messages.at(-1);
      const message =
        last?.type === "HandoffMessage" && last.target === name
          ? scope.emit("reply", { source: name, content, target: last.source, context: [], type: "HandoffMessage" })
          : scope.emit("reply", { source: name, content, type: "TextMessage" });
      return { message, inner: [] };
    },
    saveState: () => ({ type: "BaseState", version: STATE_VERSION }),
    loadState() {},
    reset() {},
  }),
);
