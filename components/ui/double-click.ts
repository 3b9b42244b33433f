/** What people press quickly on purpose: whatever has `data-repeats`, such as Undo, and what the next click turns back. */
const REPEATING = "[data-repeats], [role=switch], [role=menuitemcheckbox], [type=checkbox], summary";
/** What acts when it is clicked. */
const ACTING = `button, a[href], [role=button], [role=menuitem], [role=option], [type=radio], [data-modal], ${REPEATING}`;
/** A touch screen also counts quick taps that are far apart as one double click. */
const SAME_PLACE_PX = 24;

/**
 * Drops the later clicks of a double click before anything hears them. It listens on the window, because by then
 * another control may have moved under the pointer. Returns the function that stops it.
 */
export function ignoreDoubleClicks(): () => void {
  let first: { x: number; y: number; control: Element | null } | undefined;
  const listener = (event: MouseEvent): void => {
    const { detail, clientX: x, clientY: y, target } = event;
    // A click from the keyboard or from code has no place.
    if (!detail) return;
    const control = target instanceof Element ? target.closest(ACTING) : null;
    if (detail === 1 || !first || Math.hypot(x - first.x, y - first.y) > SAME_PLACE_PX) first = { x, y, control };
    else if (control && !(control === first.control && control.matches(REPEATING))) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  };
  addEventListener("click", listener, true);
  return () => removeEventListener("click", listener, true);
}
