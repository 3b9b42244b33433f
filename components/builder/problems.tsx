"use client";

import { clsx } from "clsx";
import { CircleAlert, TriangleAlert } from "lucide-react";
import Link from "next/link";
import { Popover } from "radix-ui";
import { type ReactNode, useRef, useState } from "react";
import { type Path, startsWithPath } from "@/lib/base/json";
import { teamName } from "@/lib/config/component";
import { applyFix, type Diagnostic, isError } from "@/lib/config/validate/diagnostics";
import { trailTo } from "../parts/appearance";
import { Button } from "../ui/button";
import { openDrawer } from "../ui/drawer";
import { formatCount } from "../ui/format";
import { PopoverPanel } from "../ui/popover-panel";
import { SETTINGS } from "./panels";
import { edgeAt, holderOf, reveal } from "./reveal";
import { useBuilder, useBuilderStore } from "./store";

function SeverityIcon({ problem, className }: { problem: Diagnostic; className?: string }): ReactNode {
  return isError(problem) ? (
    <CircleAlert className={clsx("text-danger", className)} />
  ) : (
    <TriangleAlert className={clsx("text-warning", className)} />
  );
}

export function ProblemLine({ problem, clamp }: { problem: Diagnostic; clamp?: boolean }): ReactNode {
  return (
    <p className={clsx("flex gap-1.5 text-sm", isError(problem) ? "text-danger" : "text-warning")}>
      <SeverityIcon problem={problem} className="mt-0.5" />
      <span className={clsx("min-w-0 wrap-anywhere", clamp && "line-clamp-2")}>
        {problem.message}{" "}
        {problem.link && (
          <Link href={problem.link.href} prefetch={false} className="nodrag underline">
            {problem.link.label}
          </Link>
        )}
      </span>
    </p>
  );
}

/** The edit that a problem offers, if it has one. */
export function FixButton({ problem: { fix }, onFix }: { problem: Diagnostic; onFix?(): void }): ReactNode {
  const edit = useBuilder((state) => state.edit);
  if (!fix) return null;
  const apply = (): void => {
    onFix?.();
    edit((document) => applyFix(document, fix));
  };
  return (
    <Button className="max-w-full" onClick={apply}>
      <span className="truncate">{fix.label}</span>
    </Button>
  );
}

/** Shows that the component at `path`, or one inside it, has a problem. */
export function ProblemMark({ path }: { path: Path }): ReactNode {
  const within = useBuilder((state) => state.diagnostics).filter((problem) => startsWithPath(problem.path, path));
  const worst = within.find(isError) ?? within[0];
  return (
    worst && (
      <span role="img" aria-label="has a problem" title={worst.message}>
        <SeverityIcon problem={worst} />
      </span>
    )
  );
}

/** The problems of one field, each with its fix. */
export function ProblemNotes({ problems }: { problems: Diagnostic[] }): ReactNode {
  return problems.map((problem) => (
    <div key={`${problem.path}${problem.message}`} className="grid grid-cols-1 justify-items-start gap-1.5">
      <ProblemLine problem={problem} />
      <FixButton problem={problem} />
    </div>
  ));
}

function ProblemList({ onLead }: { onLead(problem: Diagnostic): void }): ReactNode {
  const diagnostics = useBuilder((state) => state.diagnostics);
  const document = useBuilder((state) => state.document);
  const errorsFirst = diagnostics.toSorted((one, other) => Number(isError(other)) - Number(isError(one)));
  const list = useRef<HTMLUListElement>(null);
  return (
    <ul ref={list} tabIndex={-1} className="outline-none">
      {errorsFirst.map((problem) => (
        <li key={`${problem.path}${problem.message}`} className="rounded-md hover:bg-subtle">
          <button type="button" className="flex w-full gap-2 rounded-md p-2 text-left" onClick={() => onLead(problem)}>
            <SeverityIcon problem={problem} className="mt-0.75" />
            <span className="min-w-0 wrap-anywhere">
              <span className="line-clamp-2 font-medium">
                {trailTo(document, holderOf(document, problem.path)) || teamName(document)}
              </span>
              <span className="text-muted">{problem.message}</span>
            </span>
          </button>
          {problem.fix && (
            <div className="pr-2 pb-2 pl-7.5">
              {/* The button goes with its problem, and would take the keyboard's place in the list with it. */}
              <FixButton problem={problem} onFix={() => list.current?.focus({ preventScroll: true })} />
            </div>
          )}
        </li>
      ))}
    </ul>
  );
}

function ProblemsPopover({ worst, count }: { worst: Diagnostic; count: number }): ReactNode {
  const store = useBuilderStore();
  const [isOpen, setIsOpen] = useState(false);
  const chosen = useRef<Diagnostic>(undefined);

  function choose(problem: Diagnostic): void {
    chosen.current = problem;
    setIsOpen(false);
  }

  /** Runs as the list closes, in place of its giving the focus back to its button. */
  function lead(event: Event): void {
    const problem = chosen.current;
    if (!problem) return;
    chosen.current = undefined;
    event.preventDefault();
    const { document, select, open, selectLink, view } = store.getState();
    const found = view === "Canvas" ? edgeAt(document, problem.path) : undefined;
    if (found) {
      open(found.teamPath);
      selectLink(found.link.id);
    } else select(holderOf(document, problem.path));
    openDrawer(SETTINGS);
    reveal(problem.path);
  }

  return (
    <Popover.Root open={isOpen} onOpenChange={setIsOpen}>
      <Popover.Trigger asChild>
        <Button className={isError(worst) ? "text-danger" : "text-warning"}>
          <SeverityIcon problem={worst} />
          <span className="max-sm:sr-only">{formatCount(count, "problem")}</span>
          <span aria-hidden className="sm:hidden">
            {count}
          </span>
        </Button>
      </Popover.Trigger>
      <PopoverPanel
        aria-label="Problems"
        onCloseAutoFocus={lead}
        className="max-h-(--radix-popover-content-available-height) w-96 max-w-(--radix-popover-content-available-width) overflow-y-auto"
      >
        <ProblemList onLead={choose} />
      </PopoverPanel>
    </Popover.Root>
  );
}

/** Every problem in the team, each leading to the field that has it. */
export function ProblemsMenu(): ReactNode {
  const diagnostics = useBuilder((state) => state.diagnostics);
  const worst = diagnostics.find(isError) ?? diagnostics[0];
  return worst && <ProblemsPopover worst={worst} count={diagnostics.length} />;
}
