// Some models write their reasoning between tags at the start of the reply. Where the chat template has already opened
// the tag, the reply shows only its end.
import { parseJson } from "@/lib/base/json";

interface Tags {
  open: string;
  close: string;
}

const THINK: Tags = { open: "<think>", close: "</think>" };
const ALL: Tags[] = [
  THINK,
  { open: "<thinking>", close: "</thinking>" },
  { open: "<thought>", close: "</thought>" },
  { open: "<seed:think>", close: "</seed:think>" },
  { open: "[THINK]", close: "[/THINK]" },
  { open: "◁think▷", close: "◁/think▷" },
];

/** Models whose usual template opens the tag. Any other is known for it after its first reply. */
export const STARTS_IN_REASONING = /(?<![a-z\d])(r1|qwq|thinking)(?![a-z\d])/i;

export interface Split {
  thinking: string;
  answer: string;
  startedInReasoning: boolean;
}

function leadingTags(text: string): Tags | undefined {
  const start = text.trimStart();
  return ALL.find(({ open }) => start.startsWith(open));
}

/** Where a lone closing tag ends the reasoning, or -1. One in a sentence, in code or in JSON is ordinary text. */
function loneEnd(text: string): number {
  const end = text.indexOf(THINK.close);
  if (end < 0) return -1;
  const [before, after] = [text.slice(0, end), text.slice(end + THINK.close.length)];
  const isInSentence = /[ \t`'"“‘(]/.test(before.at(-1) ?? "") && !/^[ \t]*(\r?\n|$)/.test(after);
  const isInCode = before.split("```").length % 2 === 0;
  return before.includes(THINK.open) || isInSentence || isInCode || parseJson(text) !== undefined ? -1 : end;
}

/** Tags later in a reply are treated as ordinary text, unless the model is known to reason in them (`anywhere`). */
export function splitThinking(text: string, anywhere: boolean): Split {
  const between = (start: number, end: number, { close }: Tags, startedInReasoning = false): Split => ({
    thinking: text.slice(start, end < 0 ? undefined : end).trim(),
    answer: end < 0 ? "" : text.slice(end + close.length).trim(),
    startedInReasoning,
  });
  const isClosedLater =
    anywhere && text.includes(THINK.open) && text.lastIndexOf(THINK.close) > text.indexOf(THINK.open);
  const tags = leadingTags(text) ?? (isClosedLater ? THINK : undefined);
  if (tags) {
    const start = text.indexOf(tags.open) + tags.open.length;
    return between(start, text.indexOf(tags.close, start), tags);
  }
  const end = loneEnd(text);
  return end < 0 ? { thinking: "", answer: text, startedInReasoning: false } : between(0, end, THINK, true);
}

/** Passes on streamed text without its leading reasoning, however the pieces cut the tags. */
export class AnswerFilter {
  private stage: "start" | "thinking" | "after" | "answer" = "start";
  private close = THINK.close;
  private held = "";
  /** White space that is sent only if text follows it: that at the start, and any after reasoning, where the reply is trimmed. */
  private space = "";
  private hasReasoned = false;

  /** If `startsInReasoning` proves wrong, nothing is streamed, and the finished message brings the text. */
  constructor(
    private readonly send: (text: string) => void,
    private startsInReasoning: boolean,
  ) {}

  /** The server sends reasoning apart, so the text does not start with it. */
  expectAnswer(): void {
    this.startsInReasoning = false;
  }

  write(piece: string): void {
    if (this.stage === "start" && !this.held && !piece.trim()) {
      this.space += piece;
      return;
    }
    this.held += piece;
    if (this.stage === "start") this.readStart();
    if (this.stage === "thinking") {
      const end = this.held.indexOf(this.close);
      this.held = this.held.slice(end < 0 ? -this.close.length : end + this.close.length);
      if (end >= 0) [this.stage, this.space, this.hasReasoned] = ["after", "", true];
    }
    if (this.stage === "after") {
      this.held = this.held.trimStart();
      if (this.held) this.stage = "answer";
    }
    if (this.stage === "answer") this.flush();
  }

  end(): void {
    if (this.stage === "start") this.flush();
  }

  private readStart(): void {
    const tags = leadingTags(this.held);
    if (tags) this.close = tags.close;
    else if (ALL.some(({ open }) => open.startsWith(this.held.trimStart()))) return;
    this.stage = tags || this.startsInReasoning ? "thinking" : "answer";
  }

  private flush(): void {
    const text = this.hasReasoned ? this.held.trimEnd() : this.held;
    if (text) this.send(this.space + text);
    this.space = (text ? "" : this.space) + this.held.slice(text.length);
    this.held = "";
  }
}
