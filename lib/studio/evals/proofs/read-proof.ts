import type { Database } from "@/db/database";
import { readPinnedCases, type StoredEvaluation } from "@/db/evals/evaluations";
import { listTrySessions, type ProofOutline } from "@/db/evals/proofs";
import { listTries } from "@/db/evals/tries";
import { TeamwrightError } from "@/lib/base/errors";
import type { Proof } from "@/lib/config/evals/proof";
import { summarizeProof, summarizeSearch } from "@/lib/config/evals/proof-summary";
import { progressOf } from "../progress";

export function outlineOfProof({ id, kind, outline }: StoredEvaluation): ProofOutline {
  if (kind !== "set") return outline as ProofOutline;
  throw new TeamwrightError("not_found", `${id} is the evaluation of a test set, and no proof; check the id.`);
}

export async function readProof(database: Database, evaluation: StoredEvaluation): Promise<Proof> {
  const { id, teamId, endedAt } = evaluation;
  const { runId, fix, points, stepKinds, warning, versions, request } = outlineOfProof(evaluation);
  const progress = progressOf(evaluation);
  const tries = new Map((await listTries(database, id, 0, progress.totalTries)).map((one) => [one.number, one]));
  const sessions = new Map((await listTrySessions(database, id)).map(({ number, sessionId }) => [number, sessionId]));
  const [pinned] = await readPinnedCases(database, id, { first: 0, limit: 1, hasState: false });
  const groups = points.map((point, at) => ({
    ...point,
    forks: Array.from({ length: request.repeats }, (_, repeat) => {
      const number = at * request.repeats + repeat;
      const { result, overruling } = tries.get(number) ?? {};
      return {
        verdict: (overruling ?? result)?.verdict ?? null,
        reason: result?.error ?? result?.checks.find(({ verdict }) => verdict !== "pass")?.reason ?? null,
        sessionId: sessions.get(number) ?? null,
      };
    }),
  }));
  const summary = fix ? summarizeProof(groups, warning) : summarizeSearch(groups, stepKinds);
  return {
    ...progress,
    kind: fix ? "proof" : "search",
    teamId,
    runId,
    checks: pinned?.case.checks ?? [],
    isScripted: versions.some(({ isScripted }) => isScripted),
    groups,
    fix,
    found: null,
    ...(endedAt === null ? { headline: "The forks are running", sentence: "" } : summary),
  };
}
