"use client";

import { clsx } from "clsx";
import { Check, Minus } from "lucide-react";
import type { ReactNode } from "react";
import type { RuleDecision } from "@/lib/protocol/run-events";

/** Each rule that was tried, and the values that it saw. */
export function TriedRules({ decision: { kind, tried } }: { decision: RuleDecision }): ReactNode {
  return (
    <ol aria-label="Rules tried" className="grid grid-cols-1 gap-1.5">
      {tried.map(({ index, rule, next, matched, values }) => (
        <li
          key={index}
          className={clsx("flex gap-2 rounded-lg border px-2.5 py-1.5", matched && "border-accent-ink/40")}
        >
          {matched ? (
            <Check role="img" aria-label="Matched" className="mt-0.75 text-accent-ink" />
          ) : (
            <Minus role="img" aria-label="Did not match" className="mt-0.75 text-muted" />
          )}
          <div className="min-w-0 wrap-anywhere">
            <p className={matched ? "font-medium" : "text-muted"}>
              {kind === "edge" ? `To ${next.join(", ")}, ${rule}` : `${index + 1}. ${rule}`}
            </p>
            {[...new Map(values.map(({ subject, value }) => [subject, value]))].map(([subject, value]) => (
              <p key={subject} className="text-muted text-sm">
                {subject}: {value === undefined ? "missing" : <span className="font-mono text-ink">{value}</span>}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ol>
  );
}
