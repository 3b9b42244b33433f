import { setTimeout as sleep } from "node:timers/promises";
import { TeamwrightError } from "@/lib/base/errors";
import { extensionOf } from "@/lib/config/component";
import { replayModel, replyRulesSchema } from "@/lib/config/kinds/models/replay";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "./adapter";
import { replyByRule } from "./reply-rules";

const USED_UP =
  "No more mock responses available: the scripted model has used all its replies. Connect a real model, or start a new session.";
const NO_RULE =
  "The scripted model has no reply for this request. Connect a real model, or add a reply rule that fits.";

function wordsIn(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/**
 * Gives the reply of the first rule that fits, or else the one at the caller's position.
 * `"teamwright": {"word_delay_ms": n}` paces a streamed one.
 */
export const createReplayAdapter: CreateModelAdapter = (client) => {
  const script = configOf(replayModel, client).chat_completions;
  const rules = replyRulesSchema.parse(extensionOf(client).reply_rules) ?? [];
  const delay = Number(extensionOf(client).word_delay_ms) || 0;
  return {
    async complete({ messages, stream }, { position, signal, onChunk }) {
      const chosen = replyByRule(rules, messages, position);
      const reply = chosen ?? script[position];
      if (reply === undefined) throw new TeamwrightError("script_ended", rules.length ? NO_RULE : USED_UP);
      if (typeof reply !== "string") return reply;
      const words = wordsIn(reply);
      // AutoGen streams its replies without their line breaks.
      const chunks = (chosen ? reply : words.join(" ")).match(/\S+\s*/g) ?? [];
      for (const chunk of stream ? chunks : []) {
        if (delay) await sleep(delay, undefined, { signal });
        onChunk(chunk);
      }
      const prompt = messages.flatMap(({ content }) => (typeof content === "string" ? wordsIn(content) : []));
      const usage = { prompt_tokens: prompt.length, completion_tokens: words.length };
      return { finish_reason: "stop", content: reply, usage, cached: true };
    },
  };
};
