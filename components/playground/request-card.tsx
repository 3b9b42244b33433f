"use client";

import type { ReactNode } from "react";
import type { InputRequest } from "@/lib/config/run-events";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { useConversation } from "./store";
import { Pairs } from "./tool-card";

/** Something that the run waits for. A question is answered in the composer. */
export function RequestCard({ request }: { request: InputRequest }): ReactNode {
  const answer = useConversation((state) => state.answer);
  const isSending = useConversation((state) => state.isSending);
  const { requestId, agent } = request;
  if (request.kind === "question") {
    return (
      <Callout tone="info">
        It is your turn, as <span className="font-medium">{agent}</span>. Reply below; the run waits{" "}
        {request.deadline ? "for a limited time" : "until you do"}.
      </Callout>
    );
  }
  const isRepeat = request.kind === "repeat";
  const actions = (
    <>
      <Button variant="primary" disabled={isSending} onClick={() => answer({ requestId, approve: true })}>
        {isRepeat ? "Run it again" : "Approve"}
      </Button>
      <Button disabled={isSending} onClick={() => answer({ requestId, approve: false })}>
        {isRepeat ? "Skip it" : "Refuse"}
      </Button>
    </>
  );
  return (
    <Callout tone="warning" actions={actions}>
      <p className="mb-1.5 font-medium">
        {isRepeat
          ? `The studio stopped while ${request.tool.name} was running, so it may or may not have happened`
          : `${agent} wants to run ${request.tool.name}`}
      </p>
      <Pairs values={request.tool.arguments} />
    </Callout>
  );
}
