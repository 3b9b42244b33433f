import type { RunInput } from "@/db/runs/runs";
import type { Effects } from "@/lib/engine/effects";
import { Protector } from "@/lib/runtime/protector";
import { prepareTeam } from "../fork/takeover";
import type { EffectContext } from "../journal/effects/context";
import type { End } from "../journal/ending";
import { JournalEffects } from "../journal/journal-effects";
import type { Snapshot } from "../journal/snapshot";
import { resultOrder } from "./result-order";

/** The team between two turns. `turn` is the number of the next. */
export type Checkpoint = Pick<Snapshot, "state" | "positions"> & { turn: number };

interface RunTeamOptions {
  input: RunInput;
  start: Snapshot | undefined;
  context: EffectContext;
  signal: AbortSignal;
  onCheckpoint(checkpoint: Checkpoint): void;
}

function protectionOf({ protection, recorded = [] }: RunInput): (effects: Effects) => Effects {
  const protector = protection && new Protector({ ...protection, stubs: [...recorded, ...(protection.stubs ?? [])] });
  return (effects) => protector?.wrap(effects) ?? effects;
}

/** Runs the team through what is recorded and on to its end. It throws if the team fails or `signal` aborts. */
export async function runTeam({ input, start, context, signal, onCheckpoint }: RunTeamOptions): Promise<End> {
  const { journal } = context;
  const protect = protectionOf(input);
  const { runner, dropped, resumePoint } = await prepareTeam({ input, start, context, protect });
  if (dropped.length && journal.entries.length === journal.settledUntil) {
    const when = resumePoint ? "here" : "since the last run";
    journal.notice(`The team has changed ${when}, so there is no saved state for ${dropped.join(", ")}.`);
  }
  const onTurn = (turn: number): void =>
    onCheckpoint({ state: runner.saveState(), positions: Object.fromEntries(runner.positions), turn });
  const effects = protect(new JournalEffects(context));
  const { task, inputs, time } = input;
  const { messages, stop_reason } = await runner.run({ task, inputs, time, effects, signal, resumePoint, onTurn });
  onTurn(Number.POSITIVE_INFINITY);
  return {
    status: "completed",
    outcome: { stopReason: stop_reason, error: null, order: resultOrder(messages, journal) },
  };
}
