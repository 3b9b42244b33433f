import { studio } from "@/lib/studio/current";
import { route } from "../../../http";

export const GET = route(async (_request, id) => {
  const { runs, sessions } = studio();
  const { sessionId, teamRevision: revision } = await runs.get(id);
  return { teamId: (await sessions.get(sessionId)).teamId, revision, component: (await runs.input(id)).team };
});
