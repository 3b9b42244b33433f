"use client";

import { ArrowUp, LoaderCircle, Paperclip, Square } from "lucide-react";
import { type ClipboardEvent, type FormEvent, type ReactNode, useEffect, useLayoutEffect, useRef } from "react";
import { hasTypedAnswer } from "../conversation/conversation-state";
import { keepDraft } from "../conversation/kept-draft";
import { activeRun, pendingOf } from "../conversation/run-state";
import { useConversation, useConversationStore } from "../conversation/store";
import { Button, IconButton } from "../ui/button";
import { useLeaveGuard } from "../ui/use-leave-guard";
import { AttachmentTray } from "./attachment-tray";
import { pickFiles } from "./pick-files";

/** The session whose composer had the focus when its page gave way, as the page of a new session does to the session's own. */
let focusedIn: string | undefined;

export function Composer(): ReactNode {
  const store = useConversationStore();
  const draft = useConversation((state) => state.draft);
  const isRunning = useConversation((state) => activeRun(state.runs) !== undefined);
  const asker = useConversation(
    (state) => pendingOf(activeRun(state.runs)).find(({ kind }) => kind === "question")?.agent,
  );
  const isSending = useConversation((state) => state.isSending);
  const hasDraft = useConversation((state) => state.attachments.length > 0) || draft.trim() !== "";
  const canSend = hasDraft && !isSending;
  const { attach, stop } = store.getState();

  const box = useRef<HTMLTextAreaElement>(null);

  useEffect(() => keepDraft(store), [store]);
  useLayoutEffect(() => {
    const own = box.current;
    if (focusedIn && focusedIn === store.getState().session?.id) own?.focus();
    return () => {
      focusedIn = document.activeElement === own ? store.getState().session?.id : undefined;
    };
  }, [store]);
  // A deleted session has no page that could show its draft again.
  useLeaveGuard(useConversation((state) => state.isDraftAtRisk || state.wasDeleted) && hasDraft);
  useLeaveGuard(useConversation(hasTypedAnswer));

  function send(event: FormEvent): void {
    event.preventDefault();
    if (canSend) void store.getState().submit();
  }

  function paste(event: ClipboardEvent): void {
    const { files, types } = event.clipboardData;
    // A spreadsheet or a word processor offers a picture of what was copied beside its text.
    if (!files.length || (types.includes("text/plain") && types.includes("text/html"))) return;
    event.preventDefault();
    void attach([...files]);
  }

  return (
    <form
      onSubmit={send}
      className="grid grid-cols-1 gap-1 rounded-xl border bg-raised p-2 shadow-card transition focus-within:border-accent-ink"
    >
      <AttachmentTray isReply={asker !== undefined} />
      <textarea
        ref={box}
        aria-label="Message"
        dir="auto"
        placeholder={asker ? `Reply as ${asker}` : "Message the team"}
        value={draft}
        onChange={(event) => store.setState({ draft: event.target.value })}
        onKeyDown={(event) => event.key === "Enter" && !event.shiftKey && !event.nativeEvent.isComposing && send(event)}
        onPaste={paste}
        className="field-sizing-content max-h-52 @xl:min-h-9 w-full resize-none px-1.5 py-0.5 text-lg outline-none"
      />
      <div className="flex gap-2">
        <IconButton label="Attach files" className="mr-auto" onClick={() => pickFiles({ multiple: true }, attach)}>
          <Paperclip />
        </IconButton>
        {isRunning && (
          <Button onClick={stop}>
            <Square /> Stop
          </Button>
        )}
        <IconButton type="submit" variant="primary" label="Send" disabled={!canSend}>
          {isSending ? <LoaderCircle className="animate-spin" /> : <ArrowUp />}
        </IconButton>
      </div>
    </form>
  );
}
