// Local models write their reasoning between <think> tags at the start of the reply.
const OPEN = "<think>";
const CLOSE = "</think>";

/** Tags later in a reply are taken for its subject, unless the model is known to reason in them (`anywhere`). */
export function splitThinking(text: string, anywhere: boolean): { thinking: string; answer: string } {
  const start = text.indexOf(OPEN);
  const end = text.indexOf(CLOSE, start);
  const isLeading = text.trimStart().startsWith(OPEN);
  if (!isLeading && !(anywhere && start >= 0 && end >= 0)) return { thinking: "", answer: text };
  if (end < 0) return { thinking: text.slice(start + OPEN.length).trim(), answer: "" };
  return { thinking: text.slice(start + OPEN.length, end).trim(), answer: text.slice(end + CLOSE.length).trim() };
}

/** Passes on streamed text without its leading reasoning, however the pieces cut the tags. */
export function withoutThinking(send: (text: string) => void): { write(piece: string): void; end(): void } {
  let stage: "start" | "thinking" | "after" | "answer" = "start";
  let held = "";
  const flush = (): void => {
    if (held) send(held);
    held = "";
  };
  return {
    write(piece) {
      held += piece;
      if (stage === "start") {
        const text = held.trimStart();
        if (text.startsWith(OPEN)) stage = "thinking";
        else if (!OPEN.startsWith(text)) stage = "answer";
      }
      if (stage === "thinking") {
        const end = held.indexOf(CLOSE);
        held = held.slice(end < 0 ? -CLOSE.length : end + CLOSE.length);
        if (end >= 0) stage = "after";
      }
      if (stage === "after") {
        held = held.trimStart();
        if (held) stage = "answer";
      }
      if (stage === "answer") flush();
    },
    end() {
      if (stage === "start") flush();
    },
  };
}
