// A run whose team was changed at a fork or a retry. Each earlier team replays its own entries, and the next one starts
// from the state after the last whole turn. It finishes a turn that had begun from the journal, if it has the same
// members for it, and otherwise receives the messages of that turn.

import type { Entry } from "@/db/runs/entries";
import type { RunInput } from "@/db/runs/runs";
import { isTeamwrightError } from "@/lib/base/errors";
import { formatPath } from "@/lib/base/json";
import { type Component, componentsIn, participantName } from "@/lib/config/component";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { Effects } from "@/lib/engine/effects";
import { Runner } from "@/lib/engine/runner";
import type { Progress, ResumePoint } from "@/lib/engine/teams/progress";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import { Activity } from "../journal/activity";
import type { EffectContext } from "../journal/effects/context";
import { Journal } from "../journal/journal";
import { JournalEffects } from "../journal/journal-effects";
import { RequestHistory } from "../journal/request-history";
import type { Snapshot } from "../journal/snapshot";
import { renamedSnapshot } from "./renamed-state";

interface Checkpoint {
  /** The team that reached it. */
  team: Component;
  saved: Pick<Snapshot, "state" | "positions"> | undefined;
  progress?: Progress;
}

export interface PreparedTeam {
  runner: Runner;
  /** The parts of the team that found no state of their own. */
  dropped: string[];
  resumePoint?: ResumePoint;
}

interface Replay {
  input: RunInput;
  start: Snapshot | undefined;
  context: EffectContext;
  /** The calls that are replayed use up their stubs. */
  protect(effects: Effects): Effects;
}

/** A journal that stores nothing, and calls `onEnd` at the first entry that was not recorded. */
class ReadOnlyJournal extends Journal {
  constructor(
    recorded: Entry[],
    settledUntil: number,
    private readonly onEnd: () => void,
  ) {
    super({ recorded, settledUntil, inheritedUntil: recorded.length, store: async () => {}, onFailure: onEnd });
  }

  override append(): void {
    this.onEnd();
  }
}

function memberOf(team: Component, name: string): Component | undefined {
  const members = typeOf(team) === "team" ? componentsIn(team.config.participants) : [team];
  return members.find((member) => participantName(member) === name);
}

/** The agents and teams in a member, each with its place. */
function outlineOf(member: Component | undefined): string[] {
  return (member ? allComponents(member) : [])
    .filter(({ component }) => ["agent", "team"].includes(typeOf(component) ?? ""))
    .map(({ component, path }) => `${formatPath(path)} ${component.provider} ${participantName(component)}`);
}

function resumePointOf({ team: former, progress }: Checkpoint, team: Component, entries: Entry[]): ResumePoint {
  const turn = progress?.turn ?? 0;
  // Only a lead agent emits messages outside a turn, and it does so before the first turn.
  const unfinished = entries.flatMap(({ key, event }) => {
    const [, number = "0", actor] = /^(?:(\d+):)?([^/]+)\//.exec(key) ?? [];
    return event && actor && Number(number) >= turn ? [{ turn: Number(number), actor, event }] : [];
  });
  if (!unfinished.length) return { progress, turn, heard: [] };

  const speaking = [...new Set(unfinished.map(({ actor }) => actor))].filter((name) => memberOf(former, name));
  const isKept = (name: string): boolean => {
    const outline = new Set(outlineOf(memberOf(team, name)));
    return outlineOf(memberOf(former, name)).every((line) => outline.has(line));
  };
  const lastTurn = unfinished.reduce((last, item) => Math.max(last, item.turn), turn);
  if (lastTurn === turn && former.provider === team.provider && speaking.every(isKept)) {
    return { progress, turn, speaking, heard: [] };
  }
  const heard = unfinished.map(({ event }) => event).filter((event): event is ChatMessage => isChatMessage(event));
  return { progress, turn: lastTurn + 1, heard };
}

function prepareTeamAt(checkpoint: Checkpoint, team: Component, settled: Entry[]): PreparedTeam {
  const { saved } = checkpoint;
  const runner = new Runner(team, new Map(Object.entries(saved?.positions ?? {})));
  const dropped = saved ? runner.carryOverState(saved.state) : [];
  return { runner, dropped, ...(settled.length > 0 && { resumePoint: resumePointOf(checkpoint, team, settled) }) };
}

/** Builds the run's team in the state from which it starts. No effect is performed. */
export async function prepareTeam({ input, start, context, protect }: Replay): Promise<PreparedTeam> {
  const { earlierTeams = [], renames, task, inputs, time } = input;
  const saved = start && renames ? renamedSnapshot(start, renames) : start;
  let checkpoint: Checkpoint = { team: earlierTeams[0]?.team ?? input.team, saved };
  let settled: Entry[] = [];
  for (const { team, until } of earlierTeams) {
    const { runner, resumePoint } = prepareTeamAt(checkpoint, team, settled);
    const recorded = context.journal.entries.slice(0, until);
    const ended = new AbortController();
    const end = (): void => ended.abort();
    const effects = new JournalEffects({
      ...context,
      journal: new ReadOnlyJournal(recorded, settled.length, end),
      activity: new Activity({ onLive: end, onTurn: end, onBlocked: end }),
      requests: new RequestHistory(start?.requests, recorded),
    });
    const onProgress = (progress: Progress): void => {
      if (ended.signal.aborted) return;
      checkpoint = {
        team,
        progress,
        saved: { state: runner.saveState(), positions: Object.fromEntries(runner.positions) },
      };
    };
    await runner
      .run({ task, inputs, time, effects: protect(effects), resumePoint, onProgress, signal: ended.signal })
      .catch((error: unknown) => {
        // Any other failure of the earlier team is ignored, because the next team may have been changed to fix it.
        if (!ended.signal.aborted && (!isTeamwrightError(error) || error.code === "replay_mismatch")) throw error;
      });
    settled = recorded;
  }
  return prepareTeamAt(checkpoint, input.team, settled);
}
