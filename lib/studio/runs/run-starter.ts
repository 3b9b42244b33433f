import assert from "node:assert/strict";
import type { IdempotencyKey } from "@/db/runs/idempotency-keys";
import type { Admission } from "@/db/runs/new-runs";
import type { Run, RunKey } from "@/db/runs/runs";
import type { Team } from "@/db/teams/teams";
import { requirePermission } from "@/lib/auth/caller";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { limitByKey } from "@/lib/base/limit-by-key";
import type { Component } from "@/lib/config/component";
import { teamName } from "@/lib/config/component";
import { consentItemId, extendConsent, isImplied } from "@/lib/config/consent/consent";
import { ConsentRequiredError } from "@/lib/config/consent/consent-required";
import type { ConsentItem } from "@/lib/config/consent-item";
import { pinAbilities } from "@/lib/models/catalog/pin-abilities";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import type { Dispatcher } from "@/lib/runs/dispatch/dispatcher";
import type { NewTeam } from "../teams/team-service";
import { draftFork, draftRetry } from "./fork-draft";
import { findStartedRun, idempotencyKeyOf } from "./idempotency";
import type { PinnedTeam } from "./pinned-team";
import type { DraftServices, Requester, RunDraft, RunRequest } from "./run-request";
import { runnableTeam } from "./runnable-team";
import { draftTask } from "./task-draft";

interface RunStarterParts extends DraftServices {
  dispatcher: Dispatcher;
  maxQueuedRuns: number;
  openPriceList: OpenPriceList;
}

interface Checked {
  draft: RunDraft;
  /** The draft's team, with its defaults written out. */
  resolved?: Component;
  /** The ids of what the team would do, and the request allows. */
  allowed: string[];
  /** What it would do without consent. */
  missing: ConsentItem[];
}

/** Where there are several teams, a refusal says which one it means. */
function namingTeam(error: unknown, team: Team | NewTeam | PinnedTeam): unknown {
  if (!isTeamwrightError(error)) return error;
  const version = "revision" in team ? `, version ${team.revision}` : "";
  return new TeamwrightError(error.code, `${teamName(team.component)}${version}: ${error.message}`);
}

/** The one way in which a stored run starts. */
export class RunStarter {
  /** A repeat waits for the first request, so that it saves no files and opens no session of its own. */
  private readonly oneAtATime = limitByKey(1);

  constructor(private readonly parts: RunStarterParts) {}

  /** Queues a run and returns at once. It begins when its session's earlier runs have ended. */
  async start(request: RunRequest, requester: Requester): Promise<Run> {
    const [run] = await this.startTogether([request], requester);
    return run as Run;
  }

  /** None starts unless all can. Every request but the last must open a session of its own. */
  async startTogether(requests: RunRequest[], requester: Requester): Promise<Run[]> {
    requirePermission(requester.caller, "runs.start");
    assert.equal(requester.source === "eval", requester.evaluationId !== undefined, "A try must name its evaluation.");
    const keys = requests.map((request, place) => idempotencyKeyOf(request, requester, place));
    const work = (): Promise<string[]> => this.findOrQueue(requests, requester, keys);
    const ids = await (keys[0] ? this.oneAtATime(keys[0].key, work) : work());
    return Promise.all(ids.map((id) => this.parts.runs.get(id)));
  }

  private async findOrQueue(
    requests: RunRequest[],
    requester: Requester,
    keys: (IdempotencyKey | undefined)[],
  ): Promise<string[]> {
    try {
      return (await this.findStarted(keys)) ?? (await this.queue(requests, requester, keys));
    } catch (error) {
      // Another process may have had a request with the same key first, which is then why this one failed.
      const started = await this.findStarted(keys);
      if (!started) throw error;
      return started;
    }
  }

  private async findStarted(keys: (IdempotencyKey | undefined)[]): Promise<string[] | undefined> {
    const ids = await Promise.all(keys.map((key) => key && findStartedRun(this.parts.database, key)));
    return ids.every((id) => id !== undefined) ? ids : undefined;
  }

  private async queue(
    requests: RunRequest[],
    requester: Requester,
    keys: (IdempotencyKey | undefined)[],
  ): Promise<string[]> {
    const { caller, source, evaluationId } = requester;
    const { sessions, dispatcher, maxQueuedRuns } = this.parts;
    const checked = await Promise.all(requests.map((request) => this.check(request, requester, requests.length > 1)));
    const missing = new Map(checked.flatMap((one) => one.missing.map((item) => [consentItemId(item), item])));
    if (missing.size) {
      const [remedy] = checked.flatMap(({ draft }) => (draft.team && draft.consentRemedy) ?? []);
      throw new ConsentRequiredError([...missing.values()], remedy ?? 'save the team with "trust": true');
    }
    const stored: RunKey[] = [];
    try {
      for (const [place, one] of checked.entries())
        stored.push(
          await this.store(one, {
            source,
            evaluationId,
            caller: caller.id,
            idempotencyKey: keys[place],
            maxQueuedRuns,
          }),
        );
    } catch (error) {
      for (const { sessionId } of stored) await sessions.discard(sessionId);
      throw error;
    }
    for (const { sessionId } of stored) dispatcher.queued(sessionId);
    return stored.map(({ runId }) => runId);
  }

  private draft(request: RunRequest, requester: Requester): Promise<RunDraft> {
    if (request.kind === "fork") return draftFork(this.parts, request, requester);
    if (request.kind === "retry") return draftRetry(this.parts, request);
    return draftTask(this.parts, request, requester);
  }

  /** Validates and reviews the request's team. */
  private async check(request: RunRequest, requester: Requester, isOneOfSeveral: boolean): Promise<Checked> {
    const draft = await this.draft(request, requester);
    if (!draft.team) return { draft, allowed: [], missing: [] };
    let resolved: Component;
    try {
      resolved = runnableTeam(draft.team.component);
    } catch (error) {
      throw isOneOfSeveral ? namingTeam(error, draft.team) : error;
    }
    const { allow } = request;
    const wanted = (await this.parts.teams.review(draft.team)).filter((item) => allow || !isImplied(item));
    const allowed = wanted.map(consentItemId).filter((id) => allow?.includes(id));
    if (allowed.length) requirePermission(requester.caller, "consent.give");
    return { draft, resolved, allowed, missing: wanted.filter((item) => !allowed.includes(consentItemId(item))) };
  }

  private async store({ draft, resolved, allowed }: Checked, admission: Admission): Promise<RunKey> {
    const { teams, openPriceList } = this.parts;
    if (!draft.team) return draft.store(admission);
    const consent = extendConsent(draft.team.consent, allowed);
    const team = await pinAbilities(resolved as Component, openPriceList);
    if ("id" in draft.team && allowed.length) await teams.allow(draft.team.id, allowed);
    // A new team is stored with its fork, as its first version.
    return draft.store(admission, { team, consent, stored: { revision: 1, ...draft.team } });
  }
}
