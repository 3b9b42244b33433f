import { type Component, participantName } from "@/lib/config/component";
import { agentTool, TASK_PARAMETERS, teamTool } from "@/lib/config/kinds/tools/agent-tools";
import { isChatMessage, type Message } from "@/lib/protocol/messages";
import { implement } from "../builder";
import type { Participant, Tool, ToolInvocation } from "../contracts";
import type { ToolResult } from "../effects";
import { modelText } from "../message-text";
import { isOwnFailure } from "../own-failure";
import type { Scope } from "../scope";

interface Settings {
  name: string;
  description: string;
  return_value_as_last_message: boolean;
}

async function perform(worker: Participant, invocation: ToolInvocation, scope: Scope): Promise<Message[]> {
  const task = scope.emit("task", { source: "user", content: String(invocation.arguments.task), type: "TextMessage" });
  if (worker.role === "team") {
    const [, said] = await scope.gather((inner) => worker.run([task], inner.at("team")));
    return [task, ...said];
  }
  const [{ inner, message }, said] = await scope.gather((turn) => worker.respond([task], turn.at(`0:${worker.name}`)));
  return invocation.isSilent ? [...inner, message] : said;
}

function resultOf(messages: Message[], onlyLast: boolean): ToolResult {
  const chat = messages.filter(isChatMessage);
  const parts = onlyLast
    ? chat.slice(-1).map(modelText)
    : chat.filter(({ source }) => source !== "user").map((message) => `${message.source}: ${modelText(message)}`);
  return { content: parts.join("\n\n"), isError: false };
}

function toolOf(
  worker: Participant,
  { name, description, return_value_as_last_message }: Settings,
  tool: Component,
): Tool {
  return {
    schema: { name, description, parameters: TASK_PARAMETERS, strict: true },
    isSequential: true,
    async invoke(invocation, scope) {
      const { agent, call, arguments: args, bound } = invocation;
      const asked = { key: scope.key("tool"), agent, tool, callId: call.id, name: call.name, arguments: args, bound };
      if (scope.effects.hasStub?.(asked)) return scope.effects.callTool(asked, scope.signal);
      try {
        const messages = await scope.contain((inner) => perform(worker, invocation, inner));
        return resultOf(messages, return_value_as_last_message);
      } catch (error) {
        scope.signal.throwIfAborted();
        if (!isOwnFailure(error)) throw error;
        return { content: error.message, isError: true };
      }
    },
  };
}

export const agentTools = [
  implement(agentTool, (config, builder, component) => {
    const agent = builder.delegate(config.agent, participantName(config.agent));
    return toolOf(agent, { ...config, name: agent.name, description: agent.description }, component);
  }),
  implement(teamTool, (config, builder, component) =>
    toolOf(builder.delegate(config.team, config.name), config, component),
  ),
];
