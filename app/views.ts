import { studio } from "@/lib/studio/current";
import type { ConversationView, Session, Team, TeamView } from "@/lib/studio/views";

const EVERY_RUN = { limit: 1_000_000 };

export function toTeamView({ id, component, revision, updatedAt }: Team): TeamView {
  return { id, component, revision, updatedAt };
}

export async function loadConversation(session: Session): Promise<ConversationView> {
  const { runs } = studio();
  const { items } = await runs.list(session.id, EVERY_RUN);
  return {
    session,
    runs: await Promise.all(
      items.toReversed().map(async (run) => ({ id: run.id, createdAt: run.createdAt, events: await runs.events(run) })),
    ),
  };
}

export const PAGE_SIZE = 50;

/** How many rows of a list a page shows. Its "Show more" link raises `?shown=`. */
export function shownCount(shown: string | undefined): number {
  return /^[1-9]\d{0,5}$/.test(shown ?? "") ? Number(shown) : PAGE_SIZE;
}
