// Passes on a lone agent's words before its message is stored, and makes sure that they add up to the stored answer.

import type { Answer, Delta, LoneSpeaker } from "@/lib/engine/answer";
import { Draft } from "@/lib/models/reply/draft";
import { isWithinToolCall, type RunEvent } from "@/lib/protocol/run-events";

/** How a chat template's marks of a tool call begin. A reply that has them may be stored as a call. */
const CALL_MARK = /^[<[]/;

export class LiveAnswer {
  /** Some of what was passed on is not in the stored answer, as when a retry was worded differently. */
  hasDiverged = false;
  /** The id of the message whose model call is under way. */
  private messageId: string | undefined;
  /** The start of its text, for as long as that may turn out to be no part of the answer. */
  private held: string | undefined;
  /** What has been passed on beyond the stored messages. */
  private ahead = this.newDraft();
  private fresh = "";
  private hasSpoken = false;

  /** Without a `speaker`, it passes on only whole messages. */
  constructor(
    private readonly stored: Answer,
    private readonly speaker: LoneSpeaker | undefined,
  ) {}

  add(event: RunEvent): Delta | undefined {
    if (event.type === "ModelClientStreamingChunkEvent")
      return event.full_message_id === this.messageId ? this.write(event.content) : undefined;
    if (event.type === "ModelCallStarted" && event.agent === this.speaker?.name && !isWithinToolCall(event.call)) {
      [this.messageId, this.held] = [event.message_id, ""];
      this.ahead.restart();
    }
    return this.catchUp(this.stored.add(event));
  }

  end(): Delta | undefined {
    const delta = this.catchUp(this.stored.end());
    this.hasDiverged ||= this.ahead.text !== "";
    return delta;
  }

  private write(piece: string): Delta | undefined {
    if (this.hasDiverged) return undefined;
    if (this.held === undefined) this.ahead.write(piece);
    else {
      this.held += piece;
      if (!piece.trim() || this.mayBeLeftOut(this.held.trim())) return undefined;
      this.ahead.write((this.hasSpoken ? "\n\n" : "") + this.held);
      this.held = undefined;
    }
    const content = this.fresh;
    this.fresh = "";
    return content ? { content } : undefined;
  }

  private mayBeLeftOut(start: string): boolean {
    const { stopWords = [], hasTools } = this.speaker ?? {};
    if (stopWords.some((word) => `${word}.`.startsWith(start))) return true;
    if (hasTools && CALL_MARK.test(start)) this.messageId = undefined;
    return this.messageId === undefined;
  }

  /** What of a stored part of the answer has not been passed on. */
  private catchUp(delta: Delta | undefined): Delta | undefined {
    if (!delta?.content) return delta;
    const sent = this.ahead.text;
    this.hasDiverged ||= !delta.content.startsWith(sent);
    [this.ahead, this.messageId, this.hasSpoken] = [this.newDraft(), undefined, true];
    const content = delta.content.slice(sent.length);
    return content && !this.hasDiverged ? { content } : undefined;
  }

  private newDraft(): Draft {
    return new Draft((text) => {
      this.fresh += text;
    });
  }
}
