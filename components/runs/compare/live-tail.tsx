"use client";

import type { ReactNode } from "react";
import type { InputRequest } from "@/lib/protocol/run-events";
import { LostAnswer, RequestCard, useTypedAnswer } from "../../conversation/cards/request-card";
import { hasTypedAnswer, isAnswered } from "../../conversation/conversation-state";
import { Markdown } from "../../conversation/markdown";
import { finishOf, pendingOf, speakersOf } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Form, Input } from "../../ui/form";
import { useLeaveGuard } from "../../ui/use-leave-guard";
import { SpeakerMessage } from "./entry-view";

function Reply({ request }: { request: InputRequest }): ReactNode {
  const { agent } = request;
  const answer = useConversation((state) => state.answer);
  const isHeld = useConversation((state) => state.isSending || isAnswered(state, request));
  const [content, setContent] = useTypedAnswer(request);
  return (
    <Form
      onSubmit={() => answer(request, { content })}
      className="grid grid-cols-[1fr_auto] items-center gap-x-2 *:nth-3:col-span-2"
    >
      <Input
        aria-label={`Reply as ${agent}`}
        placeholder={`Reply as ${agent}`}
        value={content}
        onChange={(event) => setContent(event.target.value)}
      />
      <Button type="submit" variant="primary" className="h-8" disabled={isHeld}>
        Send
      </Button>
      <LostAnswer request={request} />
    </Form>
  );
}

/** What a run is doing now: the replies being written, and whatever waits for a person. */
export function LiveTail(): ReactNode {
  const run = useConversation(({ runs }) => runs[0]);
  const refusal = useConversation((state) => state.refusal);
  useLeaveGuard(useConversation(hasTypedAnswer));
  if (!run || finishOf(run)) return null;
  return (
    <div className="grid grid-cols-1 gap-3 py-2">
      {speakersOf(run).map((speaker) => {
        const text = run.unfinished.findLast(({ source }) => source === speaker)?.content;
        return (
          <SpeakerMessage key={speaker} speaker={speaker}>
            {text ? <Markdown text={text} /> : <p className="animate-pulse text-muted">Working…</p>}
          </SpeakerMessage>
        );
      })}
      {pendingOf(run).map((request) =>
        request.kind === "question" ? (
          <Reply key={request.requestId} request={request} />
        ) : (
          <RequestCard key={request.requestId} request={request} />
        ),
      )}
      {refusal && <Callout tone="error">{refusal.message}</Callout>}
    </div>
  );
}
