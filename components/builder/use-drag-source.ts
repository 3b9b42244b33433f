import type { DragEvent, HTMLAttributes } from "react";
import { type Dragged, useBuilderStore } from "./store";

/** The props that let an element be dragged onto the canvas. */
export function useDragSource(take: () => Dragged): HTMLAttributes<HTMLElement> {
  const store = useBuilderStore();
  return {
    draggable: true,
    onDragStart({ dataTransfer }: DragEvent) {
      const dragged = take();
      dataTransfer.setData("application/x-teamwright-part", dragged.part.provider);
      dataTransfer.effectAllowed = "all";
      store.setState({ dragged });
    },
    onDragEnd: () => store.setState({ dragged: null }),
  };
}
