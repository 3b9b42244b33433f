"use client";

import { type ReactNode, useEffect, useState } from "react";
import type { Outcome } from "@/lib/config/errors";
import type { CreateResult, LlmMessage } from "@/lib/config/messages";
import type { ModelCallDetails } from "@/lib/studio/views";
import { Pairs } from "../playground/tool-card";
import { fetchOutcome } from "../ui/call-server";
import { Callout } from "../ui/callout";
import { formatDuration } from "../ui/format";
import { Segments } from "../ui/segments";
import type { Step } from "./steps";

const VIEWS = ["Sent", "Received", "Raw"] as const;

type Part = [label: string, text: string];

function replyParts({ content, thought }: Pick<CreateResult, "content" | "thought">): Part[] {
  const text =
    typeof content === "string" ? content : content.map((call) => `${call.name}(${call.arguments})`).join("\n");
  return [...(thought ? [["thought", thought] satisfies Part] : []), ["assistant", text]];
}

function sentParts(message: LlmMessage): Part[] {
  switch (message.type) {
    case "SystemMessage":
      return [["system", message.content]];
    case "UserMessage": {
      const text = [message.content].flat().map((part) => (typeof part === "string" ? part : "[image]"));
      return [[message.source === "user" ? "user" : `user · ${message.source}`, text.join("\n")]];
    }
    case "AssistantMessage":
      return replyParts({ content: message.content });
    case "FunctionExecutionResultMessage":
      return message.content.map((result) => [`tool · ${result.name}`, result.content]);
  }
}

function Parts({ parts }: { parts: Part[] }): ReactNode {
  return parts.map(([label, text], index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: a recorded request never changes order
    <div key={index} className="rounded-lg border bg-raised px-2.5 py-1.5">
      <p className="text-muted text-xs">{label}</p>
      <p className="whitespace-pre-wrap text-sm wrap-anywhere">{text}</p>
    </div>
  ));
}

function ModelCall({ step, view }: { step: Step; view: (typeof VIEWS)[number] }): ReactNode {
  const [outcome, setOutcome] = useState<Outcome<ModelCallDetails>>();
  const url = `/api/runs/${step.runId}/model-call?call=${encodeURIComponent(step.call ?? "")}`;
  useEffect(() => void fetchOutcome<ModelCallDetails>(url).then(setOutcome), [url]);
  if (!outcome) return <p className="text-muted">Loading…</p>;
  if (outcome.error) return <Callout tone="error">{outcome.error.message}</Callout>;
  const { request, result } = outcome.value;
  if (view === "Raw")
    return (
      <pre className="whitespace-pre-wrap font-mono text-sm wrap-anywhere">
        {JSON.stringify(outcome.value, null, 2)}
      </pre>
    );
  if (view === "Received")
    return result ? <Parts parts={replyParts(result)} /> : <p className="text-muted">There is no reply.</p>;
  const tools: Part[] = request.tools.length
    ? [["tools offered", request.tools.map(({ name }) => name).join(", ")]]
    : [];
  return <Parts parts={[...request.messages.flatMap(sentParts), ...tools]} />;
}

export function StepDetails({ step }: { step: Step }): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number]>("Sent");
  const { kind, usage, firstChunkMs } = step;
  const figures = [
    usage && `${usage.prompt_tokens.toLocaleString("en")} in · ${usage.completion_tokens.toLocaleString("en")} out`,
    firstChunkMs !== undefined && `first token after ${formatDuration(firstChunkMs)}`,
  ];
  return (
    <section aria-label="Selected step" className="grid grid-cols-1 gap-2 px-4 py-3">
      <header className="flex items-center justify-between">
        <h3 className="font-semibold">{kind === "Model" || kind === "Tool" ? `${kind} call` : kind}</h3>
        {kind === "Model" && <Segments label="Part of the call" options={VIEWS} value={view} onChange={setView} />}
      </header>
      <p className="whitespace-pre-wrap text-muted text-sm wrap-anywhere">
        {[step.summary, ...figures].filter(Boolean).join(" · ")}
      </p>
      {step.wasCutOff && (
        <Callout tone="info">The run was stopped, or the studio restarted, before this had finished.</Callout>
      )}
      {step.problem && <Callout tone="warning">{step.problem}</Callout>}
      {step.values && <Pairs values={step.values} />}
      {kind === "Model" && <ModelCall key={`${step.id}:${step.end}`} step={step} view={view} />}
    </section>
  );
}
