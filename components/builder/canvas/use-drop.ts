import { useReactFlow } from "@xyflow/react";
import { type DragEvent, type HTMLAttributes, useState } from "react";
import { startsWithPath } from "@/lib/base/json";
import { updateAt } from "@/lib/config/edit/edits";
import { copiedMemberOf } from "@/lib/config/edit/links/members";
import { withPosition } from "@/lib/config/edit/positions";
import { typeOf } from "@/lib/config/registry";
import type { Point } from "../../diagram/geometry";
import { BUILDER_METRICS, freeSpot } from "../../diagram/layout";
import { type Card, pinned } from "../../diagram/scene";
import { applyPlan, belongsToTeam, kindOfEmptyTeam, type Plan, planDrop, planKindChange } from "../add";
import { type BuilderState, canvasTeamOf, type Finish, useBuilder, useBuilderStore } from "../store";

/** What a drop at the pointer would do, or why it would do nothing. */
export type DropHint = Point & { plan: Plan };

export function cardUnder(element: EventTarget | null, cards: Card[]): Card | undefined {
  const id = element instanceof Element && element.closest(".react-flow__node")?.getAttribute("data-id");
  return cards.find((card) => card.id === id);
}

/** Puts a new member's card at `point`, or as near as there is room, and leaves the others where they are. */
export function placingAt(point: Point, { openTeam }: BuilderState, cards: Card[]): Finish {
  const { card } = BUILDER_METRICS;
  const spot = freeSpot(
    { ...card, x: point.x - card.width / 2, y: point.y - 24 },
    cards.map(({ box }) => box),
  );
  return (document, path) =>
    path.at(-2) === "participants"
      ? updateAt(pinned(document, openTeam, cards), path, (member) => withPosition(member, spot))
      : document;
}

/** Whether the pointer is on the member that a for-each's card shows. */
function isOnMember({ target }: DragEvent): boolean {
  return (target as Element).closest("[data-member-slot]") !== null;
}

/** Undefined where a drop means nothing, as on the card that the part came from. */
function planAt(event: DragEvent, state: BuilderState, cards: Card[]): Plan | undefined {
  const { dragged, openTeam } = state;
  if (!dragged) return undefined;
  const kind = kindOfEmptyTeam(dragged.part);
  if (kind && (event.target as Element).closest("[data-frame-header]")) return planKindChange(state, kind);
  const card = belongsToTeam(dragged.part) && !isOnMember(event) ? undefined : cardUnder(event.target, cards);
  const copied = isOnMember(event) && card?.member ? copiedMemberOf(card.member) : undefined;
  const owner = copied && typeOf(copied.component) === "team" ? copied.path : (card?.member?.path ?? openTeam);
  if (
    dragged.from &&
    (!card || (card.member ? startsWithPath(dragged.from, owner) : dragged.from.length === owner.length + 2))
  ) {
    return undefined;
  }
  return planDrop(state, dragged, owner, event.altKey || event.ctrlKey || event.metaKey);
}

export function useDrop(cards: Card[]): { hint: DropHint | undefined; handlers: HTMLAttributes<HTMLElement> } {
  const store = useBuilderStore();
  const flow = useReactFlow();
  const isDragging = useBuilder((state) => state.dragged !== null);
  const [hint, setHint] = useState<DropHint>();

  function onDragOver(event: DragEvent): void {
    const plan = planAt(event, store.getState(), cards);
    if (plan) event.preventDefault();
    setHint(plan && { x: event.clientX, y: event.clientY, plan });
  }

  function onDrop(event: DragEvent): void {
    const state = store.getState();
    const plan = planAt(event, state, cards);
    if (!plan) return;
    event.preventDefault();
    store.setState({ dragged: null });
    setHint(undefined);
    const point = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    const hasOtherMembers = cards.length > 0 && typeOf(canvasTeamOf(state)) !== "agent" && !isOnMember(event);
    applyPlan(store, plan, hasOtherMembers ? placingAt(point, state, cards) : undefined);
  }

  function onDragLeave({ currentTarget, relatedTarget }: DragEvent): void {
    if (!(relatedTarget instanceof Node && currentTarget.contains(relatedTarget))) setHint(undefined);
  }

  return {
    hint: isDragging ? hint : undefined,
    handlers: { onDragEnter: onDragOver, onDragOver, onDragLeave, onDrop },
  };
}
