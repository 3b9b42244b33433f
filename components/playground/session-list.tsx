"use client";

import { Plus } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { RunStatus } from "@/lib/config/run-events";
import type { Session } from "@/lib/studio/views";
import { useOpenTeam } from "../teams/use-open-team";
import { IconButton } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { formatAge } from "../ui/format";
import { statusOf } from "./run-state";
import { useConversation } from "./store";

const BADGES: Partial<Record<RunStatus, [text: string, style: string]>> = {
  queued: ["Running", "text-accent-ink"],
  running: ["Running", "text-accent-ink"],
  waiting: ["Waiting", "text-warning"],
  failed: ["Failed", "text-danger"],
};

function SessionRow({ session, isCurrent }: { session: Session; isCurrent: boolean }): ReactNode {
  const [badge, style] = (session.status && BADGES[session.status]) ?? [];
  return (
    <Link
      href={`/sessions/${session.id}`}
      prefetch={false}
      aria-current={isCurrent ? "page" : undefined}
      className="block rounded-lg px-2.5 py-1.5 transition hover:bg-hover aria-[current=page]:bg-accent-soft"
    >
      <span className="flex items-baseline gap-2">
        <span className="grow truncate font-medium">{session.title ?? "New session"}</span>
        {badge && <span className={`text-sm ${style}`}>{badge}</span>}
      </span>
      <span className="block truncate text-muted text-sm" suppressHydrationWarning>
        {`${session.teamName} · ${formatAge(session.updatedAt)}`}
      </span>
    </Link>
  );
}

export function SessionList({ sessions, moreHref }: { sessions: Session[]; moreHref: string | undefined }): ReactNode {
  const current = useConversation((state) => state.session);
  const status = useConversation((state) => statusOf(state.runs));
  const teamId = useConversation((state) => state.team && state.teamId);
  const { isOpening, chatWith } = useOpenTeam();
  return (
    <nav aria-label="Sessions" className="hidden w-58 shrink-0 flex-col border-r md:flex">
      <header className="flex h-12 shrink-0 items-center justify-between pr-2.5 pl-5">
        <h2 className="font-semibold">Sessions</h2>
        {teamId && (
          <IconButton
            variant="secondary"
            label="New session with this team"
            disabled={isOpening}
            onClick={() => chatWith(teamId)}
          >
            <Plus />
          </IconButton>
        )}
      </header>
      <div className="grid grid-cols-1 gap-0.5 overflow-y-auto px-2.5 pb-3">
        {sessions.map((session) => (
          <SessionRow
            key={session.id}
            session={session.id === current?.id ? { ...current, status } : session}
            isCurrent={session.id === current?.id}
          />
        ))}
        {moreHref && (
          <Link href={moreHref} className={buttonStyle("ghost")}>
            Show more
          </Link>
        )}
      </div>
    </nav>
  );
}
