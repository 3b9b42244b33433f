import { type RefObject, useCallback, useEffect, useLayoutEffect, useRef, useState } from "react";

/** In pixels. */
const NEAR = 24;

export interface Following {
  isFollowing: boolean;
  follow(): void;
  letGo(): void;
}

/** Keeps a list at its end while it grows or its window shrinks, until the reader scrolls away. */
export function useFollowing(scroller: RefObject<HTMLElement | null>): Following {
  const [isFollowing, setIsFollowing] = useState(true);
  const isPinned = useRef(true);
  const set = useCallback((value: boolean): void => {
    isPinned.current = value;
    setIsFollowing(value);
  }, []);

  const lastTop = useRef(0);
  const pin = useCallback((): void => {
    const element = scroller.current;
    if (!element || !isPinned.current) return;
    element.scrollTop = element.scrollHeight;
    lastTop.current = element.scrollTop;
  }, [scroller]);

  // A list that shrinks for a moment moves up. The next scroll event would take that for scrolling by the reader.
  useLayoutEffect(pin);

  useEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const listening = new AbortController();
    // Captured, so that it is settled before the same event renders the list.
    const options = { signal: listening.signal, passive: true, capture: true };
    const onScroll = (): void => {
      const { scrollTop, scrollHeight, clientHeight } = element;
      const distance = scrollHeight - clientHeight - scrollTop;
      if (scrollTop < lastTop.current && distance > NEAR) set(false);
      else if (scrollTop > lastTop.current && distance <= NEAR) set(true);
      lastTop.current = scrollTop;
    };
    element.addEventListener("scroll", onScroll, options);
    // The next chunk could pull the list back before the wheel's scroll event has come.
    element.addEventListener("wheel", ({ deltaY }) => deltaY < 0 && element.scrollTop > 0 && set(false), options);
    const observer = new ResizeObserver(pin);
    for (const watched of [element, ...element.children]) observer.observe(watched);
    return () => {
      listening.abort();
      observer.disconnect();
    };
  }, [scroller, set, pin]);

  const follow = useCallback((): void => {
    set(true);
    pin();
  }, [set, pin]);
  const letGo = useCallback((): void => {
    const element = scroller.current;
    if (element && element.scrollHeight > element.clientHeight) set(false);
  }, [scroller, set]);
  return { isFollowing, follow, letGo };
}
