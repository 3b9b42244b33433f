/** What acts when it is clicked. `data-repeats` marks a control that people press quickly on purpose, such as Undo. */
const ACTING = "button, a[href], [role=button], [role=menuitem], [role=option], [data-modal]";
const REPEATING = "[data-repeats], [role=switch], [role=menuitemcheckbox]";

/**
 * Drops the later clicks of a double click before anything hears them. It listens on the window, because by then
 * another control may have moved under the pointer. Returns the function that stops it.
 */
export function ignoreDoubleClicks(): () => void {
  const listener = (event: MouseEvent): void => {
    const control = event.detail > 1 && event.target instanceof Element ? event.target.closest(ACTING) : null;
    if (!control || control.matches(REPEATING)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener("click", listener, true);
  return () => removeEventListener("click", listener, true);
}
