"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ItemOf } from "@/lib/api/types";
import type { Failure, Outcome } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { type Component, teamName } from "@/lib/config/component";
import { call } from "../../api/call";
import { fetchAnswer, useOperation } from "../../api/queries";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog } from "../../ui/dialog";
import { formatAge, formatCount } from "../../ui/format";
import { Segments } from "../../ui/segments";
import { membersOf } from "../team-summary";
import { TeamDifference } from "./team-difference";

const ORIGINS = {
  created: "First saved",
  edited: "Edited",
  replaced: "Replaced",
  restored: "Restored",
  unsaved: "Unsaved edits",
};
const VIEWS = ["What changed", "What restoring changes"] as const;

interface HistoryProps {
  teamId: string;
  /** The team as it is now. A damaged one has none. */
  present: Component | undefined;
  /** For a caller that has unsaved edits to look after. */
  restore?(revision: number): Promise<Outcome<unknown>>;
  onRestored(revision: number): void;
  onClose(): void;
}

function VersionButton(props: {
  version: ItemOf<"listVersions">;
  isLatest: boolean;
  isOpen: boolean;
  onOpen(): void;
}): ReactNode {
  const { revision, origin, savedAt, runCount } = props.version;
  return (
    <button
      type="button"
      aria-current={props.isOpen}
      onClick={props.onOpen}
      className="block w-full rounded-md px-2.5 py-1.5 text-left -outline-offset-2 transition hover:bg-hover aria-[current=true]:bg-accent-soft"
    >
      <span className="flex items-center justify-between gap-2">
        <span className="font-medium">Version {revision}</span>
        {props.isLatest && <span className="text-accent-ink text-xs">Latest</span>}
      </span>
      <span className="block truncate text-muted text-sm">
        {ORIGINS[origin]} {formatAge(savedAt)}
        {runCount > 0 && ` · ${formatCount(runCount, "run")}`}
      </span>
    </button>
  );
}

function LoadFailure({ error, onRetry }: { error: Error; onRetry(): Promise<unknown> }): ReactNode {
  return (
    <Callout tone="error" actions={<Button onClick={onRetry}>Try again</Button>}>
      {error.message}
    </Callout>
  );
}

function Outline({ team }: { team: Component }): ReactNode {
  const names = membersOf(team).map(({ name }) => name);
  return (
    <p className="text-muted wrap-anywhere">
      {teamName(team)}, with {names.length ? names.join(", ") : "no agents yet"}. There is no earlier version to compare
      it with.
    </p>
  );
}

function VersionDetails({
  version,
  previous,
  ...history
}: HistoryProps & { version: ItemOf<"listVersions">; previous: number | undefined }): ReactNode {
  const { teamId, present, onRestored, onClose } = history;
  const [view, setView] = useState<(typeof VIEWS)[number]>(VIEWS[0]);
  const [failure, setFailure] = useState<Failure>();
  const own = useOperation("getVersion", { id: teamId, revision: version.revision });
  const earlier = useOperation("getVersion", previous === undefined ? undefined : { id: teamId, revision: previous });
  const component = own.data?.component;
  const before = view === VIEWS[0] ? earlier.data?.component : present;

  async function restore(): Promise<void> {
    const { revision } = version;
    const { error } = await (history.restore?.(revision) ?? call("restoreVersion", { id: teamId, revision }));
    setFailure(error);
    if (error) return;
    onRestored(revision);
    onClose();
  }

  function body(): ReactNode {
    // A damaged earlier version only leaves nothing to compare with.
    const error = own.error ?? (earlier.error?.code === "not_found" ? null : earlier.error);
    if (error)
      return (
        <LoadFailure error={error} onRetry={() => Promise.all([own.refetch(), earlier.isError && earlier.refetch()])} />
      );
    if (!component || (previous !== undefined && earlier.isPending)) return <p className="text-muted">Loading…</p>;
    return before ? <TeamDifference before={before} after={component} /> : <Outline team={component} />;
  }

  return (
    <div className="flex min-h-0 min-w-0 grow flex-col">
      <div className="flex h-12 shrink-0 items-center gap-3 border-b px-4">
        <time dateTime={version.savedAt} className="mr-auto truncate font-medium">
          {new Date(version.savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
        </time>
        <Button variant="primary" disabled={!component || sameJson(component, present)} onClick={restore}>
          <History /> Restore
        </Button>
      </div>
      {failure && (
        <div className="px-4 pt-3">
          <Callout tone="error">{failure.message}</Callout>
        </div>
      )}
      {present && (
        <div className="grid px-2 pt-3 sm:px-4">
          <Segments label="Show" options={VIEWS} value={view} onChange={setView} />
        </div>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section aria-label="Changes" tabIndex={0} className="grow overflow-y-auto p-4 -outline-offset-2">
        {body()}
      </section>
    </div>
  );
}

export default function HistoryDialog(props: HistoryProps): ReactNode {
  const id = props.teamId;
  const { data, error, hasNextPage, fetchNextPage, refetch } = useInfiniteQuery({
    queryKey: ["listVersions", { id }, "pages"],
    queryFn: ({ pageParam, signal }) => fetchAnswer("listVersions", { id, cursor: pageParam || undefined }, signal),
    initialPageParam: "",
    getNextPageParam: ({ next }) => next,
  });
  const versions = data?.pages.flatMap(({ items }) => items);
  const loadMore = hasNextPage ? () => fetchNextPage() : undefined;
  const [index, setIndex] = useState(0);
  const version = versions?.[index];
  return (
    <Dialog
      title="Version history"
      description="Edits made close together are kept as one version. Restoring adds a version, and removes none."
      isWide
      onClose={props.onClose}
    >
      {error && <LoadFailure error={error} onRetry={() => (data ? fetchNextPage() : refetch())} />}
      {!error && !version && <p className="text-muted">{versions ? "No versions are stored." : "Loading…"}</p>}
      {version && (
        <div className="flex h-[calc(80vh-9rem)] min-h-64 overflow-hidden rounded-lg border max-sm:flex-col">
          <div className="shrink-0 overflow-y-auto p-1.5 max-sm:max-h-1/3 max-sm:border-b sm:w-48 sm:border-r">
            <ol aria-label="Versions" className="grid grid-cols-1 gap-0.5">
              {versions.map((listed, place) => (
                <li key={listed.revision}>
                  <VersionButton
                    version={listed}
                    isLatest={place === 0}
                    isOpen={place === index}
                    onOpen={() => {
                      setIndex(place);
                      if (place === versions.length - 1) void loadMore?.();
                    }}
                  />
                </li>
              ))}
            </ol>
            {loadMore && (
              <Button variant="ghost" className="mt-1 w-full" onClick={loadMore}>
                Show earlier versions
              </Button>
            )}
          </div>
          <VersionDetails {...props} version={version} previous={versions[index + 1]?.revision} />
        </div>
      )}
    </Dialog>
  );
}
