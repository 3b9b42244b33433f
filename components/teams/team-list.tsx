"use client";

import { ArrowLeft, Trash2 } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { buttonStyle } from "../ui/button-style";
import { SearchInput } from "../ui/form";
import { TeamRow } from "./team-row";
import type { TeamSummary } from "./team-summary";

const SEARCH_DELAY_MS = 200;

export interface TeamListing {
  teams: TeamSummary[];
  search: string;
  showsDeleted: boolean;
  hasDeleted: boolean;
  moreHref: string | undefined;
}

function emptyText({ search, showsDeleted }: TeamListing): string {
  if (search) return `No team has “${search}” in its name.`;
  return showsDeleted
    ? "Nothing has been deleted."
    : "No teams. Start from a template below, or bring a deleted one back.";
}

export function TeamList({ listing }: { listing: TeamListing }): ReactNode {
  const { teams, search, showsDeleted, hasDeleted, moreHref } = listing;
  const router = useRouter();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  const title = showsDeleted ? "Deleted teams" : "Your teams";

  function searchFor(text: string): void {
    const query = new URLSearchParams({ ...(showsDeleted && { list: "deleted" }), ...(text && { search: text }) });
    clearTimeout(timer.current);
    timer.current = setTimeout(() => router.replace(`/?${query}`, { scroll: false }), SEARCH_DELAY_MS);
  }

  return (
    <section aria-label={title}>
      <div className="mb-3 flex flex-wrap items-center gap-2">
        <h2 className="mr-auto font-semibold text-[20px] leading-7 tracking-tight">{title}</h2>
        {(hasDeleted || showsDeleted) && (
          <Link href={showsDeleted ? "/" : "/?list=deleted"} prefetch={false} className={buttonStyle("ghost")}>
            {showsDeleted ? <ArrowLeft /> : <Trash2 />} {showsDeleted ? "Your teams" : "Deleted"}
          </Link>
        )}
        <div className="relative w-full sm:w-56">
          <SearchInput
            key={title}
            aria-label="Search teams"
            defaultValue={search}
            onChange={({ target }) => searchFor(target.value.trim())}
          />
        </div>
      </div>
      {teams.length ? (
        <ul className="divide-y rounded-xl border">
          {teams.map((team) => (
            <TeamRow key={team.id} team={team} />
          ))}
        </ul>
      ) : (
        <p className="rounded-xl border px-4 py-6 text-center text-muted wrap-anywhere">{emptyText(listing)}</p>
      )}
      {moreHref && (
        <Link href={moreHref} scroll={false} prefetch={false} className={`${buttonStyle("ghost")} mt-3`}>
          Show more
        </Link>
      )}
    </section>
  );
}
