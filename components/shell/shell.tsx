"use client";

import { useRouter } from "next/navigation";
import { ThemeProvider, useTheme } from "next-themes";
import { Tooltip } from "radix-ui";
import { type CSSProperties, type ReactNode, useEffect } from "react";
import { Toaster } from "sonner";
import { ignoreDoubleClicks } from "../ui/double-click";
import { FileDrop } from "./file-drop";
import { Rail } from "./rail";

const TOAST_COLORS = {
  "--normal-bg": "var(--raised)",
  "--normal-border": "var(--line)",
  "--normal-text": "var(--ink)",
  fontFamily: "inherit",
};

function Toasts(): ReactNode {
  const theme = useTheme().resolvedTheme === "dark" ? "dark" : "light";
  return (
    <Toaster
      theme={theme}
      position="top-center"
      // Below the page's header, but above the title of an open dialog.
      offset="var(--toast-top)"
      className="[--toast-top:56px] [body:has([data-modal])_&]:[--toast-top:8px]"
      duration={7000}
      closeButton
      style={TOAST_COLORS as CSSProperties}
    />
  );
}

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const router = useRouter();
  // Back and Forward show Next's cached page, which predates the edits and runs made since.
  useEffect(() => {
    const refresh = (): void => void setTimeout(() => router.refresh());
    addEventListener("popstate", refresh);
    return () => removeEventListener("popstate", refresh);
  }, [router]);
  useEffect(ignoreDoubleClicks, []);

  return (
    <ThemeProvider attribute="class" disableTransitionOnChange>
      <Tooltip.Provider delayDuration={500} disableHoverableContent>
        <div className="flex h-dvh overflow-hidden">
          <Rail />
          <main className="flex min-w-0 grow">{children}</main>
        </div>
        <FileDrop />
        <Toasts />
      </Tooltip.Provider>
    </ThemeProvider>
  );
}
