// Reads a request for a proof or a search into the evaluation that runs its forks. It stores nothing.
import type { ProofOutline } from "@/db/evals/proofs";
import type { Caller } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { isScripted } from "@/lib/config/connections/connect-model";
import { changedUsersOf, findModelUser, withEdit } from "@/lib/config/edit/agent-edits";
import { differences } from "@/lib/config/edit/difference";
import { describeStep, lastKeptStep, lateStepWarning, searchPoints, stepName } from "@/lib/config/evals/fork-points";
import { ownJudge } from "@/lib/config/evals/own-judge";
import type { Change, Fix, ProofRequest, SearchRequest, Subject } from "@/lib/config/evals/proof";
import { needsJudge } from "@/lib/config/evals/test-case";
import { withoutPins } from "@/lib/config/kinds/models/model-info";
import { mapComponents } from "@/lib/config/walk";
import { withText } from "@/lib/protocol/message-edit";
import { type PinnedTeam, pinTeam } from "../../runs/pinned-team";
import type { Requester } from "../../runs/run-request";
import { runnableTeam } from "../../runs/runnable-team";
import { behaveAlike } from "../../sessions/team-change";
import { admitChecks } from "../admit-checks";
import { consentOfPicking, type EvaluationDraft, libraryModel, modelNamesOf } from "../draft";
import type { EvaluationParts } from "../evaluation-parts";
import type { PlannedVersion } from "../plan";
import { type Conversation, type RecordedRun, readConversation } from "./conversation";
import { mistakeIn, shownStep, stepAt, textOfStep } from "./diagnosis";

export interface Asker extends Requester {
  allow: string[] | undefined;
}

/** The forks that keep the steps up to `after`, and go on with `team`. */
interface Group {
  after: number;
  team: PinnedTeam;
  content?: string;
}

const badRequest = (message: string): TeamwrightError => new TeamwrightError("bad_request", message);

function originalTeam({ last: { input, run } }: Conversation): PinnedTeam {
  return { component: input.team, consent: input.consent, revision: run.teamRevision };
}

function plannedVersion(conversation: Conversation, { after, team, content }: Group): PlannedVersion {
  const { run, eventId } = stepAt(conversation, after);
  const runIds = conversation.runs.map((recorded) => recorded.run.id);
  const fork = { runId: runIds[run] as string, eventId, content, pinned: team };
  return { team, fork, earlierRunIds: runIds.slice(0, run), laterRunIds: runIds.slice(run + 1) };
}

async function draftOf(
  parts: EvaluationParts,
  conversation: Conversation,
  { id: runId, repeats, budget, judgeModelId = conversation.judgeModelId }: ProofRequest | SearchRequest,
  { groups, caller, ...own }: { groups: Group[]; caller: Caller } & Pick<ProofOutline, "fix" | "warning">,
): Promise<EvaluationDraft> {
  const { session, testCase, steps } = conversation;
  const teamsJudge = needsJudge(testCase) ? ownJudge(originalTeam(conversation).component) : undefined;
  if (needsJudge(testCase) && judgeModelId === undefined && !teamsJudge)
    throw badRequest("A rubric or a simulated user needs a model; pick one of the Library's as the judge.");
  const judge = judgeModelId && needsJudge(testCase) ? await libraryModel(parts, judgeModelId) : undefined;
  const outline: ProofOutline = {
    ...own,
    runId,
    points: groups.map(({ after }) => ({ after, label: describeStep(shownStep(stepAt(conversation, after))) })),
    stepKinds: steps.map(({ kind }) => kind),
    setId: null,
    setName: "",
    caseCount: 1,
    versions: groups.map(({ after, team: { component, revision } }) => ({
      label: `The fork after ${stepName(after)}`,
      revision,
      models: modelNamesOf(component),
      isScripted: isScripted(component),
    })),
    request: { versions: groups.map(() => ({})), repeats, judgeModelId, budget, liveTools: [] },
  };
  return {
    teamId: session.teamId,
    sessionId: session.id,
    kind: own.fix ? "proof" : "search",
    outline,
    plan: {
      caller,
      versions: groups.map((group) => plannedVersion(conversation, group)),
      judge: judge?.component ?? teamsJudge,
      allowed: judge ? consentOfPicking(judge, caller) : [],
    },
    cases: [{ id: null, case: testCase }],
  };
}

async function readChecked(
  parts: EvaluationParts,
  { id, checks }: Subject,
  requester: Requester,
): Promise<Conversation> {
  const conversation = await readConversation(parts, { id, checks: checks && admitChecks(checks, requester) });
  await parts.teams.live(conversation.session.teamId);
  if (!conversation.testCase.checks.length && conversation.session.evaluationId === null)
    throw badRequest("Without a check every fork passes; add one that says what should have happened.");
  return conversation;
}

interface Trial extends Pick<Fix, "differences"> {
  without: Omit<Group, "after">;
  changed: Omit<Group, "after">;
  /** The agents that alone are changed. */
  agents: string[];
}

function messageTrial(conversation: Conversation, step: number, content: string): Trial {
  const [team, before] = [originalTeam(conversation), textOfStep(conversation, step)];
  if (content === before) throw badRequest("The message is as it was; change it first.");
  const { run, eventId, agent, kind } = stepAt(conversation, step);
  // It throws for a text that the step cannot take, which would otherwise be an error of every fork.
  const event = (conversation.runs[run] as RecordedRun).events.find(({ seq }) => seq === eventId)?.event;
  if (event) withText(event, content);
  const text = kind === "tool" ? `The result that ${agent} got` : `The message from ${agent}`;
  const shown = [{ text, words: { before, after: content } }];
  return { without: { team }, changed: { team, content }, differences: shown, agents: [] };
}

async function teamTrial(
  { teams }: EvaluationParts,
  conversation: Conversation,
  change: Exclude<Change, { type: "message" }>,
  { caller, allow }: Asker,
): Promise<Trial> {
  const { teamId } = conversation.session;
  const original = originalTeam(conversation);
  const pin = async (component: Component): Promise<PinnedTeam> => ({
    ...(await pinTeam(teams, { teamId, component, allow }, caller)),
    revision: original.revision,
  });
  // Pinning reads the Library's parts anew, so both sides of an edit are pinned, and differ in nothing else.
  const [without, changed] =
    change.type === "draft"
      ? [original, await pinTeam(teams, { teamId }, caller)]
      : [await pin(original.component), await pin(change.edits.reduce(withEdit, original.component))];
  const written = ({ component }: PinnedTeam): Component => mapComponents(runnableTeam(component), withoutPins);
  const [before, after] = [written(without), written(changed)];
  if (behaveAlike(before, after)) throw badRequest("The team would be as it was in this run; change something first.");
  const edited = change.type === "agents" ? changedUsersOf(before, after) : [];
  return {
    without: { team: without },
    changed: { team: changed },
    differences: differences(before, after).map(({ place, text, words }) => ({
      text: [...place, text].join(" · "),
      words,
    })),
    agents: edited.every(({ isAgent }) => isAgent) ? edited.map(({ name }) => name) : [],
  };
}

export async function draftProof(
  parts: EvaluationParts,
  request: ProofRequest,
  asker: Asker,
): Promise<EvaluationDraft> {
  const { step, change } = request;
  const conversation = await readChecked(parts, request, asker);
  const { steps } = conversation;
  stepAt(conversation, step);
  const trial =
    change.type === "message"
      ? messageTrial(conversation, step, change.content)
      : await teamTrial(parts, conversation, change, asker);
  const after = lastKeptStep(steps, step, change.type);
  return draftOf(parts, conversation, request, {
    caller: asker.caller,
    groups: [trial.without, trial.changed].map((group) => ({ ...group, after })),
    fix: { step, change: pinnedChange(change, trial), differences: trial.differences, applied: null },
    warning: lateStepWarning({ steps, mistake: await mistakeIn(conversation) }, after, trial.agents),
  });
}

/** A key that was written into a model has been moved to the secret store by now, and is not kept here. */
function pinnedChange(change: Change, { changed }: Trial): Change {
  if (change.type !== "agents") return change;
  const modelOf = (agent: string) => findModelUser(changed.team.component, agent)?.model;
  return { ...change, edits: change.edits.map((edit) => ({ ...edit, model: edit.model && modelOf(edit.agent) })) };
}

export async function draftSearch(
  parts: EvaluationParts,
  request: SearchRequest,
  requester: Requester,
): Promise<EvaluationDraft> {
  const conversation = await readChecked(parts, request, requester);
  if (request.to !== undefined) stepAt(conversation, request.to);
  const points = searchPoints(conversation.steps, request.from, request.to);
  if (points.length < 2)
    throw badRequest("The team took no step there that a fork could take again, so there is nothing to search.");
  const groups = points.map((after) => ({ after, team: originalTeam(conversation) }));
  return draftOf(parts, conversation, request, { caller: requester.caller, groups, fix: null });
}
