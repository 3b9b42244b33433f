"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { BrowserRoutes } from "@/lib/api/types";
import { queryClient } from "./queries";
import { setRoutes } from "./routes";

export function ApiProvider({ routes, children }: { routes: BrowserRoutes; children: ReactNode }): ReactNode {
  // While rendering, because the children make links from the routes as they render.
  setRoutes(routes);
  return <QueryClientProvider client={queryClient}>{children}</QueryClientProvider>;
}
