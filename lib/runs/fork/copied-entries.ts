// What a fork or a retry takes over from a run: the first entries of its journal, which it then replays like its own.
import type { Entry } from "@/db/runs/entries";
import type { EarlierTeam, Run, RunInput } from "@/db/runs/runs";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { itemPlace } from "@/lib/protocol/for-each";
import { withText } from "@/lib/protocol/message-edit";
import { isMessage } from "@/lib/protocol/run-events";
import { NOT_REPLAYED } from "../journal/journal";
import { failedFunctionEntries } from "./failed-rule-function";
import { failedStepEntries } from "./failed-step";

export interface OriginalRun {
  run: Run;
  input: RunInput;
  entries: Entry[];
}

export interface CopiedEntries {
  entries: Entry[];
  /** The last entry that has the same number in both runs. */
  eventId: number;
}

function failureIn({ key, event, record }: Entry): Failure | undefined {
  if (key === NOT_REPLAYED) return undefined;
  if (event?.type === "ModelCallFinished" || event?.type === "ForEachFinished") return event.error;
  return record?.error as Failure | undefined;
}

/** An entry that records a failure, and for a for-each or an item the entries within it that made it fail. */
function withInnerCauses(failed: Entry, entries: Entry[]): Entry[] {
  const { event } = failed;
  const within = (place: string): Entry[] => entries.filter(({ key }) => key.startsWith(`${place}/`));
  if (event?.type === "ItemFinished" && event.error)
    return [failed, ...causesOf(within(itemPlace(event)), event.error)];
  if (event?.type !== "ForEachFinished") return [failed];
  const items = within(event.place).filter(
    ({ event: inner }) => inner?.type === "ItemFinished" && inner.place === event.place && inner.error,
  );
  return [failed, ...items.flatMap((item) => withInnerCauses(item, entries))];
}

function setAside(entries: Entry[], causes: Entry[]): Entry[] {
  const marked = new Set(causes);
  return entries.map((entry) => (marked.has(entry) ? { ...entry, key: NOT_REPLAYED } : entry));
}

/** The entries that made the run fail. Earlier failures went to a calling model as a tool's result, and stay. */
function causesOf(entries: Entry[], error: Failure): Entry[] {
  const fatal = entries.findLastIndex((entry) => failureIn(entry)?.message === error.message);
  // A for-each's error quotes that of a step within it, which is found through its item.
  const ofStep = entries[fatal]?.event?.type === "ForEachFinished" ? [] : failedStepEntries(entries, error);
  if (ofStep.length) return ofStep;
  if (fatal >= 0) {
    // Parallel branches can fail together.
    const lastStart = entries.findLastIndex(({ event }) => event?.type.endsWith("CallStarted"));
    return entries
      .slice(Math.min(fatal, lastStart + 1))
      .filter(failureIn)
      .flatMap((failed) => withInnerCauses(failed, entries));
  }
  if (error.code !== "model_failed") return failedFunctionEntries(entries, error);
  // The model answered, but with something that could not be used. Its thought goes with it.
  const reply = entries.findLastIndex(({ event }) => event?.type === "ModelCallFinished" && !event.cut_off);
  const place = entries[reply]?.key.replace(/model(#\d+)?:end$/, "");
  return place === undefined ? [] : entries.slice(reply).filter(({ key }) => key.startsWith(place));
}

/** The whole run but its end. The entries that made it fail are excluded from replay, so that step is taken again. */
export function copyAllEntries({ run, entries }: OriginalRun): CopiedEntries {
  const kept = entries.filter(({ event }) => event?.type !== "RunFinished");
  const causes = run.outcome?.error ? causesOf(kept, run.outcome.error) : [];
  return { entries: setAside(kept, causes), eventId: kept.length };
}

/** The results of the tool calls that were under way in other branches. They were made, so they are not made again. */
function lateResults(shared: Entry[], later: Entry[]): Entry[] {
  const started = new Set(shared.map(({ key }) => key));
  return later
    .filter(({ event }) => event?.type === "ToolCallFinished" && started.has(event.call))
    .map((entry, index) => ({ ...entry, seq: shared.length + index + 1 }));
}

/** The run up to and including one event, whose text `content` replaces. */
export function copyEntriesUntil(source: OriginalRun, eventId: number, content: string | undefined): CopiedEntries {
  const { entries } = source;
  const last = entries[eventId - 1];
  if (!last?.event || source.run.startSnapshot === null) {
    throw new TeamwrightError(
      "bad_request",
      `The run has no event ${eventId} to go on from; take the id from its event stream.`,
    );
  }
  const edited = content === undefined ? undefined : withText(last.event, content);
  if (last.event.type === "RunFinished") return copyAllEntries(source);
  const kept = edited ? { ...last, event: edited, record: { edited: true } } : last;
  const copied = [...entries.slice(0, eventId - 1), kept];
  const hasFailed = failureIn(last) || (last.event.type === "ItemFinished" && last.event.error);
  const shared = setAside(copied, hasFailed ? withInnerCauses(kept, copied) : []);
  return { entries: [...shared, ...lateResults(shared, entries.slice(eventId))], eventId };
}

/** The teams that produced the copied entries, unless `team` produced them all. */
function earlierTeamsOf({ input }: OriginalRun, { entries, eventId }: CopiedEntries, team: Component): EarlierTeam[] {
  const known = input.earlierTeams ?? [];
  const before = known.filter(({ until }) => until < eventId);
  const current = known[before.length]?.team ?? input.team;
  const isSame = known.length === before.length && sameJson(current, team);
  return isSame || !entries.length ? before : [...before, { team: current, until: entries.length }];
}

function clockLagOf({ run, input }: OriginalRun, { entries, eventId }: CopiedEntries): number {
  const event = entries.slice(0, eventId).findLast((entry) => entry.event && !entry.key.startsWith("task"))?.event;
  const time = Date.parse((event && (isMessage(event) ? event.created_at : event.at)) ?? "") || run.createdAt;
  const isOwn = eventId > (run.origin?.inheritedUntil ?? 0);
  return Date.now() - time + (isOwn ? (input.clockLag ?? 0) : 0);
}

/** The new run's input. It keeps the seed, because the inherited ids derive from it. */
export function forkInput(
  source: OriginalRun,
  copied: CopiedEntries,
  { team, consent }: Pick<RunInput, "team" | "consent">,
): RunInput {
  const earlierTeams = earlierTeamsOf(source, copied, team);
  return { ...source.input, team, consent, earlierTeams, clockLag: clockLagOf(source, copied) };
}
