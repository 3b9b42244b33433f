"use client";

import { clsx } from "clsx";
import { LoaderCircle, MessageSquare, Paperclip, Play, ScrollText } from "lucide-react";
import Link from "next/link";
import { type DragEvent, type ReactNode, useState } from "react";
import { teamName } from "@/lib/config/component";
import { isScripted, scriptedTaskOf } from "@/lib/config/connections/connect-model";
import { formatSize, MAX_ATTACHED_BYTES } from "@/lib/protocol/attachments";
import { NoWorkerNotice } from "../conversation/no-worker-notice";
import { activeRun } from "../conversation/run-state";
import { useConversation } from "../conversation/store";
import { isAtField } from "../inputs/inputs-form";
import { Callout } from "../ui/callout";
import { EmptyState } from "../ui/empty-state";
import { DropNotice } from "../ui/files";
import { Composer } from "./composer";
import { ProtectionNotice, TryNotice } from "./protection-notice";
import { NewInputsButton, NewSessionInputs, SessionInputs, useInputFields } from "./session-inputs";
import { TeamChangeNotice } from "./team-change-notice";
import { MessageList } from "./transcript/message-list";

function Welcome(): ReactNode {
  const team = useConversation((state) => state.team);
  const run = useConversation((state) => state.run);
  const hasSession = useConversation((state) => state.session !== undefined);
  const fields = useInputFields();
  if (!team) return null;
  const task = scriptedTaskOf(team);
  const asks = !hasSession && fields.length > 0;
  const invitation = task
    ? "Send it the task that its script answers."
    : "Give the team a task. It remembers this session, even across restarts.";
  return (
    <EmptyState
      icon={<MessageSquare />}
      title={teamName(team)}
      text={asks ? "Fill in its inputs, then send a task. They stay fixed for the session." : invitation}
    >
      {(asks || task) && (
        <div className={clsx("grid grid-cols-1 gap-4", asks && "w-84 max-w-[calc(100cqw-3rem)]")}>
          {asks && <NewSessionInputs fields={fields} />}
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
        </div>
      )}
    </EmptyState>
  );
}

function ScriptNotice(): ReactNode {
  const askForModel = useConversation((state) => state.askForModel);
  const isProtected = useConversation((state) => state.session?.isProtected);
  if (!useConversation(({ team, session }) => team !== undefined && !session?.evaluationId && isScripted(team)))
    return null;
  return (
    <p className="flex gap-2 px-1 text-muted text-sm">
      <ScrollText className="mt-0.5" />
      <span>
        The model is scripted: its replies were written beforehand.{!isProtected && " The tools really run."}{" "}
        <button type="button" onClick={() => askForModel()} className="font-medium text-accent-ink hover:underline">
          Connect a real model
        </button>
      </span>
    </p>
  );
}

function Messages(): ReactNode {
  const sessionId = useConversation((state) => state.session?.id);
  const isLoading = useConversation((state) => state.isLoading);
  const isEmpty = useConversation(({ runs, replacements }) => !runs.length && !replacements.length);
  if (!isEmpty) return <MessageList key={sessionId} />;
  return (
    <div role="log" aria-label="Messages" aria-busy={isLoading} className="flex grow overflow-y-auto">
      {isLoading ? (
        <LoaderCircle role="img" aria-label="Loading" className="m-auto animate-spin text-faint" />
      ) : (
        <Welcome />
      )}
    </div>
  );
}

function Notices(): ReactNode {
  const refusal = useConversation((state) => state.refusal);
  const hold = useConversation(({ runs }) => activeRun(runs)?.hold);
  const isDisconnected = useConversation((state) => state.isDisconnected);
  const wasDeleted = useConversation((state) => state.wasDeleted);
  const isQuestionGone = useConversation((state) => state.isQuestionGone);
  const hasSession = useConversation((state) => state.session !== undefined);
  const isInForm = isAtField(refusal, useInputFields()) && !hasSession;
  const remedy = hasSession && refusal?.field && <NewInputsButton>New session</NewInputsButton>;
  const outage = isDisconnected && !refusal && "The studio is not answering. This page catches up when it is back.";
  const warning = hold ?? outage;
  return (
    <>
      {wasDeleted && <Callout tone="warning">This session was deleted. A message from here starts a new one.</Callout>}
      {isQuestionGone && !wasDeleted && (
        <Callout tone="warning">
          The question that you were answering is no longer open. Your text has not been sent.
        </Callout>
      )}
      {warning && <Callout tone="warning">{warning}</Callout>}
      {refusal && !isInForm && (
        <Callout tone="error" actions={remedy}>
          {refusal.message}
        </Callout>
      )}
    </>
  );
}

export function Chat(): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const hasTeam = useConversation((state) => state.team !== undefined);
  const isTry = useConversation((state) => Boolean(state.session?.evaluationId));
  const attach = useConversation((state) => state.attach);
  const [isOver, setIsOver] = useState(false);

  // Preventing the default also tells the window, which would import the files, that they are taken.
  function onFileDrag(event: DragEvent): void {
    if (!hasTeam || isTry || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const staysInside = event.relatedTarget instanceof Node && event.currentTarget.contains(event.relatedTarget);
    setIsOver(event.type === "dragover" || (event.type === "dragleave" && staysInside));
    if (event.type === "drop") void attach([...event.dataTransfer.files]);
  }

  return (
    <section
      aria-label="Chat"
      onDragOver={onFileDrag}
      onDragLeave={onFileDrag}
      onDrop={onFileDrag}
      className="@container relative flex min-h-0 min-w-0 grow flex-col"
    >
      <SessionInputs />
      <Messages />
      <div className="mx-auto grid w-full max-w-3xl shrink-0 grid-cols-1 gap-2 @xl:px-11 px-3 pt-1 @xl:pb-4 pb-3">
        <Notices />
        <ScriptNotice />
        {isTry ? (
          <TryNotice teamId={teamId} />
        ) : hasTeam ? (
          <>
            <NoWorkerNotice />
            <TeamChangeNotice />
            <ProtectionNotice />
            <Composer />
          </>
        ) : (
          <Callout tone="info">
            This team was deleted or cannot be read, so the session cannot go on.{" "}
            <Link href={`/teams/${teamId}`} prefetch={false} className="font-medium text-accent-ink underline">
              Bring it back
            </Link>
          </Callout>
        )}
      </div>
      {isOver && (
        <DropNotice
          isLocal
          icon={<Paperclip />}
          title="Drop to attach"
          text={`Images, documents or data, up to ${formatSize(MAX_ATTACHED_BYTES)} in all.`}
        />
      )}
    </section>
  );
}
