"use client";

import { type Edge, EdgeLabelRenderer, type EdgeProps, useViewportStore } from "@xyflow/react";
import { clsx } from "clsx";
import { memo, type ReactNode } from "react";
import { startsWithPath } from "@/lib/base/json";
import { isError } from "@/lib/config/validate/diagnostics";
import type { LinkState } from "../../diagram/activity";
import { ArrowShape, type ArrowTone, LINK_LABEL, LinkWords } from "../../diagram/arrow-shape";
import { centerOf, covers, visibleIn } from "../../diagram/geometry";
import { WIDEST_LABEL } from "../../diagram/labels";
import { linkTitle } from "../../diagram/non-members";
import type { Arrow } from "../../diagram/scene";
import { type BuilderState, canvasTeamOf, useBuilder } from "../store";
import { useSelectable } from "./use-selectable";

export type LinkData = Pick<Arrow, "link" | "route"> & { state: LinkState };
export type LinkEdgeType = Edge<LinkData> & { data: LinkData };

function toneOf({ link: selected, diagnostics, openTeam }: BuilderState, { link, state }: LinkData): ArrowTone {
  if (selected === link.id) return "selected";
  const path = link.path && [...openTeam, ...link.path];
  return path && diagnostics.some((problem) => isError(problem) && startsWithPath(problem.path, path))
    ? "faulty"
    : state;
}

const Line = memo(function Line({ data }: { data: LinkData }): ReactNode {
  const tone = useBuilder((state) => toneOf(state, data));
  return (
    <>
      <path
        d={data.route.path}
        fill="none"
        strokeWidth={16}
        className="cursor-pointer stroke-transparent hover:stroke-accent/10 pointer-coarse:stroke-[40px]"
      />
      <g className="pointer-events-none">
        <ArrowShape route={data.route} tone={tone} isDashed={data.link.isReturn} />
      </g>
    </>
  );
});

export function LinkEdge({ data }: EdgeProps<LinkEdgeType>): ReactNode {
  return <Line data={data} />;
}

/** A link's words, or without any a dot that shows on hover. It is how the keyboard reaches the link. */
const LinkButton = memo(function LinkButton({ data }: { data: LinkData }): ReactNode {
  const { link, route } = data;
  const tone = useBuilder((state) => toneOf(state, data));
  const title = useBuilder((state) => linkTitle(canvasTeamOf(state), link));
  const selectLink = useBuilder((state) => state.selectLink);
  const { x, y } = centerOf(route.label);
  return (
    <button
      type="button"
      aria-label={link.label ? `${title}: ${link.label}` : title}
      title={link.label}
      {...useSelectable(tone === "selected")}
      onClick={() => selectLink(link.id)}
      style={{ left: x, top: y, maxWidth: route.label.width || undefined }}
      className={clsx(
        "nopan nokey pointer-events-auto absolute -translate-1/2",
        link.label
          ? [LINK_LABEL, "w-max"]
          : "size-3 rounded-full border-2 bg-raised not-hover:not-focus-visible:not-aria-pressed:opacity-0",
        tone === "faulty"
          ? "border-danger text-danger"
          : tone === "selected" || tone === "current"
            ? "border-accent-ink text-accent-ink"
            : "border-line-strong text-muted hover:text-ink",
      )}
    >
      {link.label && <LinkWords text={link.label} size={route.label} />}
    </button>
  );
});

export function LinkButtons({ edges }: { edges: LinkEdgeType[] }): ReactNode {
  return (
    <EdgeLabelRenderer>
      {edges.map(({ id, data }) => (
        <LinkButton key={id} data={data} />
      ))}
    </EdgeLabelRenderer>
  );
}

export function VisibleLinkButtons({ edges }: { edges: LinkEdgeType[] }): ReactNode {
  const {
    transform: [x, y, zoom],
    width,
    height,
  } = useViewportStore();
  const visible = visibleIn({ x, y, zoom }, { width, height });
  return <LinkButtons edges={edges.filter(({ data }) => covers(visible, data.route.label, WIDEST_LABEL))} />;
}
