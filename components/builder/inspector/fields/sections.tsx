"use client";

import { clsx } from "clsx";
import { ChevronRight } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";

export interface Entry {
  key: string;
  /** The folded section that holds it. */
  group?: string | undefined;
  summary?: string | undefined;
  hasProblem?: boolean;
  view: ReactNode;
}

const LAST_GROUP = "Advanced";

interface FoldedProps {
  title: string;
  summary: string;
  /** Opens it. It stays open once the problem is gone, since the user is still typing there. */
  hasProblem: boolean;
  isNested: boolean;
  children: ReactNode;
}

function Folded({ title, summary, hasProblem, isNested, children }: FoldedProps): ReactNode {
  const [isOpen, setIsOpen] = useState(hasProblem);
  const [hadProblem, setHadProblem] = useState(hasProblem);
  if (hasProblem !== hadProblem) {
    setHadProblem(hasProblem);
    if (hasProblem) setIsOpen(true);
  }
  return (
    <div className={clsx(!isNested && "border-t last:border-b")}>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
        className={clsx("flex w-full items-center gap-2 text-left", isNested ? "h-6" : "h-10")}
      >
        <ChevronRight className={clsx("text-muted transition", isOpen && "rotate-90")} />
        <span className="shrink-0 font-medium">{title}</span>
        {!isOpen && <span className="min-w-0 grow truncate pl-2 text-right text-muted text-sm">{summary}</span>}
      </button>
      {isOpen && <div className={clsx("grid grid-cols-1 pt-1", isNested ? "gap-3" : "gap-4 pb-4")}>{children}</div>}
    </div>
  );
}

function views(entries: Entry[]): ReactNode {
  return entries.map(({ key, view }) => <Fragment key={key}>{view}</Fragment>);
}

/** The common fields, then the rest in folded sections that say what they hold. */
export function Sections({ entries, isNested = false }: { entries: Entry[]; isNested?: boolean }): ReactNode {
  const groups = [...new Set(entries.flatMap(({ group }) => group ?? []))].sort(
    (one, other) => Number(one === LAST_GROUP) - Number(other === LAST_GROUP),
  );
  return (
    <div className={clsx("grid grid-cols-1", isNested ? "gap-3" : "gap-4")}>
      {views(entries.filter(({ group }) => !group))}
      {groups.length > 0 && (
        <div>
          {groups.map((group) => {
            const members = entries.filter((entry) => entry.group === group);
            return (
              <Folded
                key={group}
                title={group}
                summary={members.flatMap(({ summary }) => summary ?? []).join(", ") || "Default"}
                hasProblem={members.some(({ hasProblem }) => hasProblem)}
                isNested={isNested}
              >
                {views(members)}
              </Folded>
            );
          })}
        </div>
      )}
    </div>
  );
}
