// AutoGen Studio's sessions, runs and messages as transcripts. A row whose parent is gone gets a new one.
import { groupBy } from "@/lib/base/group-by";
import { getAt, isObject, type Json } from "@/lib/base/json";
import { type Message, messageSchema } from "@/lib/protocol/messages";
import type { EndStatus } from "@/lib/protocol/run-events";
import { jsonIn, originKey, textIn, timeIn } from "./cells";
import type { Row, Tables } from "./read-tables";

export interface RunTranscript {
  key: string;
  status: EndStatus;
  stopReason: string | null;
  error: string | null;
  messages: Message[];
  createdAt: number;
  endedAt: number;
}

export interface Transcript {
  key: string;
  /** The `id` of its team's row. */
  team: unknown;
  title: string | null;
  createdAt: number;
  runs: RunTranscript[];
}

const STATUSES: Record<string, EndStatus> = { complete: "completed", error: "failed" };

/** An image is `{data}`, or `{url}` with a data URI. */
function toPart(part: Json): Json {
  const url = getAt(part, ["url"]);
  return typeof url === "string" && url.startsWith("data:") ? { data: url.slice(url.indexOf(",") + 1) } : part;
}

function toMessage(value: Json | undefined, id: string, time: number): Message | undefined {
  if (!isObject(value)) return undefined;
  const { content, metadata } = value;
  const type = value.type ?? (Array.isArray(content) ? "MultiModalMessage" : "TextMessage");
  return messageSchema.safeParse({
    ...value,
    id: value.id ?? id,
    created_at: value.created_at ?? new Date(time).toISOString(),
    metadata: metadata ?? {},
    content: type === "MultiModalMessage" && Array.isArray(content) ? content.map(toPart) : content,
    type,
  }).data;
}

/** The task is also in the `message` rows, unless the run has none. */
function taskOf(run: Row): Json[] {
  const content = getAt(jsonIn(run.task), ["content"]);
  return [content ?? []].flat().map((item) => (typeof item === "string" ? { source: "user", content: item } : item));
}

function firstTaskIn(runs: RunTranscript[]): string | undefined {
  const task = runs.flatMap(({ messages }) => messages).find(({ source }) => source === "user");
  return task?.type === "TextMessage" ? textIn(task.content)?.split("\n", 1)[0] : undefined;
}

export class TranscriptReader {
  unreadableMessages = 0;
  private readonly now = Date.now();

  /** Each is read when it is asked for, so other work goes on between two. */
  *read({ session: sessions, run: runs, message: messages }: Tables): Generator<Transcript> {
    const runIds = new Set(runs.map(({ id }) => id));
    const runOf = ({ run_id, session_id }: Row): unknown =>
      runIds.has(run_id) ? run_id : `lost ${run_id} ${session_id}`;
    const byRun = groupBy(messages, runOf);
    const lostRuns = [...byRun]
      .filter(([id]) => !runIds.has(id))
      .map(
        ([id, [first]]): Row => ({
          id,
          session_id: first?.session_id,
          created_at: first?.created_at,
          status: "complete",
        }),
      );

    const bySession = groupBy([...runs, ...lostRuns], ({ session_id }): unknown => session_id ?? null);
    const sessionIds = new Set(sessions.map(({ id }) => id));
    const lostSessions = [...bySession]
      .filter(([id]) => !sessionIds.has(id))
      .map(([id, [first]]): Row => ({ id, created_at: first?.created_at, name: "Recovered session" }));

    for (const row of [...sessions, ...lostSessions]) {
      const key = originKey("session", row.id, row.created_at ?? row.name);
      const createdAt = timeIn(row.created_at) ?? this.now;
      const transcripts = (bySession.get(row.id) ?? []).map((run) =>
        this.readRun(run, byRun.get(run.id) ?? [], { key, createdAt }),
      );
      yield {
        key,
        team: row.team_id,
        title: (textIn(row.name) ?? firstTaskIn(transcripts))?.slice(0, 200) ?? null,
        createdAt,
        runs: transcripts
          .filter((run) => run.messages.length || run.error)
          .sort((left, right) => left.createdAt - right.createdAt),
      };
    }
  }

  private readRun(row: Row, rows: Row[], session: { key: string; createdAt: number }): RunTranscript {
    const key = originKey(session.key, row.id);
    const createdAt = timeIn(row.created_at) ?? session.createdAt;
    const found = rows.length
      ? rows.map(({ config, created_at }) => [jsonIn(config), timeIn(created_at) ?? createdAt] as const)
      : taskOf(row).map((message) => [message, createdAt] as const);
    const messages = found.flatMap(([value, time], index) => toMessage(value, `${key}-${index}`, time) ?? []);
    this.unreadableMessages += found.length - messages.length;

    const status = STATUSES[textIn(row.status)?.toLowerCase() ?? "complete"] ?? "stopped";
    const stopReason = textIn(getAt(jsonIn(row.team_result), ["task_result", "stop_reason"])) ?? null;
    const [cause = "The run failed in AutoGen Studio, which kept no reason."] =
      textIn(row.error_message)?.split(/\r?\nTraceback/) ?? [];
    return {
      key,
      status,
      stopReason: status === "failed" ? null : (stopReason ?? (status === "stopped" ? "The run was cut off." : null)),
      error: status === "failed" ? cause : null,
      messages,
      createdAt,
      endedAt: timeIn(row.updated_at) ?? createdAt,
    };
  }
}
