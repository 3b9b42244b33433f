"use client";

import { clsx } from "clsx";
import { type ReactNode, useEffect, useMemo, useRef } from "react";
import type { Component } from "@/lib/config/component";
import { teamLinks } from "@/lib/config/edit/links";
import { tidied, withPosition } from "@/lib/config/edit/positions";
import type { NumberedEvent } from "@/lib/protocol/run-events";
import { appearancesOf } from "../parts/appearance";
import { Avatar, toneStyle } from "../ui/avatar";
import { activityOf, stateOf } from "./activity";
import { ArrowShape, LINK_LABEL, LinkWords } from "./arrow-shape";
import { type Box, boundsOf } from "./geometry";
import type { Metrics } from "./layout";
import { endTitle, nonMemberAppearance } from "./non-members";
import { arrowsOf, cardsOf, visibleArrows } from "./scene";

const METRICS: Metrics = {
  card: { width: 136, height: 38 },
  smallCard: { width: 96, height: 38 },
  gap: { x: 48, y: 36 },
  aroundLabel: { x: 28, y: 34 },
  view: { width: 340, height: 260 },
};
const MARGIN = 12;
/** Below this the names cannot be read, so a larger team scrolls. */
const LEAST_ZOOM = 0.72;

function sceneOf(team: Component) {
  const cards = cardsOf({ component: withPosition(tidied(team), undefined), path: [] }, new Map(), METRICS);
  const arrows = arrowsOf(teamLinks(team), cards);
  const drawn = [...cards.map(({ box }) => box), ...arrows.map(({ route }) => route.bounds)];
  return {
    cards,
    arrows,
    appearanceOf: appearancesOf(team),
    bounds: drawn.length ? grown(boundsOf(drawn), MARGIN) : undefined,
  };
}

function grown({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

interface RunCanvasProps {
  team: Component;
  /** One run's events, up to the moment to show. */
  events: NumberedEvent[];
  className?: string;
}

/** A small picture of a team that shows who is speaking and which links were taken. It takes its parent's width. */
export function RunCanvas({ team, events, className = "max-h-72" }: RunCanvasProps): ReactNode {
  const { cards, arrows, appearanceOf, bounds } = useMemo(() => sceneOf(team), [team]);
  const activity = useMemo(() => activityOf(team, events), [team, events]);
  const scroller = useRef<HTMLElement>(null);
  const speakers = [...activity.speaking].map((name) => endTitle(team, name)).join(" and ");

  useEffect(() => {
    const view = scroller.current?.getBoundingClientRect();
    const card = speakers && scroller.current?.querySelector("[aria-current=true]")?.getBoundingClientRect();
    if (!view || !card) return;
    const [left, top] = [
      card.x - view.x - (view.width - card.width) / 2,
      card.y - view.y - (view.height - card.height) / 2,
    ];
    scroller.current?.scrollBy({ left, top });
  }, [speakers]);

  if (!bounds) return null;
  return (
    <section
      ref={scroller}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a large team scrolls, which the keyboard must be able to do
      tabIndex={0}
      aria-label="Team"
      className={clsx("overflow-auto -outline-offset-2", className)}
    >
      <svg
        role="img"
        aria-label={speakers ? `The turn of ${speakers}` : "Nobody is speaking"}
        viewBox={`${bounds.x} ${bounds.y} ${bounds.width} ${bounds.height}`}
        style={{ maxWidth: bounds.width, minWidth: bounds.width * LEAST_ZOOM }}
        className="mx-auto w-full"
      >
        {visibleArrows(arrows, ({ id }) => activity.current.has(id)).map(({ link, route }) => (
          <ArrowShape key={link.id} route={route} tone={stateOf(activity, link)} isDashed={link.isReturn} />
        ))}
        {cards.map(({ id, name, box, member }) => {
          const appearance = member ? appearanceOf(name) : nonMemberAppearance(team, name);
          return (
            <foreignObject key={id} {...box} className="overflow-visible">
              <div
                title={endTitle(team, name)}
                aria-current={activity.speaking.has(name)}
                style={toneStyle(appearance.color)}
                className={clsx(
                  "flex size-full items-center gap-1.5 rounded-lg border bg-raised px-1.5 font-medium text-sm",
                  activity.speaking.has(name) ? "border-tone ring-3 ring-tone/25" : "border-line-strong",
                  !member && "border-dashed",
                )}
              >
                <Avatar {...appearance} />
                <span className="truncate">{endTitle(team, name)}</span>
              </div>
            </foreignObject>
          );
        })}
        {arrows.map(
          ({ link, route }) =>
            link.label && (
              <foreignObject key={link.id} {...route.label}>
                <div
                  title={link.label}
                  className={clsx(
                    LINK_LABEL,
                    "mx-auto w-fit",
                    stateOf(activity, link) ? "border-accent-ink/55 text-accent-ink" : "text-muted",
                  )}
                >
                  <LinkWords text={link.label} size={route.label} />
                </div>
              </foreignObject>
            ),
        )}
      </svg>
    </section>
  );
}
