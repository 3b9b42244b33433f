"use client";

import type { ReactNode } from "react";
import { type KindDescription, registerDescribedKinds } from "@/lib/config/plugin-kinds";

/** Registers while it renders, so that everything inside it finds the kinds from the start. */
export function PluginKinds({ kinds, children }: { kinds: KindDescription[]; children: ReactNode }): ReactNode {
  registerDescribedKinds(kinds);
  return children;
}
