/** Whether typing in this field should end with Enter: not in a text of several lines, nor while its form wants more. */
export function wantsEnter(field: Element): boolean {
  const isOneLine = field.matches("input, [role=combobox], [role=searchbox], [type=search], [enterkeyhint=search]");
  const others = [...((field as HTMLInputElement).form?.elements ?? [])].filter(
    (other) => other !== field && other.checkVisibility({ visibilityProperty: true }) && !other.matches(":disabled"),
  );
  const isEmpty = (other: Element): boolean => other.matches(":read-write") && !(other as HTMLInputElement).value;
  const isLaterChoice = (other: Element): boolean =>
    other.matches("select, [type=checkbox], [type=radio], :read-write") &&
    Boolean(field.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING);
  return isOneLine && !others.some((other) => isEmpty(other) || isLaterChoice(other));
}

/** Scrolls by nearly the height of an element, or of the window. False if it was already at that end. */
export function scrollOnce(element: Element, direction: number): boolean {
  const before = element.scrollTop;
  const height = Math.min(element.clientHeight, innerHeight);
  element.scrollBy({ top: direction * Math.max(height - 50, height / 2), behavior: "instant" });
  return element.scrollTop !== before;
}

/** Shows a watcher where the next action will land. */
export async function highlight(element: Element): Promise<void> {
  element.scrollIntoView({ block: "nearest" });
  const outlines = ["12px solid transparent", "3px solid #d10000", "3px solid #d10000"];
  await element.animate({ outline: outlines }, 600).finished;
}

/** Saves the open document, such as a PDF, whose text no script can read. */
export function downloadDocument(): void {
  Object.assign(document.createElement("a"), { href: location.href, download: "" }).click();
}
