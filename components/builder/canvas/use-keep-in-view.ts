import { getViewportForBounds, useReactFlow } from "@xyflow/react";
import { type RefObject, useEffect, useEffectEvent, useState } from "react";
import type { Path } from "@/lib/config/json";
import type { Scene } from "./scene";

interface KeepInView {
  container: RefObject<HTMLElement | null>;
  scene: Scene;
  isMeasured: boolean;
  openTeam: Path;
}

/** Fits the team when it opens or is asked for, when the canvas changes size, and when a new card lands outside the view. */
export function useKeepInView({ container, scene, isMeasured, openTeam }: KeepInView): {
  isFitted: boolean;
  fitTeam(): void;
} {
  const flow = useReactFlow();
  const [requests, setRequests] = useState(0);
  const [fittedFor, setFittedFor] = useState<string>();
  const wanted = `${openTeam}:${requests}`;

  const show = useEffectEvent((when: "always" | "if hidden") => {
    const bounds = scene.frame ?? scene.cards[0]?.box;
    const { clientWidth: width = 0, clientHeight: height = 0 } = container.current ?? {};
    if (!bounds || !width) return;
    const { x, y, zoom } = flow.getViewport();
    const [left, top] = [bounds.x * zoom + x, bounds.y * zoom + y];
    if (
      when === "if hidden" &&
      left >= 0 &&
      top >= 0 &&
      left + bounds.width * zoom <= width &&
      top + bounds.height * zoom <= height
    )
      return;
    void flow.setViewport(getViewportForBounds(bounds, width, height, 0.1, 1, { x: "20px", y: "56px" }));
  });

  useEffect(() => {
    if (!isMeasured || !flow.viewportInitialized || fittedFor === wanted) return;
    show("always");
    setFittedFor(wanted);
  }, [isMeasured, flow.viewportInitialized, fittedFor, wanted]);

  const cardCount = scene.cards.length;
  useEffect(() => {
    if (isMeasured && cardCount) show("if hidden");
  }, [isMeasured, cardCount]);

  useEffect(() => {
    const observer = new ResizeObserver(() => show("always"));
    if (container.current) observer.observe(container.current);
    return () => observer.disconnect();
  }, [container]);

  return { isFitted: fittedFor !== undefined, fitTeam: () => setRequests((count) => count + 1) };
}
