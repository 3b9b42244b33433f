import type { StoreApi } from "zustand";
import { splitNote } from "@/lib/protocol/attachments";
import type { InputRequest } from "@/lib/protocol/run-events";
import { type ConversationState, isAnswered } from "./conversation-state";
import { activeRun, answerTo, pendingOf } from "./run-state";

/** Longer than the gap between two hasty clicks, and shorter than reading the next request takes. */
const SETTLE_MS = 900;

/** What becomes of the draft when the question that it was to answer has gone. */
function afterQuestion(state: ConversationState, question: InputRequest): Partial<ConversationState> {
  const { draft, isSending, lastAnswer, runs } = state;
  if (!draft || isSending || isAnswered(state, question)) return {};
  const given = lastAnswer?.request === question ? answerTo(runs, question)?.content : undefined;
  // The studio did get this tab's answer, though it could not say so.
  if (typeof given === "string" && splitNote(given).typed === draft.trim()) return { draft: "", attachments: [] };
  return { isQuestionGone: true };
}

/**
 * When a request has its answer, from this tab or another, its card goes and the next takes its place under the pointer.
 * `isSettling` is set for a moment then, so that a click that was meant for the one does not answer the other.
 */
export function settleRequests(store: StoreApi<ConversationState>): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  store.subscribe((next, previous) => {
    if (next.isQuestionGone && !next.draft) store.setState({ isQuestionGone: false });
    if (next.runs === previous.runs) return;
    const pending = new Set(pendingOf(activeRun(next.runs)));
    const before = pendingOf(activeRun(previous.runs));
    if (before.every((request) => pending.has(request))) return;
    clearTimeout(timer);
    timer = setTimeout(() => store.setState({ isSettling: false }), SETTLE_MS);
    const question = before.find(({ kind }) => kind === "question");
    store.setState({ isSettling: true, ...(question && !pending.has(question) && afterQuestion(next, question)) });
  });
}
