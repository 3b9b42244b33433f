// What an evaluation pins beside its cases, and the review of all that it would run.
import type { Caller } from "@/lib/auth/caller";
import type { Component } from "@/lib/config/component";
import { consentItemId, extendConsent, isImplied } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { PinnedTeam } from "../runs/pinned-team";
import type { ForkRequest } from "../runs/run-request";
import { keptConsent } from "../teams/team-consent";
import type { TeamService } from "../teams/team-service";

export interface PlannedVersion {
  team: PinnedTeam;
  /** Each try begins as this fork, and not with its case's task. Without `pinned`, it goes on with the original's team. */
  fork?: Pick<ForkRequest, "runId" | "eventId" | "content" | "inputs" | "pinned"> | undefined;
  /** The runs of the conversation before the one that is forked. */
  earlierRunIds?: string[];
  /** The runs after it, whose recorded results answer the same calls in the fork's later runs. */
  laterRunIds?: string[];
}

export interface Plan {
  /** Every run is started in its name. */
  caller: Caller;
  /** In the order of the outline's. */
  versions: PlannedVersion[];
  judge?: Component | undefined;
  /** The ids of the consent items that it has beyond its teams' own. */
  allowed: string[];
}

export function withAllowed(team: PinnedTeam, { allowed }: Plan): PinnedTeam {
  return { ...team, consent: extendConsent(team.consent, allowed) };
}

/** A judge, a simulated user or a function check has the consent that it would have as a part of the team. */
export function pinPart(component: Component, plan: Plan): PinnedTeam {
  const { team } = plan.versions[0] as PlannedVersion;
  return withAllowed({ component, consent: keptConsent(team, component, "nothing"), revision: team.revision }, plan);
}

/** What the plan would do without consent. A caller that `showsReview` is also asked about a default key. */
export async function reviewPlan(
  teams: TeamService,
  plan: Plan,
  { cases, showsReview }: { cases: Pick<TestCase, "checks">[]; showsReview: boolean },
): Promise<ConsentItem[]> {
  const functions = cases.flatMap(({ checks }) =>
    checks.flatMap((one) => (one.type === "function" ? one.function : [])),
  );
  const parts = new Map([plan.judge ?? [], functions].flat().map((part) => [JSON.stringify(part), part]));
  const missing = new Map<string, ConsentItem>();
  for (const pinned of [
    ...plan.versions.map(({ team }) => withAllowed(team, plan)),
    ...[...parts.values()].map((part) => pinPart(part, plan)),
  ])
    for (const item of await teams.review(pinned))
      if (showsReview || !isImplied(item)) missing.set(consentItemId(item), item);
  return [...missing.values()];
}
