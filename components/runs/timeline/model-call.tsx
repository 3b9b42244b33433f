"use client";

import { type ReactNode, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { CreateResult, LlmMessage } from "@/lib/protocol/messages";
import { useOperation } from "../../api/queries";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { CopyButton } from "../../ui/copy-button";
import { type Part, PartCards } from "./part-card";
import type { Step } from "./steps";

export const CALL_VIEWS = ["Sent", "Received", "Raw"] as const;
export type CallView = (typeof CALL_VIEWS)[number];

/** How many of a long request's latest messages show at first. */
const LATEST = 40;

function replyParts({ content, thought }: Pick<CreateResult, "content" | "thought">): Part[] {
  const said: Part[] =
    typeof content === "string"
      ? [{ label: "assistant", text: content }]
      : content.map((call) => ({ label: `assistant · calls ${call.name}`, text: call.arguments, isCode: true }));
  return thought ? [{ label: "thought", text: thought }, ...said] : said;
}

function messageParts(message: LlmMessage): Part[] {
  switch (message.type) {
    case "SystemMessage":
      return [{ label: "system", text: message.content }];
    case "UserMessage": {
      const pieces = [message.content].flat();
      const label = message.source === "user" ? "user" : `user · ${message.source}`;
      const text = pieces.filter((piece) => typeof piece === "string").join("\n");
      return [{ label, text, images: pieces.filter((piece) => typeof piece !== "string") }];
    }
    case "AssistantMessage":
      return replyParts(message);
    case "FunctionExecutionResultMessage":
      return message.content.map(({ name, content }) => ({ label: `tool · ${name}`, text: content }));
  }
}

function Sent({ request: { messages, tools, responseFormat } }: AnswerOf<"getModelCall">): ReactNode {
  const [isWhole, setIsWhole] = useState(false);
  const hidden = isWhole ? 0 : Math.max(0, messages.length - LATEST - 1);
  const offered = tools.map(({ name, description }) => `${name}: ${description}`).join("\n");
  return (
    <>
      <PartCards parts={messages.slice(0, 1).flatMap(messageParts)} />
      {hidden > 0 && <Button onClick={() => setIsWhole(true)}>Show {hidden.toLocaleString("en")} more</Button>}
      <PartCards parts={messages.slice(1 + hidden).flatMap(messageParts)} />
      {offered && <PartCards parts={[{ label: "tools offered", text: offered }]} />}
      {responseFormat && (
        <PartCards parts={[{ label: "reply format", text: JSON.stringify(responseFormat), isCode: true }]} />
      )}
    </>
  );
}

function Raw({ label, value }: { label: string; value: unknown }): ReactNode {
  const text = JSON.stringify(value, null, 2);
  return (
    <div className="rounded-lg border bg-raised pr-1 pb-2 pl-2.5">
      <div className="flex h-8 items-center justify-between text-muted text-xs">
        {label} <CopyButton label={`Copy: ${label}`} text={text} />
      </div>
      <pre className="whitespace-pre-wrap font-mono text-sm wrap-anywhere">{text}</pre>
    </div>
  );
}

export function ModelCall({ step, view }: { step: Step; view: CallView }): ReactNode {
  const { data, error } = useOperation("getModelCall", { id: step.runId, call: step.call ?? "" });
  if (error) return <Callout tone="error">{error.message}</Callout>;
  if (!data) return <p className="text-muted">Loading…</p>;
  const { request, sent, result } = data;
  if (view === "Raw")
    return (
      <>
        <Raw label={sent ? "request, as the provider got it" : "request"} value={sent ?? request} />
        {result && <Raw label="reply" value={result} />}
      </>
    );
  if (view === "Sent") return <Sent {...data} />;
  if (!result) return <p className="text-muted">{step.end ? "There was no reply." : "The reply is on its way."}</p>;
  return (
    <>
      <PartCards parts={replyParts(result)} />
      <p className="text-muted text-sm">
        Finish reason: {result.finish_reason}
        {result.cached && " · from the cache"}
      </p>
    </>
  );
}
