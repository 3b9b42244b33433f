import type { Failure } from "@/lib/base/errors";
import type { RecordedRun, Replacement } from "../api/answers";
import { call } from "../api/call";

/** What a page asks of `getSessionHistory`. */
export const HISTORY_PART = { limit: 1000, files: "stored" } as const;

export type HistoryPart =
  { runs: RecordedRun[]; replacements: Replacement[]; isFirst: boolean; error?: undefined } | { error: Failure };

/** A session's whole runs, the latest part first. `isFirst` marks the part with which the session began. */
export async function* historyParts(id: string): AsyncGenerator<HistoryPart> {
  let cursor: string | undefined;
  /** The run whose earlier events may be in the next part. */
  let begun: RecordedRun | undefined;
  do {
    const { value, error } = await call("getSessionHistory", { id, ...HISTORY_PART, ...(cursor && { cursor }) });
    if (error) return yield { error };
    const later = begun;
    const runs = value.runs.map((run) =>
      run.id === later?.id ? { ...run, events: [...run.events, ...later.events] } : run,
    );
    cursor = value.next ?? undefined;
    begun = cursor ? runs.shift() : undefined;
    if (runs.length || !cursor) yield { runs, replacements: value.replacements, isFirst: !cursor };
  } while (cursor);
}
