"use client";

import { Background, type NodeChangeset, ReactFlow, useReactFlow } from "@xyflow/react";
import { useTheme } from "next-themes";
import { type DragEvent, type ReactNode, useCallback, useMemo, useRef, useState, useSyncExternalStore } from "react";
import { isParticipant } from "../../teams/appearance";
import { addPart, belongsToTeam } from "../add";
import { useBuilder, useBuilderStore } from "../store";
import { CanvasControls } from "./controls";
import { FRAME_ID, toEdges, toNodes, whileDragging } from "./flow-elements";
import { FrameNode } from "./frame-node";
import { CARD, freeSpot, type Point, type Size } from "./layout";
import { LinkEdge } from "./link-edge";
import { MemberNode, OutsiderNode } from "./member-node";
import { HEADER_ID, pinned, sceneOf, withPosition } from "./scene";
import { useKeepInView } from "./use-keep-in-view";

const NODE_TYPES = { frame: FrameNode, member: MemberNode, outsider: OutsiderNode };
const EDGE_TYPES = { link: LinkEdge };

function Flow(): ReactNode {
  const store = useBuilderStore();
  const document = useBuilder((state) => state.document);
  const openTeam = useBuilder((state) => state.openTeam);
  const flow = useReactFlow();
  const container = useRef<HTMLElement>(null);
  const [sizes, setSizes] = useState<ReadonlyMap<string, Size>>(new Map());
  const [drag, setDrag] = useState<(Point & { id: string }) | null>(null);
  const { resolvedTheme } = useTheme();

  const onHeaderWidth = useCallback(
    (width: number) => setSizes((known) => new Map(known).set(HEADER_ID, { width, height: 0 })),
    [],
  );
  const resting = useMemo(() => sceneOf(document, openTeam, sizes), [document, openTeam, sizes]);
  const nodes = useMemo(
    () => toNodes(whileDragging(resting, drag, sizes), sizes, onHeaderWidth),
    [resting, drag, sizes, onHeaderWidth],
  );
  const edges = useMemo(() => toEdges(resting), [resting]);
  const isMeasured = resting.cards.every(({ id }) => sizes.has(id)) && (!resting.frame || sizes.has(HEADER_ID));
  const { isFitted, fitTeam } = useKeepInView({ container, scene: resting, isMeasured, openTeam });

  function onNodesChange(changes: NodeChangeset): void {
    const measured = changes
      .getByType("dimensions")
      .flatMap(({ id, dimensions }) => (dimensions && id !== FRAME_ID ? [[id, dimensions] as const] : []));
    if (measured.length) setSizes((known) => new Map([...known, ...measured]));
    for (const { id, position, dragging } of changes.getByType("position")) {
      const path = resting.cards.find((card) => card.id === id)?.member?.path;
      setDrag(position && dragging ? { id, ...position } : null);
      if (path && position && !dragging)
        store.getState().edit((current) => withPosition(pinned(current, resting.cards), path, position));
    }
  }

  function onDrop(event: DragEvent): void {
    const kind = store.getState().dragged;
    if (!kind) return;
    event.preventDefault();
    store.setState({ dragged: null });
    const cardId = (event.target as Element).closest(".react-flow__node")?.getAttribute("data-id");
    const owner = belongsToTeam(kind) ? undefined : resting.cards.find(({ id }) => id === cardId)?.member?.path;
    const pointer = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    const spot = freeSpot(
      { ...CARD, x: pointer.x - CARD.width / 2, y: pointer.y - 24 },
      resting.cards.map(({ box }) => box),
    );
    const getsCard = isParticipant(kind) && resting.frame;
    addPart(store, kind, owner ?? openTeam, (added, path) =>
      getsCard ? withPosition(pinned(added, resting.cards), path, spot) : added,
    );
  }

  function tidy(): void {
    store
      .getState()
      .edit((current) =>
        resting.cards.reduce(
          (result, { member }) => (member ? withPosition(result, member.path, undefined) : result),
          current,
        ),
      );
    fitTeam();
  }

  return (
    <section
      ref={container}
      aria-label="Canvas"
      data-canvas
      className="min-w-0 grow bg-sunken"
      onDragOver={(event) => store.getState().dragged && event.preventDefault()}
      onDrop={onDrop}
    >
      <ReactFlow
        className={isFitted ? undefined : "[&_.react-flow__viewport]:opacity-0"}
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onNodesChange}
        onPaneClick={() => store.getState().select(null)}
        forceColorMode={resolvedTheme === "dark" ? "dark" : "light"}
        elementsSelectable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        deleteKeyCode={null}
        zoomOnDoubleClick={false}
        minZoom={0.1}
      >
        <Background gap={20} size={1.3} />
        <CanvasControls onFit={fitTeam} onTidy={tidy} />
      </ReactFlow>
    </section>
  );
}

const neverChanges = () => () => {};

/** Cards are placed by their measured size, so the server draws only the empty ground. */
export function Canvas(): ReactNode {
  const isInBrowser = useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
  return isInBrowser ? <Flow /> : <div className="grow bg-sunken" />;
}
