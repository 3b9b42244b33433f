import { type ReactFlowProps, useReactFlow } from "@xyflow/react";
import { type KeyboardEvent, useMemo, useRef } from "react";
import { formatPath } from "@/lib/base/json";
import { boundsOf, overlaps, type Point } from "../../diagram/geometry";
import { pinned } from "../../diagram/scene";
import { selectedParts } from "../selection-actions";
import { useBuilderStore } from "../store";
import { drawLink } from "../team-actions";
import { cardUnder, placingAt } from "./use-drop";
import type { Scene } from "./use-scene";

const STEP = 16;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -STEP, y: 0 },
  ArrowRight: { x: STEP, y: 0 },
  ArrowUp: { x: 0, y: -STEP },
  ArrowDown: { x: 0, y: STEP },
};

function pointerOf(event: { clientX: number; clientY: number } | TouchEvent): Point {
  const { clientX = 0, clientY = 0 } = ("changedTouches" in event ? event.changedTouches[0] : event) ?? {};
  return { x: clientX, y: clientY };
}

/** Drawing a link, selecting by click or by area, and moving cards with the arrow keys. */
export function useGestures({ cards, move }: Scene): ReactFlowProps {
  const store = useBuilderStore();
  const { screenToFlowPosition } = useReactFlow();
  const corner = useRef<Point>({ x: 0, y: 0 });

  return useMemo(
    (): ReactFlowProps => ({
      onPaneClick: () => store.getState().select(null),
      onEdgeClick: (_event, { id }) => store.getState().selectLink(id),
      onConnectStart: (_event, { nodeId }) =>
        store.setState({ linkingFrom: cards.find(({ id }) => id === nodeId)?.name ?? null }),
      onConnectEnd(event) {
        const state = store.getState();
        const [from, pointer] = [state.linkingFrom, pointerOf(event)];
        const element = document.elementFromPoint(pointer.x, pointer.y);
        const card = cardUnder(element, cards);
        store.setState({ linkingFrom: null });
        if (from === null || !element?.closest(".react-flow")) return;
        if (!card) {
          store.setState({
            overlay: { kind: "connect", from, finish: placingAt(screenToFlowPosition(pointer), state, cards) },
          });
        } else if (card.name !== from || !element.closest(".react-flow__handle")) {
          drawLink(store, from, card.name, pinned(state.document, state.openTeam, cards));
        }
      },
      onPointerDownCapture(event) {
        corner.current = screenToFlowPosition(pointerOf(event));
      },
      onSelectionEnd(event) {
        const area = boundsOf([corner.current, screenToFlowPosition(pointerOf(event))]);
        store
          .getState()
          .selectMembers(cards.flatMap(({ member, box }) => (member && overlaps(area, box) ? [member.path] : [])));
      },
      onKeyDown(event: KeyboardEvent) {
        const [by, [path]] = [ARROWS[event.key], selectedParts(store.getState())];
        if (!by || path?.at(-2) !== "participants" || !cardUnder(event.target, cards)) return;
        event.preventDefault();
        move(formatPath(path), by, "arrow keys");
      },
    }),
    [store, cards, move, screenToFlowPosition],
  );
}
