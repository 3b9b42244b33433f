import { useEffect, useState } from "react";
import type { Outcome } from "@/lib/base/errors";
import type { FoundSession } from "@/lib/studio/sessions/views";
import type { Page, Session } from "@/lib/studio/views";
import { type Resource, withTimes } from "../conversation/session-resource";
import { fetchOutcome } from "../ui/call-server";
import { useOpenSession } from "./open-session";

export type Listed = Session & Partial<Pick<FoundSession, "match">>;

interface Shown extends Page<Listed> {
  /** What the items answer, which may lag behind what has been typed. */
  query: string;
}

interface SessionPages extends Shown {
  problem: string | undefined;
  showMore(): Promise<void>;
}

const REFRESH_MS = 4000;
const TYPING_MS = 120;

async function fetchPage(query: string, cursor?: string | null): Promise<Outcome<Page<Listed>>> {
  const parameters = new URLSearchParams({ ...(query && { q: query }), ...(cursor && { cursor }) });
  const { value, error } = await fetchOutcome<Page<Resource<Listed>>>(`/api/sessions?${parameters}`);
  return error ? { error } : { value: { items: value.items.map(withTimes), next: value.next } };
}

function distinct(items: Listed[]): Listed[] {
  const seen = new Set<string>();
  return items.filter(({ id }) => !seen.has(id) && seen.add(id));
}

/** A fresh first page replaces the old one, and the pages that were loaded after it stay. */
function withFirstPage(shown: Shown, first: Shown): Shown {
  const end = shown.items.findIndex(({ id }) => id === first.items.at(-1)?.id);
  if (shown.query !== first.query || !first.next || end < 0) return first;
  return { ...shown, items: distinct([...first.items, ...shown.items.slice(end + 1)]) };
}

/** The sessions that match `query`, or all of them, kept fresh while the tab is in sight. */
export function useSessionPages(initial: Page<Session>, query: string): SessionPages {
  const [shown, setShown] = useState<Shown>({ ...initial, query: "" });
  const [problem, setProblem] = useState<string>();
  const news = useOpenSession(({ session }) => `${session?.id} ${session?.updatedAt}`);

  // biome-ignore lint/correctness/useExhaustiveDependencies: news of the open session changes its place in the list
  useEffect(() => {
    let isCurrent = true;
    async function load(): Promise<void> {
      const { value, error } = await fetchPage(query);
      if (!isCurrent) return;
      setProblem(error?.message);
      if (value) setShown((before) => withFirstPage(before, { ...value, query }));
    }
    const soon = setTimeout(load, query ? TYPING_MS : 0);
    const again = setInterval(() => document.hidden || load(), REFRESH_MS);
    return () => {
      isCurrent = false;
      clearTimeout(soon);
      clearInterval(again);
    };
  }, [query, news]);

  async function showMore(): Promise<void> {
    const { value, error } = await fetchPage(shown.query, shown.next);
    setProblem(error?.message);
    if (!value) return;
    setShown((now) =>
      now.query === shown.query ? { ...now, items: distinct([...now.items, ...value.items]), next: value.next } : now,
    );
  }

  return { ...shown, problem, showMore };
}
