import { setTimeout as sleep } from "node:timers/promises";
import { TeamwrightError } from "@/lib/base/errors";
import { extensionOf } from "@/lib/config/component";
import { replayModel } from "@/lib/config/kinds/models";
import { configOf } from "@/lib/config/resolve";
import type { CreateModelAdapter } from "./adapter";

function wordsIn(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** Plays the reply at the caller's position. `"teamwright": {"word_delay_ms": n}` paces a streamed one. */
export const createReplayAdapter: CreateModelAdapter = (client) => {
  const script = configOf(replayModel, client).chat_completions;
  const delay = Number(extensionOf(client).word_delay_ms) || 0;
  return {
    async complete({ messages, stream }, { position, signal, onChunk }) {
      const reply = script[position];
      if (reply === undefined) {
        const message =
          "No more mock responses available: the scripted model has used all its replies. Connect a real model, or start a new session.";
        throw new TeamwrightError("script_ended", message);
      }
      if (typeof reply !== "string") return reply;
      const words = wordsIn(reply);
      for (const [index, word] of stream ? words.entries() : []) {
        if (delay) await sleep(delay, undefined, { signal });
        onChunk(index < words.length - 1 ? `${word} ` : word);
      }
      const prompt = messages.flatMap(({ content }) => (typeof content === "string" ? wordsIn(content) : []));
      const usage = { prompt_tokens: prompt.length, completion_tokens: words.length };
      return { finish_reason: "stop", content: reply, usage, cached: true };
    },
  };
};
