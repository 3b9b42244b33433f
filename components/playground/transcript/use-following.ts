import { type RefObject, useCallback, useEffect, useRef, useState } from "react";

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

  useEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, passive: true };
    let lastTop = 0;
    const onScroll = (): void => {
      const { scrollTop, scrollHeight, clientHeight } = element;
      const distance = scrollHeight - clientHeight - scrollTop;
      if (scrollTop < lastTop && distance > NEAR) set(false);
      else if (scrollTop > lastTop && distance <= NEAR) set(true);
      lastTop = scrollTop;
    };
    element.addEventListener("scroll", onScroll, options);
    // The next chunk could pull the list back before the wheel's scroll event has come.
    element.addEventListener("wheel", ({ deltaY }) => deltaY < 0 && element.scrollTop > 0 && set(false), options);
    const observer = new ResizeObserver(() => {
      if (!isPinned.current) return;
      element.scrollTop = element.scrollHeight;
      lastTop = element.scrollTop;
    });
    for (const watched of [element, ...element.children]) observer.observe(watched);
    return () => {
      listening.abort();
      observer.disconnect();
    };
  }, [scroller, set]);

  const follow = useCallback((): void => {
    set(true);
    scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  }, [scroller, set]);
  const letGo = useCallback((): void => {
    const element = scroller.current;
    if (element && element.scrollHeight > element.clientHeight) set(false);
  }, [scroller, set]);
  return { isFollowing, follow, letGo };
}
