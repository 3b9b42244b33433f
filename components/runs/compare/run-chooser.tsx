"use client";

import { Search } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useState } from "react";
import type { RunCandidate } from "../../api/answers";
import { formatAge } from "../../ui/format";
import { compareHref } from "./compare-href";

interface RunChooserProps {
  /** The run that has been chosen already, if any. */
  runId: string | undefined;
  candidates: RunCandidate[];
}

export function RunChooser({ runId, candidates }: RunChooserProps): ReactNode {
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const shown = candidates.filter(({ title, teamName }) => `${title}\n${teamName}`.toLowerCase().includes(wanted));

  function hrefOf({ id, relation }: RunCandidate): string {
    if (!runId) return compareHref(id);
    return relation === "original" ? compareHref(id, runId) : compareHref(runId, id);
  }

  if (!candidates.length) return <p className="p-4 text-muted">There is no {runId && "other "}run yet.</p>;
  return (
    <>
      <label className="flex h-10 items-center gap-2.5 bg-sunken px-4">
        <Search className="text-muted" />
        <input
          aria-label="Search the recent runs"
          placeholder="Search by title or team"
          className="min-w-0 grow outline-none"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
      </label>
      {!shown.length && <p className="p-4 text-muted">No recent run matches.</p>}
      {shown.map((run) => (
        <Link
          key={run.id}
          href={hrefOf(run)}
          prefetch={false}
          className="flex min-h-11 items-center gap-x-2.5 py-1.5 max-sm:flex-wrap px-4 -outline-offset-2 transition hover:bg-hover"
        >
          <span className="truncate font-medium max-sm:w-full">{run.title}</span>
          {run.relation && (
            <span className="shrink-0 rounded bg-accent-soft px-1.5 text-accent-ink text-xs first-letter:uppercase">
              {run.relation}
            </span>
          )}
          <span className="truncate max-sm:flex-1 sm:ml-auto sm:max-w-[45%] sm:shrink-0 text-muted text-sm">
            {run.teamName}, version {run.teamRevision}
            {run.status !== "completed" && ` · ${run.status}`}
          </span>
          <span suppressHydrationWarning className="w-20 shrink-0 text-right text-muted text-sm">
            {formatAge(run.createdAt)}
          </span>
        </Link>
      ))}
    </>
  );
}
