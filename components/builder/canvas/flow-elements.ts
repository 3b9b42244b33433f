// A scene as React Flow's nodes and edges.
import { type Edge, MarkerType, type Node } from "@xyflow/react";
import { frameAround, type Point, type Size } from "./layout";
import { HEADER_ID, type Scene } from "./scene";

export const FRAME_ID = "frame";

/** The scene with one card where the pointer holds it. */
export function whileDragging(
  scene: Scene,
  drag: (Point & { id: string }) | null,
  sizes: ReadonlyMap<string, Size>,
): Scene {
  if (!drag) return scene;
  const cards = scene.cards.map((card) =>
    card.id === drag.id ? { ...card, box: { ...card.box, x: drag.x, y: drag.y } } : card,
  );
  return {
    ...scene,
    cards,
    frame:
      scene.frame &&
      frameAround(
        cards.map(({ box }) => box),
        sizes.get(HEADER_ID)?.width,
      ),
  };
}

export function toNodes(
  { cards, frame }: Scene,
  sizes: ReadonlyMap<string, Size>,
  onHeaderWidth: (width: number) => void,
): Node[] {
  const nodes = cards.map(
    ({ id, name, box, member }): Node => ({
      id,
      type: member ? "member" : "outsider",
      position: { x: box.x, y: box.y },
      measured: sizes.get(id),
      draggable: member !== undefined,
      ariaLabel: name,
      data: member ?? { name },
    }),
  );
  if (!frame) return nodes;
  const { x, y, ...size } = frame;
  const fixed = { draggable: false, selectable: false, focusable: false };
  return [
    {
      id: FRAME_ID,
      type: "frame",
      position: { x, y },
      ...size,
      measured: size,
      zIndex: -1,
      ...fixed,
      data: { isEmpty: !cards.length, onHeaderWidth },
    },
    ...nodes,
  ];
}

export function toEdges({ edges }: Scene): Edge[] {
  const pairs = new Set(edges.map(({ source, target }) => `${source}>${target}`));
  return edges.map(({ source, target, from, to, label, isReturn }, index) => ({
    id: `${index}:${source}>${target}`,
    type: "link",
    source,
    target,
    ariaLabel: `${from} to ${to}`,
    markerEnd: { type: MarkerType.ArrowClosed, color: "var(--faint)", width: 16, height: 16 },
    data: { label, isReturn, hasOpposite: pairs.has(`${target}>${source}`) },
  }));
}
