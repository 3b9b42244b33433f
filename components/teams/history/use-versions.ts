import { useCallback, useEffect, useState } from "react";
import type { Failure, Outcome } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import type { TeamVersion } from "@/lib/studio/library/views";
import type { Page } from "@/lib/studio/views";
import { fetchOutcome } from "../../ui/call-server";

export type ListedVersion = Omit<TeamVersion, "savedAt"> & { savedAt: string };

interface Versions {
  /** Undefined until the first page has come. */
  versions?: ListedVersion[];
  error?: Failure;
  /** Undefined on the last page. */
  loadMore?: () => void;
}

export function useVersions(teamId: string): Versions {
  const [state, setState] = useState<{ page?: Page<ListedVersion>; error?: Failure }>({});
  const load = useCallback(
    async (earlier?: Page<ListedVersion>) => {
      const query = earlier ? `?cursor=${earlier.next}` : "";
      const { value, error } = await fetchOutcome<Page<ListedVersion>>(`/api/teams/${teamId}/versions${query}`);
      setState({ page: value ? { ...value, items: [...(earlier?.items ?? []), ...value.items] } : earlier, error });
    },
    [teamId],
  );
  useEffect(() => void load(), [load]);
  const { page, error } = state;
  return { versions: page?.items, error, loadMore: page?.next ? () => void load(page) : undefined };
}

/** Undefined while it loads, and without a revision. */
export function useVersion(
  teamId: string,
  revision: number | undefined,
): Outcome<{ component: Component }> | undefined {
  const [loaded, setLoaded] = useState<Record<string, Outcome<{ component: Component }>>>({});
  const url = revision === undefined ? undefined : `/api/teams/${teamId}/versions/${revision}`;
  useEffect(() => {
    if (url)
      void fetchOutcome<{ component: Component }>(url).then((outcome) =>
        setLoaded((known) => ({ ...known, [url]: outcome })),
      );
  }, [url]);
  return url ? loaded[url] : undefined;
}
