// OpenRouter's `reasoning_details`, which the model behind it may want back as it wrote them.
import type { JsonObject } from "@/lib/base/json";

/** The field in which each type of detail comes piece by piece. An encrypted one comes whole. */
const STREAMED_FIELDS = new Map([
  ["reasoning.text", "text"],
  ["reasoning.summary", "summary"],
]);
/** Anthropic and Google refuse their own reasoning text without its signature, which a cut reply lacks. */
const SIGNED_FORMAT = /^(anthropic-claude|google-gemini)/;

export class ReasoningDetails {
  private readonly details: JsonObject[] = [];

  addWhole(detail: JsonObject): void {
    this.details.push(detail);
  }

  addPiece(piece: JsonObject): void {
    const last = this.details.at(-1);
    const field = STREAMED_FIELDS.get(String(piece.type));
    if (!field || !last || last.type !== piece.type || last.index !== piece.index || last.signature) {
      this.details.push({ ...piece });
      return;
    }
    const text = `${last[field] ?? ""}${piece[field] ?? ""}`;
    Object.assign(last, Object.fromEntries(Object.entries(piece).filter(([, value]) => value)), { [field]: text });
  }

  get text(): string {
    return this.details.map((detail) => detail[STREAMED_FIELDS.get(String(detail.type)) ?? "text"] ?? "").join("");
  }

  finish(): JsonObject[] {
    return this.details.filter(
      ({ type, format, signature }) => type !== "reasoning.text" || signature || !SIGNED_FORMAT.test(String(format)),
    );
  }
}
