"use client";

import { GitFork, Plus } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Session } from "../api/answers";
import { eventLink } from "../conversation/links";
import { useOpenTeam } from "../teams/use-open-team";
import { Button, IconButton } from "../ui/button";
import { byDay } from "../ui/days";
import { closeDrawer, Drawer, type Panel } from "../ui/drawer";
import { SearchInput } from "../ui/form";
import { useIsInBrowser } from "../ui/use-is-in-browser";
import { useOpenSession } from "./open-session";
import { type Listed, useSessionPages } from "./use-session-pages";

export const SESSION_LIST: Panel = { label: "Sessions", side: "left", fitsFrom: "md" };

function Badge({ session: { isWaiting, status } }: { session: Session }): ReactNode {
  if (isWaiting) return <span className="text-sm text-warning">Waiting</span>;
  if (status === "failed") return <span className="text-danger text-sm">Failed</span>;
  if (status === "queued") return <span className="text-muted text-sm">Queued</span>;
  return status === "running" && <span className="text-accent-ink text-sm">Running</span>;
}

function SessionRow({ session, above, isCurrent }: { session: Listed; above?: Listed; isCurrent: boolean }): ReactNode {
  const { id, title, teamName, forkedFrom, match } = session;
  const place = match ? `?${new URLSearchParams({ at: eventLink(match.runId, match.eventId) })}` : "";
  return (
    <Link
      href={`/sessions/${id}${place}`}
      prefetch={false}
      title={title ?? undefined}
      aria-current={isCurrent ? "page" : undefined}
      className="block rounded-lg px-2.5 py-1.5 -outline-offset-2 transition hover:bg-hover aria-[current=page]:bg-accent-soft"
    >
      <span className="flex items-center gap-2">
        <span className="grow truncate font-medium">{title ?? "New session"}</span>
        <Badge session={session} />
        {forkedFrom && <GitFork role="img" aria-label="Fork" className="text-muted" />}
      </span>
      {match ? (
        <span className="line-clamp-2 text-muted text-sm wrap-anywhere">
          {match.snippet.before}
          <mark className="rounded-xs bg-accent/20 font-medium text-ink">{match.snippet.match}</mark>
          {match.snippet.after}
        </span>
      ) : (
        <span className="block truncate text-muted text-sm">
          {forkedFrom && forkedFrom === above?.id ? "Fork of the above" : teamName}
        </span>
      )}
    </Link>
  );
}

export function SessionList({ initial }: { initial: AnswerOf<"listSessions"> }): ReactNode {
  const [typed, setTyped] = useState("");
  const { items, hasMore, query, problem, showMore } = useSessionPages(initial, typed.trim());
  const { session: open, hasTeam, deleted } = useOpenSession();
  const { isOpening, chatWith } = useOpenTeam();
  // Only the browser knows where the reader's days begin.
  const isInBrowser = useIsInBrowser();
  const sessions = items
    .filter(({ id }) => !deleted.includes(id))
    .map((item) => (item.id === open?.id ? { ...item, ...open, updatedAt: item.updatedAt } : item));
  const groups: [string, Listed[]][] =
    query || !isInBrowser ? [[query ? "Matches" : "Sessions", sessions]] : byDay(sessions, Date.now());

  return (
    <Drawer panel={SESSION_LIST} className="w-58 border-r">
      <nav aria-label="Sessions" className="flex min-h-0 grow flex-col">
        <div className="flex shrink-0 gap-2 p-2.5 pb-1">
          <div className="relative grow">
            <SearchInput
              type="search"
              aria-label="Search sessions"
              maxLength={200}
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
              className="pr-1.5! [&::-webkit-search-cancel-button]:grayscale"
            />
          </div>
          <IconButton
            variant="secondary"
            label="New session with this team"
            disabled={isOpening || !hasTeam}
            onClick={() => {
              closeDrawer(SESSION_LIST);
              return open && chatWith(open.teamId);
            }}
            className="size-8!"
          >
            <Plus />
          </IconButton>
        </div>
        <div className="grid grid-cols-1 gap-0.5 overflow-y-auto px-2.5 pb-3">
          {groups.flatMap(([label, group]) => [
            <h2 key={label} className="px-1.5 pt-3 pb-0.5 font-medium text-muted text-xs first:pt-2">
              {label}
            </h2>,
            ...group.map((session, index) => (
              <SessionRow
                key={session.id}
                session={session}
                above={group[index - 1]}
                isCurrent={session.id === open?.id}
              />
            )),
          ])}
          {query && (problem || !sessions.length) && (
            <p role="status" className="px-1.5 text-muted wrap-anywhere">
              {problem ?? `No title or message holds “${query}”. Try fewer words.`}
            </p>
          )}
          {hasMore && (
            <Button variant="ghost" onClick={showMore}>
              Show more
            </Button>
          )}
        </div>
      </nav>
    </Drawer>
  );
}
