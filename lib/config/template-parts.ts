// Short ways to write the templates.
import { type Component, withExtension } from "./component";
import type { Json, JsonObject } from "./json";
import { assistantAgent } from "./kinds/agents";
import { openAiModel, replayModel } from "./kinds/models";
import { roundRobinTeam } from "./kinds/teams";
import { createComponent } from "./registry";

export function team(label: string, config: JsonObject): Component {
  return { ...createComponent(roundRobinTeam, config), label };
}

export function assistant(config: JsonObject): Component {
  return createComponent(assistantAgent, { model_client: createComponent(openAiModel), ...config });
}

export function scripted(...replies: Json[]): Component {
  return withExtension(createComponent(replayModel, { chat_completions: replies }), { word_delay_ms: 40 });
}

/** A scripted reply that calls one tool. */
export function toolCall(id: string, name: string, args: JsonObject): Json {
  const content = [{ id, name, arguments: JSON.stringify(args) }];
  return { finish_reason: "function_calls", content, usage: { prompt_tokens: 0, completion_tokens: 0 }, cached: false };
}
