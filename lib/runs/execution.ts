import type { Database } from "@/db/database";
import { appendEntries, type Entry, endRun, listEntries, suspendRun } from "@/db/entries";
import { type Claim, LeaseLostError, releaseLeases } from "@/db/leases";
import { listAnswers } from "@/db/questions";
import type { RunInput } from "@/db/runs";
import { budgetOf } from "@/lib/config/budget";
import { toFailure } from "@/lib/config/errors";
import type { Message } from "@/lib/config/messages";
import type { Price } from "@/lib/config/prices";
import { isMessage } from "@/lib/config/run-events";
import { Activity } from "./activity";
import { diff } from "./delta";
import { type End, lastEntry, STOPPED } from "./ending";
import type { Hub } from "./hub";
import { Journal } from "./journal";
import { JournalEffects } from "./journal-effects";
import type { Recording } from "./journalled/recording";
import { Lanes } from "./lanes";
import { Meter } from "./meter";
import { impatiently, type Patiently } from "./patience";
import { loadSnapshot, type Snapshot } from "./snapshot";
import { findFooting } from "./takeover";
import type { SessionWorkspace } from "./workspace";
import type { Workspaces } from "./workspaces";
import type { World } from "./world";

export type Publisher = Pick<Hub, "publishEntries" | "publishChunk" | "forget">;

export interface ExecutionServices {
  database: Database;
  hub: Publisher;
  workspaces: Workspaces;
  ownPrices(): Promise<Price[]>;
  openWorld(input: RunInput, workspace: SessionWorkspace, patiently: Patiently): Promise<World>;
}

interface Stage {
  journal: Journal;
  start: Snapshot | undefined;
  lanes: Lanes;
  meter: Meter;
  workspace: SessionWorkspace;
}

/** Why the engine was aborted, when nothing went wrong. */
type Interruption = "stop" | "budget" | "suspend" | "release";

/** The journal numbers of what earlier teams said and then of `messages`, unless that is the journal's own order. */
function resultOrder(messages: Message[], { entries, settledUntil }: Journal): number[] | undefined {
  const emitted = entries.filter(({ event }) => event && isMessage(event));
  const numbers = new Map(emitted.map(({ event, seq }) => [event, seq]));
  const settled = emitted.map(({ seq }) => seq).filter((seq) => seq <= settledUntil);
  const order = [...new Set([...settled, ...messages.map((message) => numbers.get(message) ?? 0)])];
  return order.length === emitted.length && order.every((seq, index) => seq === emitted[index]?.seq)
    ? undefined
    : order;
}

/**
 * One stretch of a run under one lease: replay what is recorded, go on live, and end, suspend or hand back the run.
 */
export class Execution {
  private readonly controller = new AbortController();
  private readonly activity: Activity;
  private meter: Meter | undefined;
  private isLive = false;
  private stopRequested: boolean;
  private checkpoint: Pick<Snapshot, "state" | "positions"> | undefined;

  constructor(
    readonly claim: Claim,
    private readonly services: ExecutionServices,
  ) {
    this.stopRequested = claim.stopRequested;
    this.activity = new Activity({
      onLive: () => {
        this.isLive = true;
        if (this.stopRequested) this.interrupt("stop");
        else if (this.meter?.exhaustion) this.interrupt("budget");
      },
      onBlocked: () => this.interrupt("suspend"),
    });
  }

  /** A run that is still replaying goes on to its first live effect, so that its finished turns are kept. */
  stop(): void {
    this.stopRequested = true;
    if (this.isLive) this.interrupt("stop");
  }

  /** Hands the run back to the queue. */
  release(): void {
    this.interrupt("release");
  }

  abandon(): void {
    this.controller.abort(new LeaseLostError());
  }

  /** Fetches answers for a run that has one branch waiting while another works. */
  async collectAnswers(): Promise<void> {
    if (this.activity.blockedOn.length)
      this.activity.deliver(await listAnswers(this.services.database, this.claim.lease.runId));
  }

  async execute(): Promise<void> {
    const { database, hub, workspaces } = this.services;
    const { lease, input, origin, startSnapshot } = this.claim;
    const recorded = await listEntries(database, lease);
    const start = startSnapshot ? await loadSnapshot(database, lease.sessionId, startSnapshot) : undefined;
    const inheritedUntil = origin?.inheritedUntil ?? 0;
    const lanes = new Lanes(start?.requests, recorded);
    const meter = new Meter({
      budget: budgetOf(input.team, input.budget),
      recorded: recorded.slice(inheritedUntil),
      ownPrices: this.services.ownPrices,
    });
    this.meter = meter;
    const store = async (entries: Entry[]): Promise<void> => {
      await appendEntries(database, lease, entries);
      hub.publishEntries(lease.runId, entries);
    };
    const journal = new Journal({
      recorded,
      inheritedUntil,
      settledUntil: input.earlierTeams?.at(-1)?.until,
      store,
      onFailure: (error) => this.controller.abort(error),
    });

    const ending = await workspaces.use(lease.sessionId, async (workspace) => {
      const reached = await this.play({ journal, start, lanes, meter, workspace }).catch((error) =>
        this.endingOf(error),
      );
      if (typeof reached === "object" && reached.status === "stopped") await workspace.closeResources();
      return reached;
    });
    const unstored = await journal.close();
    if (ending === "suspend" || ending === "release") {
      if (unstored.length) await store(unstored);
      return ending === "suspend"
        ? suspendRun(database, lease, this.activity.blockedOn)
        : releaseLeases(database, [lease.token]);
    }
    const isStateSaved = this.checkpoint !== undefined;
    const entries = [...unstored, lastEntry(ending, { seq: journal.entries.length + 1, isStateSaved })];
    // A retry starts from before the run that failed, but its state follows the one which that run left.
    const latest = origin?.kind === "retry" ? await loadSnapshot(database, lease.sessionId) : start;
    const snapshotDelta = this.checkpoint && diff(latest, { ...this.checkpoint, requests: lanes.latest() });
    await endRun(database, lease, { ...ending, entries, snapshotDelta });
    hub.publishEntries(lease.runId, entries);
  }

  private async play({ journal, start, lanes, meter, workspace }: Stage): Promise<Ending> {
    const { lease, input, startSnapshot } = this.claim;
    if (startSnapshot === undefined) return STOPPED;
    const { database, hub, openWorld } = this.services;
    const world = await openWorld(input, workspace, impatiently);
    this.activity.deliver(await listAnswers(database, lease.runId));

    const recording: Recording = {
      journal,
      lanes,
      meter,
      world,
      activity: this.activity,
      seed: input.seed,
      clockLag: input.clockLag ?? 0,
      onChunk: (chunk) => hub.publishChunk(lease.runId, chunk),
    };
    const { runner, dropped, takeover } = await findFooting({ input, start, recording });
    if (dropped.length && journal.entries.length === journal.settledUntil) {
      const when = takeover ? "here" : "since the last run";
      journal.notice(`The team has changed ${when}, so there is no saved state for ${dropped.join(", ")}.`);
    }
    const onTurn = (): void => {
      this.checkpoint = { state: runner.saveState(), positions: Object.fromEntries(runner.positions) };
    };
    const { messages, stop_reason } = await runner.run({
      task: input.task,
      effects: new JournalEffects(recording),
      signal: this.controller.signal,
      takeover,
      onTurn,
    });
    onTurn();
    return {
      status: "completed",
      outcome: { stopReason: stop_reason, error: null, order: resultOrder(messages, journal) },
    };
  }

  private endingOf(thrown: unknown): Ending {
    const { signal } = this.controller;
    const cause = signal.aborted ? signal.reason : thrown;
    if (cause === "suspend" || cause === "release") return cause;
    if (cause === "stop") return STOPPED;
    if (cause === "budget")
      return { status: "stopped", outcome: { stopReason: this.meter?.exhaustion ?? null, error: null } };
    return { status: "failed", outcome: { stopReason: null, error: toFailure(cause) } };
  }

  private interrupt(reason: Interruption): void {
    this.controller.abort(reason);
  }
}

type Ending = End | "suspend" | "release";
