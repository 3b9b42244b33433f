"use client";

// A side panel that stands in the page while the window is wide enough, and otherwise opens over it from a button.
// Its content stays mounted at every width, so it keeps what was typed or chosen in it.
import { clsx } from "clsx";
import { X } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import { create } from "zustand";
import { IconButton } from "./button";
import { buttonStyle } from "./button-style";

/** A constant that a drawer shares with its buttons, which may be anywhere on the page. */
export interface Panel {
  /** Its title, and the name of the button that opens it. */
  label: string;
  side: "left" | "right";
  /** The narrowest window in which it stands in the page: 768, 1,024 or 1,280 px. */
  fitsFrom: keyof typeof STYLES;
}

/** Tailwind finds only class names that are written out whole. */
const STYLES = {
  md: {
    narrowOnly: "md:hidden",
    closed: "max-md:hidden",
    open: "max-md:fixed max-md:inset-y-0 max-md:z-30 max-md:w-100 max-md:max-w-[calc(100vw-2.5rem)] max-md:bg-page max-md:shadow-float",
  },
  lg: {
    narrowOnly: "lg:hidden",
    closed: "max-lg:hidden",
    open: "max-lg:fixed max-lg:inset-y-0 max-lg:z-30 max-lg:w-100 max-lg:max-w-[calc(100vw-2.5rem)] max-lg:bg-page max-lg:shadow-float",
  },
  xl: {
    narrowOnly: "xl:hidden",
    closed: "max-xl:hidden",
    open: "max-xl:fixed max-xl:inset-y-0 max-xl:z-30 max-xl:w-100 max-xl:max-w-[calc(100vw-2.5rem)] max-xl:bg-page max-xl:shadow-float",
  },
};

const useOpenPanel = create<{ panel?: Panel | undefined }>(() => ({}));

/** It closes any other. Where the panel stands in the page, nothing is seen to happen. */
export function openDrawer(panel: Panel): void {
  useOpenPanel.setState({ panel });
}

export function closeDrawer(panel: Panel): void {
  if (useOpenPanel.getState().panel === panel) useOpenPanel.setState({ panel: undefined });
}

/** It shows only while the panel does not fit. `children` is its icon. */
export function DrawerButton({ panel, children }: { panel: Panel; children: ReactNode }): ReactNode {
  const isOpen = useOpenPanel((state) => state.panel === panel);
  return (
    <IconButton
      label={panel.label}
      aria-expanded={isOpen}
      className={STYLES[panel.fitsFrom].narrowOnly}
      onClick={() => openDrawer(panel)}
    >
      {children}
    </IconButton>
  );
}

interface DrawerProps {
  panel: Panel;
  /** Its width and border in the page. It is a flex column. */
  className: string;
  children: ReactNode;
}

export function Drawer({ panel, className, children }: DrawerProps): ReactNode {
  const isOpen = useOpenPanel((state) => state.panel === panel);
  const closeButton = useRef<HTMLButtonElement>(null);
  const { narrowOnly, open, closed } = STYLES[panel.fitsFrom];
  const close = (): void => closeDrawer(panel);

  useEffect(() => () => closeDrawer(panel), [panel]);
  useEffect(() => {
    const opener = document.activeElement;
    if (!isOpen || !closeButton.current?.checkVisibility()) return;
    closeButton.current.focus();
    return () => (opener instanceof HTMLElement ? opener.focus() : undefined);
  }, [isOpen]);

  // A menu or a dialog inside it has taken the key if it has prevented the default.
  function closeOnKey({ key, defaultPrevented, target, currentTarget: drawer }: KeyboardEvent): void {
    if (defaultPrevented) return;
    if (key === "Escape") close();
    // Tab past either end would lead to controls that the drawer covers.
    if (key === "Tab" && target instanceof Node && drawer.contains(target))
      setTimeout(() => drawer.contains(document.activeElement) || close());
  }

  function closeOnLink({ target }: MouseEvent): void {
    if (target instanceof Element && target.closest("a[href]:not([download])")) close();
  }

  return (
    <>
      {isOpen && <div aria-hidden onClick={close} className={clsx("fixed inset-0 z-30 bg-black/40", narrowOnly)} />}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it only hears what is done to the controls inside it */}
      <div
        onKeyDown={closeOnKey}
        onClick={closeOnLink}
        className={clsx(
          "flex min-h-0 shrink-0 flex-col",
          panel.side === "left" ? "left-0" : "right-0",
          isOpen ? open : closed,
          className,
        )}
      >
        <div className={clsx("flex h-12 shrink-0 items-center justify-between border-b pr-2.5 pl-4", narrowOnly)}>
          <span className="font-semibold">{panel.label}</span>
          <button
            ref={closeButton}
            type="button"
            aria-label={`Close ${panel.label}`}
            onClick={close}
            className={buttonStyle("ghost", "icon")}
          >
            <X />
          </button>
        </div>
        {children}
      </div>
    </>
  );
}
