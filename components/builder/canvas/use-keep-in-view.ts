import { getViewportForBounds, useReactFlow } from "@xyflow/react";
import { type RefObject, useCallback, useEffect, useEffectEvent, useRef, useState } from "react";
import { startsWithPath } from "@/lib/base/json";
import { type Box, centerOf, encloses, visibleIn } from "../../diagram/geometry";
import { useBuilder } from "../store";
import { isNarrowCanvas } from "./flow-elements";
import type { Scene } from "./use-scene";

/** A team that would have to be smaller than this opens at its beginning and not whole. */
const LEAST_READABLE_ZOOM = 0.56;
/** On a phone, this still shows two cards side by side. */
const LEAST_NARROW_ZOOM = 0.42;
const PARTIAL_ZOOM = 0.8;
export const LEAST_ZOOM = 0.05;
const MARGIN = { x: 16, y: 56 };

interface KeptInView {
  isFitted: boolean;
  /** The user has chosen a view, so it is left alone from now on. */
  release(): void;
}

/** Fits the team when it opens or is asked for, keeps it so until the user moves the view, and reveals what is selected. */
export function useKeepInView(container: RefObject<HTMLElement | null>, scene: Scene): KeptInView {
  const flow = useReactFlow();
  const request = useBuilder((state) => state.fit);
  const selection = useBuilder((state) => state.selection);
  const link = useBuilder((state) => state.link);
  const [isFitted, setIsFitted] = useState(false);
  const isFollowing = useRef(true);
  const answered = useRef(request);
  const { bounds, cards, edges, isMeasured, isDragging } = scene;
  const isReady = isMeasured && flow.viewportInitialized && !isDragging;

  function visible(): Box {
    const { clientWidth: width = 0, clientHeight: height = 0 } = container.current ?? {};
    return visibleIn(flow.getViewport(), { width, height });
  }

  const show = useEffectEvent((extent: "whole" | "readable" | "if it fits") => {
    const { clientWidth: width = 0, clientHeight: height = 0 } = container.current ?? {};
    if (!width || !isReady) return;
    const whole = getViewportForBounds(bounds, width, height, LEAST_ZOOM, 1, {
      x: `${MARGIN.x}px`,
      y: `${MARGIN.y}px`,
    });
    const along = (axis: "x" | "y", room: number, length: number): number =>
      Math.max(MARGIN[axis], (room - length * PARTIAL_ZOOM) / 2) - bounds[axis] * PARTIAL_ZOOM;
    const least = isNarrowCanvas({ width }) ? LEAST_NARROW_ZOOM : LEAST_READABLE_ZOOM;
    if (extent === "whole" || whole.zoom >= least) void flow.setViewport(whole);
    else if (extent === "readable") {
      void flow.setViewport({
        x: along("x", width, bounds.width),
        y: along("y", height, bounds.height),
        zoom: PARTIAL_ZOOM,
      });
    }
  });

  const follow = useEffectEvent(() => {
    if (isFollowing.current && !encloses(visible(), bounds)) show("if it fits");
  });

  const reveal = useEffectEvent(() => {
    const card = cards.find(({ member }) => member && selection && startsWithPath(selection, member.path));
    const box = card?.box ?? edges.find(({ id }) => id === link)?.data.route.label;
    if (!box || encloses(visible(), box)) return;
    const { x, y } = centerOf(box);
    void flow.setCenter(x, y, { zoom: flow.getZoom() });
  });

  useEffect(() => {
    if (!isReady || (isFitted && answered.current === request)) return;
    show(isFitted ? request.extent : "readable");
    answered.current = request;
    isFollowing.current = true;
    setIsFitted(true);
  }, [isReady, isFitted, request]);

  useEffect(() => {
    if (isReady && bounds) follow();
  }, [isReady, bounds]);

  useEffect(() => {
    if (isMeasured && isFitted && (selection || link)) reveal();
  }, [isMeasured, isFitted, selection, link]);

  useEffect(() => {
    const observer = new ResizeObserver(() => isFollowing.current && show("if it fits"));
    if (container.current) observer.observe(container.current);
    return () => observer.disconnect();
  }, [container]);

  const release = useCallback(() => {
    isFollowing.current = false;
  }, []);
  return { isFitted, release };
}
