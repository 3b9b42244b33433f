import { studio } from "@/lib/studio/current";
import type { ConversationView, Session, Team, TeamView } from "@/lib/studio/views";

export function toTeamView({ id, component, revision, updatedAt }: Team): TeamView {
  return { id, component, revision, updatedAt };
}

export async function loadConversation(session: Session): Promise<ConversationView> {
  return { session, runs: (await studio().sessions.history(session.id)).runs };
}

export const PAGE_SIZE = 50;

/** How many rows of a list a page shows. Its "Show more" link raises `?shown=`. */
export function shownCount(shown: string | undefined, atFirst = PAGE_SIZE): number {
  return /^[1-9]\d{0,5}$/.test(shown ?? "") ? Number(shown) : atFirst;
}
