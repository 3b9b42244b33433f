import type { History } from "@/db/sessions/history";
import type { Session } from "@/db/sessions/sessions";
import { jsonPieces } from "@/lib/base/json/pieces";
import { withBoundNote } from "@/lib/protocol/bound-arguments";
import { cutDetector } from "@/lib/protocol/cut-replies";
import { type Image, isChatMessage, isStructuredMessage, type Message } from "@/lib/protocol/messages";
import { imageUrl } from "@/lib/protocol/raster";
import { isMessage, type NumberedEvent } from "@/lib/protocol/run-events";
import { structuredJson } from "@/lib/protocol/structured-content";
import { toolTaskDetector } from "@/lib/protocol/tool-tasks";
import { fenceFor, inertMarkdown } from "./inert-markdown";

export type ExportFormat = "markdown" | "json";

export interface SessionFile {
  name: string;
  mediaType: string;
  /** Its text. */
  pieces: Iterable<string>;
}

interface Recorded {
  session: Session;
  history: History;
}

const REPLACED = { reset: "The team was reset.", upload: "A saved state was loaded." };

const CUT = {
  length: "Cut short at the model’s token limit.",
  content_filter: "Stopped by the provider’s content filter.",
};

const iso = (time: number): string => new Date(time).toISOString();

function messagesOf(events: NumberedEvent[]): Message[] {
  return events.map(({ event }) => event).filter(isMessage);
}

function endOf(events: NumberedEvent[]): { status: string; stop_reason: string | null; error: string | null } {
  const last = events.at(-1)?.event;
  if (last?.type !== "RunFinished") return { status: "unfinished", stop_reason: null, error: null };
  return { status: last.status, stop_reason: last.stop_reason, error: last.error?.message ?? null };
}

function fenced(text: string, language = ""): string {
  const fence = fenceFor(text);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** A bare address is broken up, because it would take in the backslashes that follow it. */
function inline(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*[\]<>~]|\b_|_\b|:(?=\/\/)|(?<=www)\./gi, "\\$&");
}

function image(part: Image): string {
  return `![Image](${imageUrl(part).replace(/[^\w+/=:;,.-]/g, "")})`;
}

/** A message's Markdown is a promise, because rewriting a long one gives way to other work. */
type Block = string | Promise<string>;

function blocksOf(message: Message): Block[] {
  if (isStructuredMessage(message)) return [fenced(structuredJson(message, 2), "json")];
  switch (message.type) {
    case "MultiModalMessage":
      return message.content.map((part) => (typeof part === "string" ? inertMarkdown(part) : image(part)));
    case "HandoffMessage":
      return [inertMarkdown(message.content), `*Handed off to ${inline(message.target)}.*`];
    case "ThoughtEvent":
      return [inertMarkdown(message.content.replace(/^|(?<=\n|\r(?!\n))/g, "> "))];
    case "ToolCallRequestEvent":
      return message.content.flatMap((call, index) => [
        `Called **${inline(call.name)}**:`,
        fenced(withBoundNote(call.arguments, message.teamwright?.bound[index]), "json"),
      ]);
    case "ToolCallExecutionEvent":
      return message.content.flatMap(({ name, is_error, content }) => [
        `${name ? `**${inline(name)}**` : "The tool"} ${is_error ? "failed" : "answered"}:`,
        fenced(content),
      ]);
    case "ToolCallSummaryMessage":
      return [fenced(message.content)];
    case "CodeExecutionEvent":
      return [fenced(message.result.output)];
    case "MemoryQueryEvent":
      return [`*Passages read from memory: ${message.content.length}.*`];
    default:
      return isChatMessage(message) || message.type === "CodeGenerationEvent" ? [inertMarkdown(message.content)] : [];
  }
}

function runBlocks(events: NumberedEvent[]): Block[] {
  const isToolsTask = toolTaskDetector();
  const cutOf = cutDetector();
  const said = events.flatMap(({ event }) => {
    const cut = cutOf(event);
    if (isToolsTask(event) || !isMessage(event)) return [];
    const blocks = [...blocksOf(event), ...(cut ? [`*${CUT[cut]}*`] : [])];
    return blocks.length ? { speaker: event.source, blocks } : [];
  });
  const { stop_reason, error } = endOf(events);
  const ending = error ? `Failed: ${error}` : stop_reason;
  return [
    ...said.flatMap(({ speaker, blocks }, index) =>
      speaker === said[index - 1]?.speaker ? blocks : [`## ${inline(speaker)}`, ...blocks],
    ),
    ...(ending && said.length ? [`*${inline(ending).trim()}*`] : []),
  ];
}

async function toMarkdown({ session, history }: Recorded): Promise<string[]> {
  const parts = [
    ...history.replacements.map(({ cause, at }) => ({ at, blocks: [`*${REPLACED[cause]}*`] })),
    ...history.runs.map(({ createdAt, events }) => ({ at: createdAt, blocks: runBlocks(events) })),
  ].sort((left, right) => left.at - right.at);
  const head = [
    `# ${inline(session.title ?? "New session")}`,
    `${inline(session.teamName)}, ${iso(session.createdAt)}`,
    ...(Object.keys(session.inputs).length ? ["Inputs:", fenced(JSON.stringify(session.inputs, null, 2), "json")] : []),
  ];
  const blocks = await Promise.all([...head, ...parts.flatMap<Block>(({ blocks }) => blocks)]);
  return blocks.flatMap((block, index) => [block, index < blocks.length - 1 ? "\n\n" : "\n"]);
}

/** Each run holds an AutoGen TaskResult's two fields. */
function* toJson({
  session: { id, title, teamId, teamName, inputs, createdAt },
  history,
}: Recorded): Generator<string> {
  const runs = history.runs.map((run) => ({
    id: run.id,
    createdAt: iso(run.createdAt),
    ...endOf(run.events),
    messages: messagesOf(run.events),
  }));
  yield* jsonPieces({ id, title, teamId, teamName, inputs, createdAt: iso(createdAt), runs }, { indent: "  " });
  yield "\n";
}

/** A retry begins with the messages of the run that failed, so that run is left out. */
export async function exportSession({ session, history }: Recorded, format: ExportFormat): Promise<SessionFile> {
  const recorded = { session, history: { ...history, runs: history.runs.filter(({ isRetried }) => !isRetried) } };
  const words = session.title?.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["session"];
  const stem = [...words.join("-")].slice(0, 60).join("");
  return format === "json"
    ? { name: `${stem}.json`, mediaType: "application/json", pieces: toJson(recorded) }
    : { name: `${stem}.md`, mediaType: "text/markdown; charset=utf-8", pieces: await toMarkdown(recorded) };
}
