"use client";

import { createContext, useContext, useEffect } from "react";

const QUESTION = "What you typed here has not been saved. Leave and lose it?";

/** The fields of a page or a dialog that hold something unsaved. */
export type UnsavedFields = Set<symbol>;

const onPage: UnsavedFields = new Set();

/** A dialog provides this, so that it can ask before it closes. */
export const UnsavedContext = createContext<UnsavedFields | null>(null);

/** True if nothing would be lost, or the user agrees to lose it. Call it before leaving in code, as with `router.push`. */
export function mayLeave(fields: UnsavedFields = onPage): boolean {
  return fields.size === 0 || confirm(QUESTION);
}

export function askBeforeUnload(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

function askBeforeLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (!link || link.target || link.hasAttribute("download") || event.metaKey || event.ctrlKey || event.shiftKey) return;
  // A link to another site unloads the page, for which the browser asks.
  if (link.origin !== location.origin || link.pathname === location.pathname || mayLeave()) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

function askBeforeBack(event: NavigateEvent): void {
  const { navigationType, cancelable, destination } = event;
  if (navigationType === "traverse" && cancelable && destination.sameDocument && !mayLeave()) event.preventDefault();
}

function listen(method: "addEventListener" | "removeEventListener"): void {
  window[method]("beforeunload", askBeforeUnload as EventListener);
  window[method]("click", askBeforeLink as EventListener, true);
  // Older browsers do not let a page stop Back.
  window.navigation?.[method]("navigate", askBeforeBack as EventListener);
}

/**
 * While `isUnsaved`, the user is asked before a reload, closing the tab, a link, Back, and dismissing the dialog that the
 * caller is in. It is for what is neither saved nor kept.
 */
export function useLeaveGuard(isUnsaved: boolean, ownDialog?: UnsavedFields): void {
  const around = useContext(UnsavedContext);
  const inDialog = ownDialog ?? around;
  useEffect(() => {
    if (!isUnsaved) return;
    const field = Symbol();
    onPage.add(field);
    inDialog?.add(field);
    listen("addEventListener");
    return () => {
      onPage.delete(field);
      inDialog?.delete(field);
      if (!onPage.size) listen("removeEventListener");
    };
  }, [isUnsaved, inDialog]);
}
