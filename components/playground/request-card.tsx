"use client";

import { type ReactNode, useState } from "react";
import type { Input as Answer, InputRequest } from "@/lib/config/run-events";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Input } from "../ui/form";
import { useConversation } from "./store";
import { Pairs } from "./tool-card";

type ToolRequest = Exclude<InputRequest, { kind: "question" }>;

function headline({ kind, agent, tool }: ToolRequest): string {
  if (kind === "repeat") return `The studio stopped while ${tool.name} was running, so it may or may not have happened`;
  return kind === "result"
    ? `${agent} called ${tool.name}, and waits for its result`
    : `${agent} wants to run ${tool.name}`;
}

function ToolRequestCard({ request }: { request: ToolRequest }): ReactNode {
  const answer = useConversation((state) => state.answer);
  const isSending = useConversation((state) => state.isSending);
  const [text, setText] = useState("");
  const { kind, requestId } = request;
  const choice = (label: string, fields: Answer, variant?: "primary"): ReactNode => (
    <Button variant={variant} disabled={isSending} onClick={() => answer({ requestId, ...fields })}>
      {label}
    </Button>
  );
  const field = (label: string): ReactNode => (
    <Input
      aria-label={label}
      placeholder={label}
      className="h-7! min-w-40 flex-1"
      value={text}
      onChange={(event) => setText(event.target.value)}
    />
  );
  const actions = {
    approval: (
      <>
        {choice("Approve", { approve: true }, "primary")}
        {choice("Refuse", { approve: false, content: text.trim() || undefined })}
        {field("Reason for refusing (optional)")}
      </>
    ),
    repeat: (
      <>
        {choice("Run it again", { approve: true }, "primary")}
        {choice("Skip it", { approve: false })}
      </>
    ),
    result: (
      <>
        {field("Result")}
        {choice("Send the result", { content: text }, "primary")}
      </>
    ),
  };
  return (
    <Callout tone="warning" actions={actions[kind]}>
      <p className="mb-1.5 font-medium">{headline(request)}</p>
      <Pairs values={request.tool.arguments} />
    </Callout>
  );
}

/** Something that the run waits for. A question is answered in the composer. */
export function RequestCard({ request }: { request: InputRequest }): ReactNode {
  if (request.kind !== "question") return <ToolRequestCard request={request} />;
  return (
    <Callout tone="info">
      It is your turn, as <span className="font-medium">{request.agent}</span>. Reply below; the run waits{" "}
      {request.deadline ? "for a limited time" : "until you do"}.
    </Callout>
  );
}
