// Short ways to write the templates.

import type { Json, JsonObject } from "@/lib/base/json";
import { type Component, withExtension } from "../component";
import type { TestCase } from "../evals/test-case";
import type { Kind } from "../kind";
import { assistantAgent } from "../kinds/agents/agents";
import { openAiModel, replayModel } from "../kinds/models";
import type { ReplyRule } from "../kinds/models/replay";
import { anyCondition, maxMessagesCondition, textMentionCondition } from "../kinds/teams/conditions";
import { roundRobinTeam } from "../kinds/teams/teams";
import { createComponent } from "../registry";

export interface Template {
  id: string;
  summary: string;
  component: Component;
  /** A team that is made from the template gets it. */
  testSet?: { name: string; cases: TestCase[] };
}

export function team(label: string, config: JsonObject, kind: Kind = roundRobinTeam): Component {
  return { ...createComponent(kind, config), label };
}

export function assistant(config: JsonObject): Component {
  return createComponent(assistantAgent, { model_client: createComponent(openAiModel), ...config });
}

export function scripted(...replies: Json[]): Component {
  return withExtension(createComponent(replayModel, { chat_completions: replies }), { word_delay_ms: 40 });
}

/** A scripted model that has no reply for a request that fits none of these. */
export function scriptedBy(...rules: ReplyRule[]): Component {
  return withExtension(scripted(), { reply_rules: rules as Json });
}

/** A scripted reply that calls one tool. */
export function toolCall(id: string, name: string, args: JsonObject): Json {
  const content = [{ id, name, arguments: JSON.stringify(args) }];
  return { finish_reason: "function_calls", content, usage: { prompt_tokens: 0, completion_tokens: 0 }, cached: false };
}

export function stopOn(text: string, max_messages: number, ...others: Component[]): Component {
  const conditions = [
    createComponent(textMentionCondition, { text }),
    ...others,
    createComponent(maxMessagesCondition, { max_messages }),
  ];
  return createComponent(anyCondition, { conditions });
}

/** The task that the chat offers, which the team's scripted models can answer. */
export function withTask(component: Component, scripted_task: string): Component {
  return withExtension(component, { scripted_task });
}

/** A scripted reply in which a team's lead judges a round. Without a speaker, the task is done. */
export function ledger(reason: string, speaker?: string, instruction = ""): string {
  const because = (answer: Json): Json => ({ reason, answer });
  return JSON.stringify({
    is_request_satisfied: because(!speaker),
    is_in_loop: because(false),
    is_progress_being_made: because(true),
    next_speaker: because(speaker ?? ""),
    instruction_or_question: because(instruction),
  });
}
