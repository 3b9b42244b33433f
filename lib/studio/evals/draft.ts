// Reads a request to run a test set into all that the evaluation would pin. It stores nothing.
import type { Outline } from "@/db/evals/evaluations";
import { readAllCases, type StoredCase } from "@/db/evals/test-sets";
import type { Caller } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import { textOf } from "@/lib/base/json";
import { type Component, classNameOf } from "@/lib/config/component";
import { isScripted, withModel } from "@/lib/config/connections/connect-model";
import { consentItemId, consentItemsOf } from "@/lib/config/consent/consent";
import { isForeign } from "@/lib/config/consent/foreign";
import type { EvaluatedVersion, EvaluationRequest, VersionChoice } from "@/lib/config/evals/evaluation";
import { ownJudge } from "@/lib/config/evals/own-judge";
import { needsJudge } from "@/lib/config/evals/test-case";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { LibraryPart } from "../library/views";
import { pinTeam } from "../runs/pinned-team";
import { keptConsent } from "../teams/team-consent";
import type { EvaluationParts } from "./evaluation-parts";
import type { Plan, PlannedVersion } from "./plan";

export interface EvaluationDraft {
  teamId: string;
  /** The session that its tries are forks of. */
  sessionId?: string;
  kind: string;
  outline: Outline;
  plan: Plan;
  cases: (Omit<StoredCase, "id"> & { id: string | null })[];
}

export function modelNamesOf(team: Component): string[] {
  const models = allComponents(team).filter(({ component }) => typeOf(component) === "model");
  const names = models.map(({ component }) => textOf(component.config.model) ?? classNameOf(component.provider));
  return [...new Set(names)].sort();
}

export function ownJudgeName(...teams: Component[]): string | null {
  const judge = ownJudge(...teams);
  return judge ? modelNamesOf(innermostClient(judge)).join() : null;
}

export async function libraryModel({ library }: EvaluationParts, id: string): Promise<LibraryPart> {
  const part = await library.get(id);
  if (part.type === "model") return part;
  throw new TeamwrightError("bad_request", `${part.name} is not a model; pick one of the Library's models.`);
}

/** Picking a model that one has put into the Library is consent to use it, as it is in the builder. */
export function consentOfPicking({ component }: LibraryPart, { permissions }: Caller): string[] {
  return permissions.includes("consent.give") && !isForeign(component)
    ? consentItemsOf(component).map(consentItemId)
    : [];
}

async function draftVersion(parts: EvaluationParts, teamId: string, choice: VersionChoice, caller: Caller) {
  const base = await pinTeam(parts.teams, { teamId, revision: choice.revision }, caller);
  const model = choice.modelId === undefined ? undefined : await libraryModel(parts, choice.modelId);
  const component = model ? withModel(base.component, model.component) : base.component;
  const planned: PlannedVersion = { team: { ...base, component, consent: keptConsent(base, component, "nothing") } };
  const name = choice.revision === undefined ? "Draft" : `Version ${choice.revision}`;
  const shown: EvaluatedVersion = {
    label: model ? `${name} on ${model.name}` : name,
    revision: base.revision,
    ...(model && { modelId: model.id }),
    models: modelNamesOf(component),
    isScripted: isScripted(component),
  };
  return { planned, shown, model };
}

export async function draftEvaluation(
  parts: EvaluationParts,
  setId: string,
  request: EvaluationRequest,
  caller: Caller,
): Promise<EvaluationDraft> {
  const { teamId, name: setName } = await parts.testSets.get(setId);
  const versions = await Promise.all(request.versions.map((choice) => draftVersion(parts, teamId, choice, caller)));
  const judge = request.judgeModelId === undefined ? undefined : await libraryModel(parts, request.judgeModelId);
  const picked = [judge, ...versions.map(({ model }) => model)].filter((model) => model !== undefined);
  const cases = await readAllCases(parts.database, setId);
  const teams = versions.map(({ planned }) => planned.team.component);
  return {
    teamId,
    kind: "set",
    outline: { setId, setName, caseCount: cases.length, versions: versions.map(({ shown }) => shown), request },
    plan: {
      caller,
      versions: versions.map(({ planned }) => planned),
      judge: judge?.component ?? (cases.some((one) => needsJudge(one.case)) ? ownJudge(...teams) : undefined),
      allowed: picked.flatMap((model) => consentOfPicking(model, caller)),
    },
    cases,
  };
}
