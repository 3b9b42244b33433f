/** In the pixels of a frame's window. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** What two boxes share, if anything. */
export function overlap(one: Box | undefined, other: Box | undefined): Box | undefined {
  if (!one || !other) return undefined;
  const [left, top] = [Math.max(one.left, other.left), Math.max(one.top, other.top)];
  const [right, bottom] = [Math.min(one.right, other.right), Math.min(one.bottom, other.bottom)];
  return right - left > 1 && bottom - top > 1 ? { left, top, right, bottom } : undefined;
}

/** Whether a pointer somewhere in `box` would land on the element, and not on something that covers it. */
export function isReachable(element: Element, { left, top, right, bottom }: Box): boolean {
  const root = element.getRootNode() as Document | ShadowRoot;
  const slotted = [...element.querySelectorAll("slot")].flatMap((slot) => slot.assignedNodes({ flatten: true }));
  const labels = (element as HTMLInputElement).labels ?? [];
  return [0.5, 0.15, 0.85].some((share) => {
    const hit = root.elementFromPoint(left + (right - left) * share, top + (bottom - top) * share);
    const isHost = slotted.length > 0 && hit === (root as ShadowRoot).host;
    return isHost || [element, ...slotted, ...labels].some((part) => part.contains(hit));
  });
}

/** The part of a text that lies in `clip`, measured with `range`. One text may be many screens long, as in a plain text file. */
export function textInView(node: Text, clip: Box, range: Range): string {
  const boxOf = (start: number, end: number): DOMRect => {
    range.setStart(node, start);
    range.setEnd(node, end);
    return range.getBoundingClientRect();
  };
  const { left, top, right, bottom } = boxOf(0, node.length);
  if (right <= clip.left || left >= clip.right || bottom <= clip.top || top >= clip.bottom) return "";
  if (node.length < 500) return node.data;
  const firstBelow = (line: number): number => {
    let [low, high] = [0, node.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (boxOf(middle, Math.min(middle + 20, node.length)).top < line) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return node.data.slice(
    top < clip.top ? firstBelow(clip.top) : 0,
    bottom > clip.bottom ? firstBelow(clip.bottom) : undefined,
  );
}
