import { type Node, type NodeChangeset, useViewportStore } from "@xyflow/react";
import { useCallback, useMemo, useState } from "react";
import { formatPath } from "@/lib/base/json";
import { teamLinks } from "@/lib/config/edit/links";
import { typeOf } from "@/lib/config/registry";
import type { NumberedEvent } from "@/lib/protocol/run-events";
import { activityOf } from "../../diagram/activity";
import { type Box, boundsOf, type Point, type Size } from "../../diagram/geometry";
import { type Arrow, arrowsOf, type Card, cardsOf, pinned, visibleArrows } from "../../diagram/scene";
import { canvasTeamOf, useBuilder, useBuilderStore } from "../store";
import {
  cardNodes,
  FRAME_ID,
  frameAround,
  frameNode,
  isLargeTeam,
  isNarrowCanvas,
  linkEdges,
  useUnchanged,
} from "./flow-elements";
import type { LinkEdgeType } from "./link-edge";

export interface Scene {
  /** Where the cards rest, whatever is being dragged. */
  cards: Card[];
  nodes: Node[];
  edges: LinkEdgeType[];
  /** Around everything. */
  bounds: Box;
  isMeasured: boolean;
  isDragging: boolean;
  onNodesChange(changes: NodeChangeset): void;
  /** Moves a card, and with it the others that are selected with it. */
  move(id: string, by: Point, merge?: string): void;
}

/** In a large team a moving link makes the browser repaint all that it crosses, so it is redrawn when the drag ends. */
function isShort({ route: { bounds } }: Arrow): boolean {
  return bounds.width + bounds.height < 2000;
}

/** The open team as nodes and edges. A drag moves them here, and reaches the document when it ends. */
export function useScene(events: NumberedEvent[]): Scene {
  const store = useBuilderStore();
  const team = useBuilder(canvasTeamOf);
  const path = useBuilder((state) => state.openTeam);
  const selectedLink = useBuilder((state) => state.link);
  const [sizes, setSizes] = useState<ReadonlyMap<string, Size>>(new Map());
  const [headerWidth, setHeaderWidth] = useState(0);
  const [dragged, setDragged] = useState<Card[] | null>(null);

  const cards = useMemo(() => cardsOf({ component: team, path }, sizes), [team, path, sizes]);
  const activity = useMemo(() => activityOf(team, events), [team, events]);
  const resting = useUnchanged(useMemo(() => cardNodes(team, cards, sizes, activity), [team, cards, sizes, activity]));
  const shown = dragged?.length === cards.length ? dragged : cards;
  const isDragging = dragged !== null;
  const arrows = useMemo(() => arrowsOf(teamLinks(team), shown), [team, shown]);
  const edges = useUnchanged(
    useMemo(() => {
      const drawn = visibleArrows(arrows, ({ id }) => id === selectedLink || activity.current.has(id));
      return linkEdges(isDragging && isLargeTeam(cards) ? drawn.filter(isShort) : drawn, activity);
    }, [arrows, activity, selectedLink, isDragging, cards]),
  );
  const isNarrow = useViewportStore(isNarrowCanvas);
  const isFramed = typeOf(team) !== "agent";
  const bounds = useMemo(
    () => (isFramed ? frameAround(shown, arrows, headerWidth, isNarrow) : boundsOf(shown.map(({ box }) => box))),
    [isFramed, shown, arrows, headerWidth, isNarrow],
  );
  const frameData = useMemo(() => ({ onHeaderWidth: setHeaderWidth }), []);
  const nodes = useUnchanged(
    useMemo(() => {
      const placed = resting.map((node, index) => {
        const card = shown[index];
        return card && card !== cards[index] ? { ...node, position: { x: card.box.x, y: card.box.y } } : node;
      });
      return isFramed ? [frameNode(bounds, frameData), ...placed] : placed;
    }, [resting, shown, cards, isFramed, bounds, frameData]),
  );

  const shifted = useCallback(
    (id: string, by: Point): Card[] => {
      const group = store.getState().group.map(formatPath);
      const moving = new Set(group.includes(id) ? group : [id]);
      return cards.map((card) =>
        moving.has(card.id) ? { ...card, box: { ...card.box, x: card.box.x + by.x, y: card.box.y + by.y } } : card,
      );
    },
    [store, cards],
  );

  const move = useCallback(
    (id: string, by: Point, merge?: string) =>
      store.getState().edit((document) => pinned(document, path, shifted(id, by)), { merge }),
    [store, path, shifted],
  );

  const onNodesChange = useCallback(
    (changes: NodeChangeset): void => {
      const measured = changes
        .getByType("dimensions")
        .flatMap(({ id, dimensions }) => (dimensions && id !== FRAME_ID ? [[id, dimensions] as const] : []));
      if (measured.length) setSizes((known) => new Map([...known, ...measured]));
      for (const { id, position, dragging } of changes.getByType("position")) {
        const from = cards.find((card) => card.id === id)?.box;
        const by = from && position && { x: position.x - from.x, y: position.y - from.y };
        setDragged(by && dragging ? shifted(id, by) : null);
        if (by && !dragging) move(id, by);
      }
    },
    [cards, shifted, move],
  );

  const isMeasured = isLargeTeam(cards) || (cards.every(({ id }) => sizes.has(id)) && (!isFramed || headerWidth > 0));
  return { cards, nodes, edges, bounds, isMeasured, isDragging, onNodesChange, move };
}
