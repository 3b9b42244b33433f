import type { ReactNode } from "react";
import { SessionList } from "@/components/sessions/session-list";
import { studio } from "@/lib/studio/current";
import { PAGE_SIZE } from "../views";

/** The list keeps its search and its place while one session after another is opened. */
export default async function SessionsLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <>
      <SessionList initial={await studio().sessions.list({ limit: PAGE_SIZE })} />
      {children}
    </>
  );
}
