"use client";

import { MessageCircleQuestion, ShieldCheck, TriangleAlert, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import type { Input as Answer, InputRequest } from "@/lib/protocol/run-events";
import { Button } from "../../ui/button";
import { Form, Input } from "../../ui/form";
import { isAnswered } from "../conversation-state";
import { useConversation, useConversationStore } from "../store";
import { Pairs } from "./tool-card";

type ToolRequest = Exclude<InputRequest, { kind: "question" }>;

const ICONS = { question: MessageCircleQuestion, approval: ShieldCheck, result: Wrench, repeat: TriangleAlert };

interface WaitingCardProps {
  kind: InputRequest["kind"];
  title: string;
  deadline?: string | undefined;
  children?: ReactNode;
}

export function WaitingCard({ kind, title, deadline, children }: WaitingCardProps): ReactNode {
  const Icon = ICONS[kind];
  return (
    <div className="flex gap-2 rounded-lg border border-warning/35 bg-warning-soft px-3 py-2.5">
      <Icon className="mt-0.75 text-warning" />
      <div className="min-w-0 grow">
        <p className="flex flex-wrap items-baseline justify-between gap-x-3 not-last:mb-1.5">
          <span className="font-medium wrap-anywhere">{title}</span>
          <span className="text-muted text-sm">
            waits until {deadline ? new Date(deadline).toLocaleTimeString() : "you answer"}
          </span>
        </p>
        {children}
      </div>
    </div>
  );
}

/** It stays until the request has an answer, also when the studio is back. */
export function LostAnswer({ request }: { request: InputRequest }): ReactNode {
  if (!useConversation(({ lastAnswer }) => lastAnswer?.request === request && lastAnswer.isLost)) return null;
  return (
    <p role="alert" className="mt-2 text-danger">
      Your answer was not sent, because the studio was not answering. Give it again.
    </p>
  );
}

export function useTypedAnswer({ requestId }: InputRequest): [text: string, setText: (text: string) => void] {
  const store = useConversationStore();
  return [
    useConversation(({ typedAnswers }) => typedAnswers[requestId] ?? ""),
    (text) => store.setState(({ typedAnswers }) => ({ typedAnswers: { ...typedAnswers, [requestId]: text } })),
  ];
}

function headline({ kind, agent, tool }: ToolRequest): string {
  if (kind === "repeat") return `${tool.name} was cut off while it ran, so it may or may not have happened`;
  return kind === "result"
    ? `${agent} called ${tool.name}, and waits for its result`
    : `${agent} wants to run ${tool.name}`;
}

function ToolRequestCard({ request }: { request: ToolRequest }): ReactNode {
  const answer = useConversation((state) => state.answer);
  const isHeld = useConversation((state) => state.isSending || state.isSettling || isAnswered(state, request));
  const [text, setText] = useTypedAnswer(request);
  const { kind } = request;
  const choice = (label: string, fields: Answer, variant?: "primary"): ReactNode => (
    <Button variant={variant} disabled={isHeld} onClick={() => answer(request, fields)}>
      {label}
    </Button>
  );
  /** The choice that takes the text, and that Enter in the field makes. */
  const submit = (label: string, variant?: "primary"): ReactNode => (
    <Button type="submit" variant={variant} disabled={isHeld}>
      {label}
    </Button>
  );
  const submitted = kind === "result" ? { content: text } : { approve: false, content: text.trim() || undefined };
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
        {submit("Refuse")}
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
        {submit("Send the result", "primary")}
      </>
    ),
  };
  return (
    <WaitingCard kind={kind} title={headline(request)} deadline={request.deadline}>
      <Pairs values={request.tool.arguments} bound={request.tool.bound} />
      <Form onSubmit={() => answer(request, submitted)} className="mt-2.5 flex flex-wrap gap-2">
        {actions[kind]}
      </Form>
      <LostAnswer request={request} />
    </WaitingCard>
  );
}

/** Something that the run waits for. A question is answered in the composer. */
export function RequestCard({ request }: { request: InputRequest }): ReactNode {
  if (request.kind !== "question") return <ToolRequestCard request={request} />;
  const title = `It is your turn, as ${request.agent}. Reply below.`;
  return (
    <WaitingCard kind="question" title={title} deadline={request.deadline}>
      <LostAnswer request={request} />
    </WaitingCard>
  );
}
