import { randomUUID } from "node:crypto";
import { TeamwrightError } from "@/lib/base/errors";
import { formatPath } from "@/lib/base/json";
import { lacksLimit } from "@/lib/config/ceiling";
import { type Component, type ComponentType, participantName, withExtension } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import { resolveDefaults } from "@/lib/config/resolve";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { componentAt } from "@/lib/config/walk";
import { Builder } from "@/lib/engine/builder";
import type { HumanCall } from "@/lib/engine/effects";
import { implementations } from "@/lib/engine/implementations";
import { speakersOf } from "@/lib/engine/memory/query";
import { Runner } from "@/lib/engine/runner";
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
  const problem = diagnose(part, accepts).find(isError);
  if (problem) throw new TeamwrightError("invalid_team", problem.message);
  return part;
}

function answerAlone({ question, agent }: HumanCall, send: Send): Answer {
  if (question.kind !== "approval") {
    throw new TeamwrightError("run_failed", `${agent} waits for an answer, which a trial cannot give; use Test.`);
  }
  if (question.tool.call_id === OWN_CALL) return { approve: true };
  send({
    type: "notice",
    text: `${question.tool.name} asks before each call, so it was not run; use Test to approve it.`,
  });
  return { approve: false };
}

/** Lists and calls through the engine, so that names, schemas and checks are those of a run. */
async function tryTools(part: Component, { call }: Trial, scope: Scope, send: Send): Promise<void> {
  const agent = participantName(part);
  const tools = await new Builder({
    implementations,
    positions: new Map(),
    owners: [agent],
    speakers: speakersOf(part),
  })
    .tools(part)
    .listTools(scope);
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
    const consentItems = await teams.review({ ...team, component: written });
    if (consentItems.length) return send({ type: "review", permits: consentItems });

    const [part, id] = [await pinAbilities(resolveDefaults(written), openPriceList), `trial-${randomUUID()}`];
    try {
      await workspaces.use(id, async (workspace) => {
        const onNotice = (text: string): unknown => send({ type: "notice", text });
        const direct = directEffects(await openLiveEffects({ team: part, consent: team.consent }, workspace), {
          askHuman: async (call) => answerAlone(call, send),
          onMessage: (message) => send({ type: "message", message }),
          onNotice,
          onFiles: async (files) => send({ type: "files", files }),
        });
        const prices = async () => ({ own: [], list: await openPriceList() });
        const limits = new BudgetTracker({ budget: {}, lacksLimit: lacksLimit(written), recorded: [], prices });
        const effects = budgetedEffects(direct, limits, { onNotice });
        if (trial.task !== undefined) await new Runner(part).run({ task: trial.task, effects, signal });
        else await Scope.root(effects, signal).contain((scope) => tryTools(part, trial, scope, send));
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
