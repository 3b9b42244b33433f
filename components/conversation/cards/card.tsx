"use client";

import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { useConversation } from "../store";

interface FoldProps {
  id: string;
  className: string;
  summary: ReactNode;
  children: ReactNode;
}

/** The store knows whether it is open, because its row leaves the page when it is scrolled out of sight. */
export function Fold({ id, className, summary, children }: FoldProps): ReactNode {
  const isOpen = useConversation((state) => state.opened.has(id));
  const setOpen = useConversation((state) => state.setOpen);
  return (
    <details open={isOpen} onToggle={(event) => setOpen(id, event.currentTarget.open)} className={className}>
      {summary}
      {isOpen && children}
    </details>
  );
}

export function Chevron(): ReactNode {
  return <ChevronRight className="text-muted transition [[open]>summary>&]:rotate-90" />;
}

interface CardProps {
  id: string;
  icon: ReactNode;
  title: ReactNode;
  /** A line of code after the title. */
  preview?: string;
  status?: ReactNode;
  children: ReactNode;
}

/** One line, which opens to the details. */
export function Card({ id, icon, title, preview, status, children }: CardProps): ReactNode {
  const summary = (
    <summary className="flex h-8.5 list-none items-center gap-2 rounded-lg px-2.5 text-muted">
      {icon}
      <span className={`truncate text-ink ${preview ? "max-w-[45%] shrink-0" : ""}`}>{title}</span>
      <span className="min-w-0 flex-1 truncate font-mono text-sm">{preview?.slice(0, 200)}</span>
      <span className="flex max-w-[45%] shrink-0 items-center gap-2 whitespace-nowrap text-sm">{status}</span>
      <Chevron />
    </summary>
  );
  return (
    <Fold id={id} summary={summary} className="rounded-lg border bg-raised">
      <div className="grid grid-cols-1 gap-2 border-t px-3 py-2.5">{children}</div>
    </Fold>
  );
}

export function Output({ text }: { text: string }): ReactNode {
  return (
    <pre
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it
      tabIndex={0}
      className="max-h-72 overflow-y-auto whitespace-pre-wrap rounded-md bg-subtle px-2.5 py-2 font-mono text-sm wrap-anywhere"
    >
      {text || " "}
    </pre>
  );
}
