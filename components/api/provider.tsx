"use client";

import { focusManager, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { BrowserRoutes } from "@/lib/api/types";
import { listenForChanges } from "./changes";
import { waitOutOutages } from "./outage";
import { createQueryClient, queryClient } from "./queries";
import { setRoutes } from "./routes";

const IS_BROWSER = typeof window !== "undefined";

if (IS_BROWSER) {
  focusManager.setEventListener(listenForChanges);
  waitOutOutages();
}

export function ApiProvider({ routes, children }: { routes: BrowserRoutes; children: ReactNode }): ReactNode {
  // While rendering, because the children make links from the routes as they render.
  setRoutes(routes);
  const [client] = useState(() => (IS_BROWSER ? queryClient : createQueryClient()));
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
