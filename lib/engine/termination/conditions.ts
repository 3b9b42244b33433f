import { allCondition, anyCondition, maxMessagesCondition, textMentionCondition } from "@/lib/config/kinds/conditions";
import { isChatMessage } from "@/lib/config/messages";
import { implement } from "../builder";
import type { Condition } from "../contracts";
import { displayText } from "../message-text";
import type { Scope } from "../scope";

const maxMessages = implement(maxMessagesCondition, ({ max_messages, include_agent_event }): Condition => {
  let count = 0;
  return {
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

const textMention = implement(
  textMentionCondition,
  ({ text }): Condition => ({
    check: (batch) =>
      batch.some((message) => displayText(message).includes(text)) ? `Text '${text}' mentioned` : undefined,
    reset() {},
  }),
);

function startAll(children: Condition[], scope: Scope): void {
  for (const [index, child] of children.entries()) child.start?.(scope.at(String(index)));
}

const any = implement(anyCondition, (config, builder): Condition => {
  const children = config.conditions.map((child) => builder.condition(child));
  return {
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

export const conditions = [maxMessages, textMention, any, all];
