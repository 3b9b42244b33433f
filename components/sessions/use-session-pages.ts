import { useInfiniteQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { AnswerOf, ItemOf } from "@/lib/api/types";
import { fetchAnswer, refetch } from "../api/queries";
import { useOpenSession } from "./open-session";

export type Listed = ItemOf<"listSessions">;

interface SessionPages {
  items: Listed[];
  /** What the items answer, which may lag behind what has been typed. */
  query: string;
  hasMore: boolean;
  problem: string | undefined;
  showMore(): Promise<void>;
}

const REFRESH_MS = 4000;
const TYPING_MS = 120;

/** A session that is used between two pages' requests may be on both. */
function distinct(items: Listed[]): Listed[] {
  const seen = new Set<string>();
  return items.filter(({ id }) => !seen.has(id) && seen.add(id));
}

/** The sessions that match `typed`, or all of them, kept fresh while the tab is in sight. */
export function useSessionPages(initial: AnswerOf<"listSessions">, typed: string): SessionPages {
  const [query, setQuery] = useState(typed);
  useEffect(() => {
    const timer = setTimeout(() => setQuery(typed), typed ? TYPING_MS : 0);
    return () => clearTimeout(timer);
  }, [typed]);

  const { data, error, fetchNextPage } = useInfiniteQuery({
    queryKey: ["listSessions", { q: query }, "pages"],
    queryFn: ({ pageParam, signal }) =>
      fetchAnswer("listSessions", { q: query || undefined, cursor: pageParam || undefined }, signal),
    initialPageParam: "",
    getNextPageParam: ({ next }) => next,
    refetchInterval: REFRESH_MS,
    refetchOnWindowFocus: true,
  });

  // A change to the open session changes its place in the list.
  useEffect(
    () =>
      useOpenSession.subscribe(({ session }, { session: before }) => {
        if (session && (session.id !== before?.id || session.updatedAt !== before.updatedAt))
          void refetch("listSessions");
      }),
    [],
  );

  // `placeholderData` would be dropped when a search fails, and the last list has to stay.
  const [shown, setShown] = useState({ pages: [initial], query: "" });
  if (data && data.pages !== shown.pages) setShown({ pages: data.pages, query });

  async function showMore(): Promise<void> {
    // Until the query has its own first page, that is the next one.
    if (!data) await fetchNextPage();
    await fetchNextPage();
  }

  return {
    items: distinct(shown.pages.flatMap(({ items }) => items)),
    query: shown.query,
    hasMore: Boolean(shown.pages.at(-1)?.next),
    problem: error?.message,
    showMore,
  };
}
