"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { ListChecks, LoaderCircle, Plus } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { ListedEvaluation } from "@/lib/config/evals/evaluation";
import { fetchAnswer } from "../api/queries";
import { Button, IconButton } from "../ui/button";
import { dayLabel } from "../ui/days";
import { closeDrawer, type Panel } from "../ui/drawer";
import { resultHref, testSetHref } from "./links";
import { NewSetDialog } from "./sets/name-dialog";
import { useTestSets } from "./use-test-sets";

export const SIDE_LIST: Panel = { label: "Test sets and results", side: "left", fitsFrom: "lg" };

const REFRESH_MS = 2000;

const isUnderWay = ({ status }: ListedEvaluation): boolean => status === "running" || status === "stopping";

/** Such as `Draft and version 4`: what is tried comes before what it is compared with. */
function titleOf({ versions }: ListedEvaluation): string {
  const [tried, baseline] = versions.map(({ label }) => label).reverse();
  return baseline ? `${tried} and ${baseline.replace(/^(Draft|Version)\b/, (word) => word.toLowerCase())}` : `${tried}`;
}

function whenOf(createdAt: string): string {
  const time = new Date(createdAt);
  const day = dayLabel(time.getTime(), Date.now());
  return day === "Today" ? `Today, ${time.toLocaleTimeString("en", { timeStyle: "short", hour12: false })}` : day;
}

function Entry({
  href,
  className,
  children,
}: {
  href: string;
  className?: string | false;
  children: ReactNode;
}): ReactNode {
  return (
    <li>
      <Link
        href={href}
        prefetch={false}
        aria-current={usePathname() === href ? "page" : undefined}
        className={clsx(
          "flex items-center gap-2 rounded-md px-2 py-1.5 hover:bg-hover aria-[current]:bg-accent-soft",
          className,
        )}
      >
        {children}
      </Link>
    </li>
  );
}

function Note({
  error,
  isLoading,
  children,
}: {
  error: Error | null;
  isLoading: boolean;
  children: ReactNode;
}): ReactNode {
  const text = error?.message ?? (isLoading ? "Loading…" : children);
  return (
    text && (
      <p aria-busy={isLoading && !error} className={clsx("px-2 py-1 text-sm", error ? "text-danger" : "text-muted")}>
        {text}
      </p>
    )
  );
}

function Score({ result }: { result: ListedEvaluation }): ReactNode {
  if (isUnderWay(result)) return <LoaderCircle role="img" aria-label="Running" className="animate-spin text-muted" />;
  return (
    <span className="shrink-0 text-muted tabular-nums">
      {result.status === "stopped" ? "Stopped" : result.versions.at(-1)?.passed.toLocaleString("en")}
      {result.status === "completed" && <span className="sr-only"> of {result.caseCount} passed</span>}
    </span>
  );
}

export function SideList({ teamId }: { teamId: string }): ReactNode {
  const path = usePathname();
  const [isNaming, setIsNaming] = useState(false);
  const sets = useTestSets(teamId);
  const pages = useInfiniteQuery({
    queryKey: ["listEvaluations", { id: teamId }, "pages"],
    queryFn: ({ pageParam, signal }) =>
      fetchAnswer("listEvaluations", { id: teamId, cursor: pageParam || undefined }, signal),
    initialPageParam: "",
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) =>
      (state.error?.code === "unavailable" || Boolean(state.data?.pages[0]?.items.some(isUnderWay))) && REFRESH_MS,
    refetchOnWindowFocus: true,
  });
  const results = pages.data?.pages.flatMap(({ items }) => items) ?? [];
  const shownSetId = results.find(({ id }) => path === resultHref(teamId, id))?.setId;
  const namesSets = results.some(({ setId }) => setId !== results[0]?.setId);

  return (
    <nav aria-label={SIDE_LIST.label} className="relative min-h-0 grow overflow-y-auto p-2">
      <div className="flex h-8 items-center justify-between pl-2">
        <h2 className="font-medium text-muted text-sm">Test sets</h2>
        <IconButton label="New test set" onClick={() => setIsNaming(true)}>
          <Plus />
        </IconButton>
      </div>
      <ul>
        {sets.data?.items.map(({ id, name, caseCount }) => (
          <Entry key={id} href={testSetHref(teamId, id)} className={id === shownSetId && "font-semibold"}>
            <ListChecks className="text-muted" />
            <span className="grow truncate">{name}</span>
            <span className="font-normal text-muted tabular-nums">{caseCount.toLocaleString("en")}</span>
          </Entry>
        ))}
      </ul>
      <Note error={sets.error} isLoading={sets.isPending}>
        {!sets.data?.items.length && "None yet"}
      </Note>
      <h2 className="mt-2 flex h-8 items-center px-2 font-medium text-muted text-sm">Results</h2>
      <ul>
        {results.map((result) => (
          <Entry key={result.id} href={resultHref(teamId, result.id)}>
            <span className="grid grow grid-cols-1">
              <span className="truncate">{titleOf(result)}</span>
              <span className="truncate text-muted text-sm">
                {whenOf(result.createdAt)}
                {namesSets && ` · ${result.setName}`}
              </span>
            </span>
            <Score result={result} />
          </Entry>
        ))}
      </ul>
      <Note error={pages.error} isLoading={pages.isPending}>
        {!results.length && "Run a test set to get one"}
      </Note>
      {pages.hasNextPage && (
        <Button variant="ghost" className="w-full" onClick={() => pages.fetchNextPage()}>
          Show more
        </Button>
      )}
      {isNaming && (
        <NewSetDialog
          teamId={teamId}
          onClose={() => {
            setIsNaming(false);
            closeDrawer(SIDE_LIST);
          }}
        />
      )}
    </nav>
  );
}
