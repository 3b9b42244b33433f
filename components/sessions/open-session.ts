import { create } from "zustand";
import type { Session } from "../api/answers";

interface OpenSession {
  /** Fresher than its row in the list. */
  session?: Session | undefined;
  hasTeam: boolean;
  deleted: string[];
}

/** What a session's page tells the list beside it, which outlives the page. */
export const useOpenSession = create<OpenSession>(() => ({ hasTeam: false, deleted: [] }));
