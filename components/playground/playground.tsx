"use client";

import { Trash2 } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { deleteSession } from "@/app/actions/sessions";
import type { ConversationView, Session, TeamView } from "@/lib/studio/views";
import { iconOf } from "../teams/appearance";
import { Timeline } from "../timeline/timeline";
import { IconButton } from "../ui/button";
import { reported } from "../ui/call-server";
import { ConfirmDelete } from "../ui/dialog";
import { formatCount } from "../ui/format";
import { KindIcon } from "../ui/kind-icon";
import { Chat } from "./chat";
import { Dialogs } from "./dialogs";
import type { LiveRun } from "./run-state";
import { SessionList } from "./session-list";
import { ConversationContext, createConversationStore, useConversation } from "./store";
import { useLiveRuns } from "./use-live-runs";

function tokensOf(runs: LiveRun[]): number {
  const usages = runs.flatMap(({ events }) =>
    events.flatMap(({ event }) => (event.type === "ModelCallFinished" && event.usage) || []),
  );
  return usages.reduce((sum, usage) => sum + usage.prompt_tokens + usage.completion_tokens, 0);
}

function DeleteSession({ id }: { id: string }): ReactNode {
  const router = useRouter();
  const [isAsking, setIsAsking] = useState(false);
  const remove = async (): Promise<void> => {
    if (!(await reported(deleteSession(id))).error) router.replace("/sessions");
  };
  return (
    <>
      <IconButton label="Delete this session" onClick={() => setIsAsking(true)}>
        <Trash2 />
      </IconButton>
      {isAsking && (
        <ConfirmDelete
          title="Delete this session?"
          description="Its messages, timeline, files and state go for good. The team stays."
          onDelete={remove}
          onClose={() => setIsAsking(false)}
        />
      )}
    </>
  );
}

function SessionHeader(): ReactNode {
  const session = useConversation((state) => state.session);
  const team = useConversation((state) => state.team);
  const tokens = useConversation((state) => tokensOf(state.runs));
  if (!session) return null;
  return (
    <header className="flex h-12 shrink-0 items-center gap-2.5 border-b px-4">
      <h1 className="truncate font-semibold">{session.title ?? "New session"}</h1>
      {team && (
        <Link
          href={`/teams/${session.teamId}`}
          prefetch={false}
          title="Open in the builder"
          className="flex h-6 max-w-56 shrink-0 items-center gap-1.5 rounded-md border bg-subtle px-2 text-sm transition hover:border-line-strong"
        >
          <KindIcon name={iconOf(team)} className="size-3 text-muted" />
          <span className="truncate">{session.teamName}</span>
        </Link>
      )}
      <span className="ml-auto shrink-0 text-muted text-sm tabular-nums">
        {tokens > 0 && formatCount(tokens, "token")}
      </span>
      <DeleteSession id={session.id} />
    </header>
  );
}

interface PlaygroundProps {
  team: TeamView | undefined;
  conversation: ConversationView;
  sessions: Session[];
  moreHref: string | undefined;
}

export function Playground({ team, conversation, sessions, moreHref }: PlaygroundProps): ReactNode {
  const router = useRouter();
  const [store] = useState(() =>
    createConversationStore({
      teamId: conversation.session.teamId,
      team: team?.component,
      conversation,
      onSession: (id) => router.push(`/sessions/${id}`),
    }),
  );
  useLiveRuns(store);
  return (
    <ConversationContext value={store}>
      <SessionList sessions={sessions} moreHref={moreHref} />
      <div className="flex min-w-0 grow flex-col">
        <SessionHeader />
        <div className="flex min-h-0 grow">
          <Chat />
          <Timeline className="w-80 shrink-0 border-l max-lg:hidden xl:w-100" />
        </div>
      </div>
      <Dialogs />
    </ConversationContext>
  );
}
