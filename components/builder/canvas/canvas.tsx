"use client";

import { Background, ReactFlow, ReactFlowProvider, useViewportStore } from "@xyflow/react";
import { clsx } from "clsx";
import { useTheme } from "next-themes";
import { type ReactNode, useCallback, useRef } from "react";
import type { NumberedEvent } from "@/lib/protocol/run-events";
import { activeRun } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { encloses, visibleIn } from "../../diagram/geometry";
import { useIsInBrowser } from "../../ui/use-is-in-browser";
import { useBuilder } from "../store";
import { CanvasControls } from "./controls";
import { isLargeTeam } from "./flow-elements";
import { FrameNode } from "./frame-node";
import { LinkButtons, LinkEdge, VisibleLinkButtons } from "./link-edge";
import { MemberNode } from "./member-node";
import { NonMemberNode } from "./non-member-node";
import { type DropHint, useDrop } from "./use-drop";
import { useGestures } from "./use-gestures";
import { LEAST_ZOOM, useKeepInView } from "./use-keep-in-view";
import { useScene } from "./use-scene";

const NODE_TYPES = { frame: FrameNode, member: MemberNode, nonMember: NonMemberNode };
const EDGE_TYPES = { link: LinkEdge };
const LINE_STYLE = { stroke: "var(--accent-ink)", strokeWidth: 2, strokeDasharray: "5 4" };
const NO_EVENTS: NumberedEvent[] = [];

/** The test chat's run, or its last one, for as long as the chat is open. */
function useTestEvents(): NumberedEvent[] {
  const isTesting = useBuilder((state) => state.isTesting);
  return useConversation(({ runs }) => (isTesting && (activeRun(runs) ?? runs.at(-1))?.events) || NO_EVENTS);
}

function Hint({ x, y, plan }: DropHint): ReactNode {
  return (
    <p
      style={{ left: x + 14, top: y + 22 }}
      className={clsx(
        "pointer-events-none fixed z-50 max-w-64 rounded-md px-2 py-1 text-sm shadow-float wrap-anywhere",
        "refusal" in plan ? "border border-danger/30 bg-danger-soft text-danger" : "bg-accent text-white",
      )}
    >
      {"refusal" in plan ? plan.refusal : plan.outcome}
    </p>
  );
}

function Flow(): ReactNode {
  const container = useRef<HTMLElement>(null);
  const scene = useScene(useTestEvents());
  const { isFitted, release } = useKeepInView(container, scene);
  const { hint, handlers } = useDrop(scene.cards);
  const gestures = useGestures(scene);
  const { resolvedTheme } = useTheme();
  const isPartlyHidden = useViewportStore(
    ({ transform: [x, y, zoom], width, height }) =>
      isFitted && !encloses(visibleIn({ x, y, zoom }, { width, height }), scene.bounds),
  );
  const onMove = useCallback((event: unknown) => event && release(), [release]);

  return (
    <section
      ref={container}
      aria-label="Canvas"
      aria-busy={!isFitted}
      data-canvas
      data-unlinked={scene.edges.length ? undefined : ""}
      data-large-team-drag={scene.isDragging && isLargeTeam(scene.cards) ? "" : undefined}
      className="group/canvas min-w-0 grow bg-sunken"
      {...handlers}
    >
      <ReactFlow
        className={clsx("@container", !isFitted && "[&_.react-flow__viewport]:opacity-0")}
        nodes={scene.nodes}
        edges={scene.edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={scene.onNodesChange}
        onMove={onMove}
        {...gestures}
        forceColorMode={resolvedTheme === "dark" ? "dark" : "light"}
        connectionLineStyle={LINE_STYLE}
        connectionDragThreshold={6}
        connectionRadius={0}
        connectOnClick={false}
        nodeDragThreshold={3}
        nodesFocusable={false}
        edgesFocusable={false}
        disableKeyboardA11y
        deleteKeyCode={null}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        onlyRenderVisibleElements={isLargeTeam(scene.cards)}
        minZoom={LEAST_ZOOM}
      >
        <Background gap={20} size={1.3} />
        {isLargeTeam(scene.cards) ? <VisibleLinkButtons edges={scene.edges} /> : <LinkButtons edges={scene.edges} />}
        <CanvasControls isPartlyHidden={isPartlyHidden} onMove={release} />
      </ReactFlow>
      {hint && <Hint {...hint} />}
    </section>
  );
}

/** Cards are placed by their measured size, so the server draws only the empty background. Each team starts afresh. */
export function Canvas(): ReactNode {
  const canvasTeam = useBuilder((state) => String(state.openTeam));
  const isInBrowser = useIsInBrowser();
  if (!isInBrowser) return <div className="grow bg-sunken" />;
  return (
    <ReactFlowProvider key={canvasTeam}>
      <Flow />
    </ReactFlowProvider>
  );
}
