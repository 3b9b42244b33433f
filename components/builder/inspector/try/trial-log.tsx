"use client";

import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { withBoundNote } from "@/lib/protocol/bound-arguments";
import { isChatMessage, type Message } from "@/lib/protocol/messages";
import { isStepResult } from "@/lib/protocol/step-turns";
import type { TrialEvent } from "@/lib/studio/tools/views";
import { Files } from "../../../conversation/files";
import { Markdown } from "../../../conversation/markdown";
import { Callout } from "../../../ui/callout";
import { formatDuration } from "../../../ui/format";

function Output({ title, text, isError }: { title: string; text: string; isError?: boolean | null }): ReactNode {
  return (
    <div
      className={`rounded-lg border px-2.5 py-2 text-sm ${isError ? "border-danger/25 bg-danger-soft" : "bg-subtle"}`}
    >
      <p className={`font-medium wrap-anywhere ${isError ? "text-danger" : "text-muted"}`}>{title}</p>
      <pre className="mt-1 whitespace-pre-wrap font-mono wrap-anywhere">{text || "(nothing)"}</pre>
    </div>
  );
}

function MessageView({ message }: { message: Message }): ReactNode {
  switch (message.type) {
    case "ToolCallRequestEvent":
      return message.content.map((call, index) => (
        <Output
          key={call.id}
          title={`Calls ${call.name}`}
          text={withBoundNote(call.arguments, message.teamwright?.bound[index])}
        />
      ));
    case "ToolCallExecutionEvent":
      return message.content.map(({ call_id, name, content, is_error }) => (
        <Output key={call_id} title={`${name} ${is_error ? "failed" : "answered"}`} text={content} isError={is_error} />
      ));
    case "CodeGenerationEvent":
    case "ThoughtEvent":
      return <Markdown text={message.content} />;
    case "CodeExecutionEvent":
      return <Output title="Output" text={message.result.output} isError={message.result.exit_code !== 0} />;
    case "MultiModalMessage":
      return <Markdown text={message.content.filter((part) => typeof part === "string").join("\n")} />;
    case "HandoffMessage":
      return <p className="text-muted wrap-anywhere">Hands off to {message.target}.</p>;
  }
  // A step's result has just been shown as its tool's answer.
  if (!isChatMessage(message) || message.source === "user" || isStepResult(message)) return null;
  const { content, source } = message;
  return typeof content === "string" ? (
    <Markdown text={content} />
  ) : (
    <Output title={source} text={JSON.stringify(content, null, 2)} />
  );
}

function EventView({ event }: { event: TrialEvent }): ReactNode {
  switch (event.type) {
    case "message":
      return event.message.type !== "ModelClientStreamingChunkEvent" && <MessageView message={event.message} />;
    case "notice":
      return <p className="text-muted text-sm wrap-anywhere">{event.text}</p>;
    case "files":
      return <Files files={event.files} />;
    case "result": {
      const title = `${event.isError ? "Failed" : "Answered"} in ${formatDuration(event.milliseconds)}`;
      return <Output title={title} text={event.content} isError={event.isError} />;
    }
    case "ended":
      return event.error && <Callout tone="error">{event.error.message}</Callout>;
    default:
      return null;
  }
}

/** The text of the reply that is still being written. */
function unfinishedText(events: TrialEvent[]): string {
  return events.reduce((text, event) => {
    if (event.type !== "message") return text;
    return event.message.type === "ModelClientStreamingChunkEvent" ? text + event.message.content : "";
  }, "");
}

export function TrialLog({ events, isRunning }: { events: TrialEvent[]; isRunning: boolean }): ReactNode {
  const unfinished = unfinishedText(events);
  return (
    <div role="log" aria-label="Outcome" className="grid grid-cols-1 gap-2 empty:hidden">
      {events.map((event, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: events are only ever added at the end
        <EventView key={index} event={event} />
      ))}
      {unfinished && <Markdown text={unfinished} />}
      {isRunning && !unfinished && (
        <p className="flex items-center gap-2 text-muted">
          <LoaderCircle className="animate-spin" /> Working…
        </p>
      )}
    </div>
  );
}
