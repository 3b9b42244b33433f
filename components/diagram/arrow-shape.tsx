import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { LinkState } from "./activity";
import type { Size } from "./geometry";
import { linesIn } from "./labels";
import type { Route } from "./routes";

export type ArrowTone = LinkState | "selected" | "faulty";

const STROKES = {
  current: "text-accent-ink [stroke-width:2.25]",
  selected: "text-accent-ink [stroke-width:2.25]",
  taken: "text-accent-ink/55",
  faulty: "text-danger",
  plain: "text-faint",
};

export const LINK_LABEL = "rounded-[11px] border bg-raised px-2 py-0.5 text-center text-xs";

/** The words on a link, which keep to the room that was left for them. */
export function LinkWords({ text, size }: { text: string; size: Size }): ReactNode {
  return (
    <span className="line-clamp-1 wrap-anywhere" style={{ WebkitLineClamp: linesIn(size) }}>
      {text}
    </span>
  );
}

/** A link's line and head, inside an SVG. */
export function ArrowShape({
  route,
  tone,
  isDashed,
}: {
  route: Route;
  tone: ArrowTone;
  isDashed?: boolean;
}): ReactNode {
  return (
    <g strokeWidth={1.5} className={clsx("transition-colors", STROKES[tone ?? "plain"])} data-tone={tone}>
      <path d={route.path} fill="none" stroke="currentColor" strokeDasharray={isDashed ? "5 4" : undefined} />
      {route.leader && <path d={route.leader} stroke="currentColor" strokeWidth={1} strokeDasharray="1 3" />}
      <polygon points={route.arrowhead} fill="currentColor" />
    </g>
  );
}
