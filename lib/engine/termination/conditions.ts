import { contains } from "@/lib/base/contains";
import { pythonFloat } from "@/lib/base/python-text";
import { withUnderscores } from "@/lib/config/kinds/names";
import {
  allCondition,
  anyCondition,
  externalCondition,
  functionCallCondition,
  handoffCondition,
  maxMessagesCondition,
  sourceMatchCondition,
  stopMessageCondition,
  textMentionCondition,
  textMessageCondition,
  timeoutCondition,
  tokenUsageCondition,
} from "@/lib/config/kinds/teams/conditions";
import { isChatMessage, isReasoning, type Message } from "@/lib/protocol/messages";
import { implement } from "../builder";
import type { Condition } from "../contracts";
import { displayText } from "../message-text";
import type { Scope } from "../scope";

const maxMessages = implement(maxMessagesCondition, ({ max_messages, include_agent_event }): Condition => {
  let count = 0;
  return {
    isAlwaysMet: max_messages <= 0,
    check(batch) {
      count += include_agent_event ? batch.length : batch.filter(isChatMessage).length;
      if (count < max_messages) return undefined;
      return `Maximum number of messages ${max_messages} reached, current message count: ${count}`;
    },
    reset() {
      count = 0;
    },
  };
});

const tokenUsage = implement(tokenUsageCondition, (config): Condition => {
  let [prompt, completion] = [0, 0];
  const reached = (count: number, limit: number | undefined): boolean => limit !== undefined && count >= limit;
  return {
    isAlwaysMet: [config.max_total_token, config.max_prompt_token, config.max_completion_token].some((limit) =>
      reached(0, limit),
    ),
    check(batch) {
      for (const { models_usage } of batch) {
        prompt += models_usage?.prompt_tokens ?? 0;
        completion += models_usage?.completion_tokens ?? 0;
      }
      const isOver =
        reached(prompt + completion, config.max_total_token) ||
        reached(prompt, config.max_prompt_token) ||
        reached(completion, config.max_completion_token);
      if (!isOver) return undefined;
      return `Token usage limit reached, total token count: ${prompt + completion}, prompt token count: ${prompt}, completion token count: ${completion}.`;
    },
    reset() {
      [prompt, completion] = [0, 0];
    },
  };
});

const timeout = implement(timeoutCondition, ({ timeout_seconds }): Condition => {
  let startedAt: number | undefined;
  return {
    start(scope) {
      startedAt = scope.effects.now(scope.key("started"));
    },
    check(_batch, scope) {
      const now = scope.effects.now(scope.key("now"));
      startedAt ??= now;
      if (now - startedAt < timeout_seconds * 1000) return undefined;
      return `Timeout of ${pythonFloat(timeout_seconds)} seconds reached`;
    },
    reset() {
      startedAt = undefined;
    },
  };
});

/** A condition that fires on the first message for which `reasonFor` has a reason. */
function onMessage(reasonFor: (message: Message) => string | false): Condition {
  return { check: (batch) => batch.map(reasonFor).find((reason) => reason !== false), reset() {} };
}

const messageConditions = [
  implement(textMentionCondition, ({ text }) =>
    onMessage((message) => !isReasoning(message) && contains(displayText(message), text) && `Text '${text}' mentioned`),
  ),
  implement(stopMessageCondition, () => onMessage(({ type }) => type === "StopMessage" && "Stop message received")),
  implement(handoffCondition, ({ target }) =>
    onMessage(
      (message) =>
        message.type === "HandoffMessage" &&
        message.target === target &&
        `Handoff to ${target} from ${message.source} detected.`,
    ),
  ),
  implement(sourceMatchCondition, ({ sources }) =>
    onMessage(({ source }) => sources.includes(source) && `'${source}' answered`),
  ),
  implement(textMessageCondition, (config) =>
    onMessage(
      ({ type, source }) =>
        type === "TextMessage" && source === (config.source ?? source) && `Text message received from '${source}'`,
    ),
  ),
  implement(functionCallCondition, ({ function_name }) =>
    onMessage(
      (message) =>
        message.type === "ToolCallExecutionEvent" &&
        message.content.some(({ name }) => [name, withUnderscores(name)].includes(function_name)) &&
        `Function '${function_name}' was executed.`,
    ),
  ),
  // This condition never fires, because a host stops a run through its abort signal.
  implement(externalCondition, () => onMessage(() => false)),
];

function startAll(children: Condition[], scope: Scope): void {
  for (const [index, child] of children.entries()) child.start?.(scope.at(String(index)));
}

const any = implement(anyCondition, (config, builder): Condition => {
  const children = config.conditions.map((child) => builder.condition(child));
  return {
    isAlwaysMet: children.some((child) => child.isAlwaysMet),
    start: (scope) => startAll(children, scope),
    check(batch, scope) {
      const reasons = children.flatMap((child, index) => child.check(batch, scope.at(String(index))) ?? []);
      return reasons.length ? reasons.join(", ") : undefined;
    },
    reset() {
      for (const child of children) child.reset();
    },
  };
});

const all = implement(allCondition, (config, builder): Condition => {
  const children = config.conditions.map((child) => builder.condition(child));
  /** A child that has fired is not asked again. The map keeps the order of firing. */
  const fired = new Map<Condition, string>();
  return {
    isAlwaysMet: children.every((child) => child.isAlwaysMet),
    start: (scope) => startAll(children, scope),
    check(batch, scope) {
      for (const [index, child] of children.entries()) {
        const reason = fired.has(child) ? undefined : child.check(batch, scope.at(String(index)));
        if (reason !== undefined) fired.set(child, reason);
      }
      return fired.size === children.length ? [...fired.values()].join(", ") : undefined;
    },
    reset() {
      fired.clear();
      for (const child of children) child.reset();
    },
  };
});

export const conditions = [maxMessages, tokenUsage, timeout, ...messageConditions, any, all];
