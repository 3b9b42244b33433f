import type { ReactNode } from "react";
import { SessionList } from "@/components/sessions/session-list";
import { load } from "../load";
import { PAGE_SIZE } from "../paging";

/** The list keeps its search and its place while one session after another is opened. */
export default async function SessionsLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <>
      <SessionList initial={await load("listSessions", { limit: PAGE_SIZE })} />
      {children}
    </>
  );
}
