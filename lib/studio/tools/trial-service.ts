import { randomUUID } from "node:crypto";
import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, setAt, startsWithPath } from "@/lib/base/json";
import { lacksLimit } from "@/lib/config/ceiling";
import {
  type Component,
  type ComponentType,
  extensionOf,
  participantName,
  withExtension,
} from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { isKind, typeOf } from "@/lib/config/registry";
import { resolveDefaults } from "@/lib/config/resolve";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { componentAt } from "@/lib/config/walk";
import { Builder } from "@/lib/engine/builder";
import type { Agent } from "@/lib/engine/contracts";
import type { HumanCall } from "@/lib/engine/effects";
import { implementations } from "@/lib/engine/implementations";
import { speakersOf } from "@/lib/engine/memory/query";
import { taskKey } from "@/lib/engine/runner";
import { Scope } from "@/lib/engine/scope";
import { runToolCalls } from "@/lib/engine/tools/run-tool-calls";
import { pinAbilities } from "@/lib/models/catalog/pin-abilities";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import type { Answer } from "@/lib/protocol/run-events";
import type { LocalWorkspaces } from "@/lib/runs/workspaces/local";
import { BudgetTracker } from "@/lib/runtime/budget-tracker";
import { BudgetReached, budgetedEffects } from "@/lib/runtime/budgeted-effects";
import { directEffects } from "@/lib/runtime/direct-effects";
import type { LiveEffects } from "@/lib/runtime/live-effects";
import type { SessionWorkspace } from "@/lib/runtime/workspace";
import type { TeamService } from "../teams/team-service";
import { trialValues } from "./trial-values";
import type { Trial, TrialEvent } from "./views";

interface TrialServiceParts {
  teams: TeamService;
  openPriceList: OpenPriceList;
  workspaces: LocalWorkspaces;
  openLiveEffects(input: { team: Component; consent: Consent }, workspace: SessionWorkspace): Promise<LiveEffects>;
}

type Send = (event: TrialEvent) => void;

/** Marks the call that the user has typed, which needs no further approval. A model cannot guess it. */
const OWN_CALL = randomUUID();

function partOf(team: Component, { path, task, unbound }: Trial): Component {
  const found = componentAt(team, path);
  const part = found && unbound ? withExtension(found, { arguments: undefined, tools: undefined }) : found;
  if (!part) throw new TeamwrightError("not_found", `The team has nothing at ${formatPath(path)}; reload the page.`);
  const accepts: ComponentType[] = task === undefined ? ["tool", "workbench"] : ["agent"];
  // Its templates name the inputs and the agents of the whole team.
  const problems = accepts.some((type) => type === typeOf(part))
    ? diagnose(path.length ? setAt(team, path, part) : part).filter(({ owner }) => startsWithPath(owner, path))
    : diagnose(part, accepts);
  const problem = problems.find(isError);
  if (problem) throw new TeamwrightError("invalid_team", problem.message);
  return withExtension(part, { modules: extensionOf(team).modules });
}

function answerAlone({ question, agent }: HumanCall, part: Component, send: Send): Answer {
  if (question.kind !== "approval") {
    throw new TeamwrightError("run_failed", `${agent} waits for an answer, which a trial cannot give; use Test.`);
  }
  const isOwnStep = isKind(part, stepAgent) && agent === participantName(part);
  if (isOwnStep || question.tool.call_id === OWN_CALL) return { approve: true };
  send({
    type: "notice",
    text: `${question.tool.name} asks before each call, so it was not run; use Test to approve it.`,
  });
  return { approve: false };
}

function builderFor(part: Component, owners: string[]): Builder {
  return new Builder({ implementations, positions: new Map(), owners, speakers: speakersOf(part) });
}

async function tryAgent(part: Component, task: string, scope: Scope): Promise<void> {
  const agent = builderFor(part, []).participant(part) as Agent;
  const message = scope.emit(taskKey(0), { source: "user", content: task, type: "TextMessage" });
  await agent.respond([message], scope.at(`0:${agent.name}`));
}

/** Lists and calls through the engine, so that names, schemas and checks are those of a run. */
async function tryTools(part: Component, { call }: Trial, scope: Scope, send: Send): Promise<void> {
  const agent = participantName(part);
  const tools = await builderFor(part, [agent]).tools(part).listTools(scope);
  send({ type: "tools", tools: tools.map(({ schema }) => schema) });
  if (!call) return;
  const started = performance.now();
  const calls = [{ id: OWN_CALL, name: call.name, arguments: JSON.stringify(call.arguments) }];
  const { results } = await runToolCalls({ agent, calls, tools }, scope);
  for (const { content, is_error } of results)
    send({ type: "result", content, isError: is_error === true, milliseconds: performance.now() - started });
}

/** Runs one tool or agent of a team by itself. Nothing of it is stored. */
export class TrialService {
  constructor(private readonly parts: TrialServiceParts) {}

  /** Settles once the trial's processes have ended and its files are gone. */
  async run(teamId: string, trial: Trial, { signal, send }: { signal: AbortSignal; send: Send }): Promise<void> {
    const { teams, workspaces, openLiveEffects, openPriceList } = this.parts;
    const team = await teams.get(teamId);
    const written = partOf(team.component, trial);
    const values = trialValues(team.component, trial);
    const consentItems = await teams.review({ ...team, component: written });
    if (consentItems.length) return send({ type: "review", permits: consentItems });

    const [part, id] = [await pinAbilities(resolveDefaults(written), openPriceList), `trial-${randomUUID()}`];
    try {
      await workspaces.use(id, async (workspace) => {
        const onNotice = (text: string): unknown => send({ type: "notice", text });
        const direct = directEffects(await openLiveEffects({ team: part, consent: team.consent }, workspace), {
          askHuman: async (call) => answerAlone(call, part, send),
          onMessage: (message) => send({ type: "message", message }),
          onNotice,
          onFiles: async (files) => send({ type: "files", files }),
        });
        const prices = async () => ({ own: [], list: await openPriceList() });
        const limits = new BudgetTracker({ budget: {}, lacksLimit: lacksLimit(written), recorded: [], prices });
        const effects = budgetedEffects(direct, limits, { onNotice });
        await Scope.root(effects, signal, values).contain((scope) =>
          trial.task === undefined ? tryTools(part, trial, scope, send) : tryAgent(part, trial.task, scope),
        );
      });
    } catch (error) {
      if (!(error instanceof BudgetReached)) throw error;
      throw new TeamwrightError(
        "run_failed",
        "The trial reached the default limit on model calls or turns; give the team that it calls a turn limit.",
      );
    } finally {
      await workspaces.remove(id);
    }
  }
}
