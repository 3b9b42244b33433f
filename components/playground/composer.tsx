"use client";

import { ArrowUp, Square } from "lucide-react";
import { type FormEvent, type ReactNode, useEffect } from "react";
import { Button, IconButton } from "../ui/button";
import { activeRun, pendingOf } from "./run-state";
import { type ConversationState, useConversation, useConversationStore } from "./store";

/** Well inside what a browser lets a page store. */
const MAX_KEPT_LENGTH = 500_000;

export function Composer({ onSend }: { onSend(): void }): ReactNode {
  const store = useConversationStore();
  const draft = useConversation((state) => state.draft);
  const isRunning = useConversation((state) => activeRun(state.runs) !== undefined);
  const asker = useConversation(
    (state) => pendingOf(activeRun(state.runs)).find(({ kind }) => kind === "question")?.agent,
  );
  const canSend = useConversation((state) => !state.isSending && state.draft.trim() !== "");

  // A half-written message outlives a visit to another page.
  useEffect(() => {
    const keyOf = ({ session, teamId }: ConversationState): string => `teamwright:message:${session?.id ?? teamId}`;
    const state = store.getState();
    store.setState({ draft: state.draft || (sessionStorage.getItem(keyOf(state)) ?? "") });
    return store.subscribe((next, previous) => {
      if (next.draft === previous.draft) return;
      sessionStorage.removeItem(keyOf(previous));
      if (next.draft && next.draft.length < MAX_KEPT_LENGTH) sessionStorage.setItem(keyOf(next), next.draft);
    });
  }, [store]);

  function send(event: FormEvent): void {
    event.preventDefault();
    if (!canSend) return;
    onSend();
    void store.getState().submit();
  }

  return (
    <form
      onSubmit={send}
      className="flex items-end gap-2 rounded-xl border bg-raised p-2 shadow-card transition focus-within:border-accent-ink"
    >
      <textarea
        aria-label="Message"
        placeholder={asker ? `Reply as ${asker}` : "Message the team"}
        value={draft}
        onChange={(event) => store.setState({ draft: event.target.value })}
        onKeyDown={(event) => event.key === "Enter" && !event.shiftKey && !event.nativeEvent.isComposing && send(event)}
        className="field-sizing-content max-h-52 min-h-12 w-0 grow resize-none px-1.5 py-0.5 text-lg outline-none"
      />
      {isRunning && (
        <Button onClick={() => store.getState().stop()}>
          <Square /> Stop
        </Button>
      )}
      <IconButton type="submit" variant="primary" label="Send" disabled={!canSend}>
        <ArrowUp />
      </IconButton>
    </form>
  );
}
