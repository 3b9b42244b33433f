"use client";

import { Columns2 } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { LiveRun } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { buttonStyle } from "../../ui/button-style";
import { compareHref } from "./compare-href";

/** A fork that failed and was tried again is still a fork, so the latest attempt stands for it. */
function forkHref(runs: LiveRun[]): string | undefined {
  const fork = runs.findLast(({ origin }) => origin?.kind === "fork");
  if (!fork?.origin) return undefined;
  const latest = runs.reduce(
    (last, run) => (run.origin?.kind === "retry" && run.origin.runId === last.id ? run : last),
    fork,
  );
  return compareHref(fork.origin.runId, latest.id);
}

/** In a fork it opens the fork beside its original. Elsewhere it asks what to compare the latest run with. */
export function CompareButton(): ReactNode {
  const toOriginal = useConversation(({ runs }) => forkHref(runs));
  const latest = useConversation(({ runs }) => runs.findLast(({ events }) => events.length)?.id);
  return (
    <Link href={toOriginal ?? (latest ? compareHref(latest) : "/compare")} prefetch={false} className={buttonStyle()}>
      <Columns2 />{" "}
      <span className="@max-xl:sr-only">
        Compare{toOriginal && <span className="@max-4xl:sr-only"> with original</span>}
      </span>
    </Link>
  );
}
