import Link from "next/link";
import type { ReactNode } from "react";
import type { ForkGroup } from "@/lib/config/evals/proof";
import { withWayBack } from "../../../ui/way-back";
import { VerdictIcon, verdictWord } from "../verdict";
import type { ProofPlace } from "./subject";

export function timelineHref(href: string, { tried }: ProofPlace): string {
  return tried ? withWayBack(href, tried.here) : href;
}

const MARK = "grid size-6 place-items-center rounded-md";

/** Each fork that has begun opens in the timeline. */
export function ForkMarks({ name, group, place }: { name: string; group: ForkGroup; place: ProofPlace }): ReactNode {
  return (
    <ul aria-label={name} className="-mr-1 flex flex-wrap justify-end">
      {group.forks.map(({ verdict, reason, sessionId }, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a fork is known by its place
        <li key={at}>
          {sessionId ? (
            <Link
              href={timelineHref(`/sessions/${sessionId}`, place)}
              prefetch={false}
              aria-label={`Fork ${at + 1}: ${verdictWord(verdict)}`}
              title={reason ?? "Open in the timeline"}
              className={`${MARK} hover:bg-hover`}
            >
              <VerdictIcon verdict={verdict} />
            </Link>
          ) : (
            <span title={reason ?? undefined} className={MARK}>
              <VerdictIcon verdict={verdict} />
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}
