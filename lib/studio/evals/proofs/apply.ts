// Makes the change that a proof tried an ordinary edit of the team's draft.
import { newId } from "@/db/database";
import { findPlan, type StoredEvaluation } from "@/db/evals/evaluations";
import { noteApplied } from "@/db/evals/proofs";
import type { Caller } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { mergeAgentEdits } from "@/lib/config/edit/merge-agent-edits";
import type { Fix } from "@/lib/config/evals/proof";
import { MESSAGE_IS_NO_EDIT } from "@/lib/config/evals/proof";
import { behaveAlike } from "../../sessions/team-change";
import { grantForEdit } from "../../teams/team-consent";
import type { EvaluationParts } from "../evaluation-parts";
import type { Plan } from "../plan";
import { outlineOfProof } from "./read-proof";

/** A proof is applied once. Asking again gives the same versions. */
export async function applyProof(
  { database, teams }: EvaluationParts,
  evaluation: StoredEvaluation,
  caller: Caller,
): Promise<NonNullable<Fix["applied"]>> {
  const { id, teamId } = evaluation;
  const { fix } = outlineOfProof(evaluation);
  const [original, changed] = (await findPlan<Plan>(database, id))?.versions.map(({ team }) => team) ?? [];
  if (!fix || !original || !changed)
    throw new TeamwrightError("conflict", "A search changes nothing; prove a fix at the step that it found.");
  if (fix.change.type === "message") throw new TeamwrightError("conflict", MESSAGE_IS_NO_EDIT);
  if (fix.applied) return fix.applied;
  const draft = await teams.get(teamId);
  const versions = { original: original.component, changed: changed.component, draft: draft.component };
  const component = fix.change.type === "draft" ? draft.component : mergeAgentEdits(versions, behaveAlike);
  let applied = { revision: draft.revision, previousRevision: original.revision };
  if (!sameJson(component, draft.component)) {
    // An editor of its own keeps the edit from being merged into the version before it.
    const edit = { component, revision: draft.revision, grant: grantForEdit(caller), editor: newId() };
    const { revision } = await teams.save(teamId, { ...edit, origin: "edited" });
    applied = { revision, previousRevision: draft.revision };
  }
  await noteApplied(database, id, applied);
  return applied;
}
