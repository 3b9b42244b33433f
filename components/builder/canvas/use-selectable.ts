import { type RefObject, useEffect, useRef } from "react";

interface Selectable {
  ref: RefObject<HTMLButtonElement | null>;
  "aria-pressed": boolean;
  "data-selected": boolean;
}

/** The props of a button that selects. It takes the focus when it is selected and nothing else has it, as after a menu. */
export function useSelectable(isSelected: boolean): Selectable {
  const ref = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isSelected && document.activeElement === document.body) ref.current?.focus({ preventScroll: true });
  }, [isSelected]);
  return { ref, "aria-pressed": isSelected, "data-selected": isSelected };
}
