// A try's runs in a few lines: what was said, which tools were called, and which lines a failed check is about.
import type { JsonObject } from "@/lib/base/json";
import type { Check } from "@/lib/config/evals/checks";
import { fitsArguments } from "@/lib/config/evals/fits-arguments";
import { captionOf } from "@/lib/protocol/attachments";
import { type ChatMessage, isChatMessage, isStructuredMessage } from "@/lib/protocol/messages";
import type { NumberedEvent, StubSource } from "@/lib/protocol/run-events";
import { structuredJson } from "@/lib/protocol/structured-content";
import { eventLink } from "../../conversation/links";
import type { Step } from "../../runs/timeline/steps";
import { traceOf } from "../../runs/timeline/trace";

const LONGEST_TITLE = 100;
const MARKDOWN_BOLD = /\*\*([^\s*][^*\n]*)(?<!\s)\*\*/g;

export interface Line {
  runId: string;
  seq: number;
  /** What the timeline selects for it. */
  link: string;
  agent: string;
  kind: "said" | "tool" | "handoff" | "failure";
  /** What was said, or what the tool gave. */
  text: string;
  tool?: { name: string; arguments: JsonObject; stubbed?: StubSource | undefined };
}

function stepLine(step: Step): Line[] {
  const { runId, seq, link, agent = "", kind, summary, values = {}, result, problem, stubbed } = step;
  const place = { runId, seq, link, agent };
  const isRefused = kind === "Approval" && result?.startsWith("Refused");
  if (kind === "Tool" || isRefused)
    return [
      { ...place, kind: "tool", text: problem ?? result ?? "", tool: { name: summary, arguments: values, stubbed } },
    ];
  if (kind === "Handoff") return [{ ...place, kind: "handoff", text: `Handed off ${summary}` }];
  return kind === "Failed" ? [{ ...place, kind: "failure", text: "The run failed here." }] : [];
}

function textOf(message: ChatMessage): string {
  if (isStructuredMessage(message)) return structuredJson(message, 0);
  const parts = [message.content].flat().filter((part) => typeof part === "string");
  return captionOf(parts.join(" ")).replace(MARKDOWN_BOLD, "$1");
}

function linesOfRun(run: { id: string; events: NumberedEvent[] }): Line[] {
  const said = run.events.flatMap(({ seq, event }): Line[] => {
    if (!isChatMessage(event) || event.type === "ToolCallSummaryMessage") return [];
    if (event.type === "HandoffMessage" && event.source !== "user") return [];
    const link = event.id ?? eventLink(run.id, seq);
    return [{ runId: run.id, seq, link, agent: event.source, kind: "said", text: textOf(event) }];
  });
  const steps = traceOf(run, []).steps.filter(({ kind, agent }) => kind !== "Handoff" || agent !== "user");
  return [...said, ...steps.flatMap(stepLine)].sort((left, right) => left.seq - right.seq);
}

/** Without the task, if the case's title says all of it. */
export function briefOf(runs: { id: string; events: NumberedEvent[] }[]): Line[] {
  const lines = runs.flatMap(linesOfRun);
  const [first, second] = lines;
  const isTitle = first?.agent === "user" && first.text.length <= LONGEST_TITLE && second?.agent !== "user";
  return isTitle ? lines.slice(1) : lines;
}

function linesAbout(check: Check, lines: Line[]): Line[] {
  if (check.type === "tool") {
    const calls = lines.filter(({ tool }) => tool?.name.toLowerCase() === check.name.toLowerCase());
    return check.not ? calls.filter(({ tool }) => fitsArguments(check.arguments ?? {}, tool?.arguments)) : calls;
  }
  if (check.type === "unknown" || check.type === "function" || "limit" in check) return [];
  const own = lines.filter(({ agent, kind }) => agent !== "user" && kind !== "handoff");
  return own.slice(-1);
}

/** A forbidden call, a call with the wrong arguments, the answer that fell short, or the run's failure. */
export function offendingLines(lines: Line[], failedChecks: Check[]): Set<Line> {
  const failures = lines.filter(({ kind }) => kind === "failure");
  return new Set([...failures, ...failedChecks.flatMap((check) => linesAbout(check, lines))]);
}
