"use client";

import { focusManager, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { BrowserRoutes } from "@/lib/api/types";
import { waitOutOutages } from "./outage";
import { createQueryClient, queryClient, shareRefetches } from "./queries";
import { setRoutes } from "./routes";

const IS_BROWSER = typeof window !== "undefined";

/** TanStack Query hears only of a change of tab, and the user may also come back from another window. */
function listenForReturn(notify: () => void): () => void {
  const listener = (): void => notify();
  addEventListener("focus", listener);
  document.addEventListener("visibilitychange", listener);
  return () => {
    removeEventListener("focus", listener);
    document.removeEventListener("visibilitychange", listener);
  };
}

if (IS_BROWSER) {
  focusManager.setEventListener(listenForReturn);
  waitOutOutages();
  shareRefetches();
}

export function ApiProvider({ routes, children }: { routes: BrowserRoutes; children: ReactNode }): ReactNode {
  // While rendering, because the children make links from the routes as they render.
  setRoutes(routes);
  const [client] = useState(() => (IS_BROWSER ? queryClient : createQueryClient()));
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
