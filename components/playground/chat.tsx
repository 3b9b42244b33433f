"use client";

import { MessageSquare, Play, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { useStickToBottom } from "use-stick-to-bottom";
import { teamName } from "@/lib/config/component";
import { isScripted, scriptedTaskOf } from "@/lib/config/connect-model";
import { Callout } from "../ui/callout";
import { EmptyState } from "../ui/empty-state";
import { Composer } from "./composer";
import { RunTranscript } from "./run-transcript";
import { useConversation } from "./store";

function Welcome(): ReactNode {
  const team = useConversation((state) => state.team);
  const run = useConversation((state) => state.run);
  if (!team) return null;
  const task = scriptedTaskOf(team);
  return (
    <EmptyState
      icon={<MessageSquare />}
      title={teamName(team)}
      text={
        task
          ? "Send it the task that its script answers."
          : "Give the team a task. It remembers this session, even across restarts."
      }
    >
      {task && (
        <button
          type="button"
          onClick={() => run({ task })}
          className="flex gap-2.5 rounded-xl border border-accent-ink/40 bg-accent-soft px-3.5 py-3 text-left text-lg transition hover:border-accent-ink"
        >
          <Play className="mt-1 text-accent-ink" />
          {task}
        </button>
      )}
    </EmptyState>
  );
}

function ScriptNotice(): ReactNode {
  const askForModel = useConversation((state) => state.askForModel);
  if (!useConversation(({ team }) => team !== undefined && isScripted(team))) return null;
  return (
    <p className="flex gap-2 px-1 text-muted text-sm">
      <ScrollText className="mt-0.5" />
      <span>
        The model is scripted: its replies were written beforehand. The tools really run.{" "}
        <button type="button" onClick={() => askForModel()} className="font-medium text-accent-ink hover:underline">
          Connect a real model
        </button>
      </span>
    </p>
  );
}

export function Chat(): ReactNode {
  const runs = useConversation((state) => state.runs);
  const refusal = useConversation((state) => state.refusal);
  const isDisconnected = useConversation((state) => state.isDisconnected);
  const hasTeam = useConversation((state) => state.team !== undefined);
  const { scrollRef, contentRef, scrollToBottom } = useStickToBottom({ initial: "instant", resize: "instant" });

  return (
    <section aria-label="Chat" className="@container flex min-h-0 min-w-0 grow flex-col">
      <div ref={scrollRef} className="grow overflow-y-auto">
        <div
          ref={contentRef}
          role="log"
          aria-label="Messages"
          className="mx-auto flex min-h-full max-w-3xl flex-col gap-4 @xl:px-10 px-4 py-5"
        >
          {runs.map((run, index) => (
            <RunTranscript key={run.id} run={run} isLast={index === runs.length - 1} />
          ))}
          {!runs.length && <Welcome />}
        </div>
      </div>
      <div className="mx-auto grid w-full max-w-3xl shrink-0 grid-cols-1 gap-2 @xl:px-10 px-3 pt-1 @xl:pb-4 pb-3">
        {isDisconnected && (
          <Callout tone="warning">
            The studio is not answering. Nothing is lost, and this page catches up when it is back.
          </Callout>
        )}
        {refusal && !isDisconnected && <Callout tone="error">{refusal.message}</Callout>}
        <ScriptNotice />
        {hasTeam ? (
          <Composer onSend={() => scrollToBottom()} />
        ) : (
          <Callout tone="info">This team was deleted, so the session can be read but not continued.</Callout>
        )}
      </div>
    </section>
  );
}
