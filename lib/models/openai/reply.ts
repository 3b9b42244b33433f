import type { ChatCompletion, ChatCompletionChunk } from "openai/resources/chat/completions";
import type { CreateResult, FunctionCall, Usage } from "@/lib/config/messages";

const FINISH_REASONS: Record<string, CreateResult["finish_reason"]> = {
  stop: "stop",
  length: "length",
  content_filter: "content_filter",
  tool_calls: "function_calls",
};

interface Piece {
  content?: string | null;
  reasoning_content?: string | null;
}

/** Builds one reply from a whole response or from its chunks. */
export class ReplyAssembler {
  private text = "";
  private reasoning = "";
  private readonly calls: FunctionCall[] = [];
  private usage: Usage = { prompt_tokens: 0, completion_tokens: 0 };
  private finishReason: string | undefined;

  addWhole({ choices, usage }: ChatCompletion): void {
    const choice = choices?.[0];
    if (!choice) throw new Error("its answer is not a chat completion");
    this.add(choice.message, choice.finish_reason ?? "unknown", usage);
    for (const call of choice.message.tool_calls ?? []) {
      if (call.type !== "custom")
        this.calls.push({ id: call.id, arguments: call.function.arguments, name: call.function.name });
    }
  }

  addChunk({ choices, usage }: ChatCompletionChunk, onText: (text: string) => void): void {
    const { delta = {}, finish_reason } = choices?.[0] ?? {};
    this.add(delta, finish_reason, usage);
    if (delta.content) onText(delta.content);
    for (const piece of delta.tool_calls ?? []) {
      const call = this.calls[piece.index] ?? { id: "", arguments: "", name: "" };
      this.calls[piece.index] = {
        id: call.id + (piece.id ?? ""),
        arguments: call.arguments + (piece.function?.arguments ?? ""),
        name: call.name + (piece.function?.name ?? ""),
      };
    }
  }

  private add(piece: Piece, finishReason: string | null | undefined, usage: Usage | null | undefined): void {
    this.text += piece.content ?? "";
    this.reasoning += piece.reasoning_content ?? "";
    this.finishReason = finishReason ?? this.finishReason;
    if (usage) this.usage = { prompt_tokens: usage.prompt_tokens, completion_tokens: usage.completion_tokens };
  }

  finish(): CreateResult {
    if (this.finishReason === undefined) throw new Error("its stream ended before the reply did");
    const { usage } = this;
    if (!this.calls.length) {
      const finish_reason = FINISH_REASONS[this.finishReason] ?? "unknown";
      return { finish_reason, content: this.text, usage, cached: false, thought: this.reasoning || null };
    }
    const content = this.calls
      .flat()
      .map((call) => ({ ...call, name: call.name.replace(/[^\w-]/g, "_").slice(0, 64) }));
    return { finish_reason: "function_calls", content, usage, cached: false, thought: this.text || null };
  }
}
