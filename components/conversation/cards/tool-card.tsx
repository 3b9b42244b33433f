"use client";

import { LoaderCircle, ShieldCheck, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { type ExactJson, type ExactObject, isExactObject, parseExact, stringifyExact } from "@/lib/base/json/exact";
import { passagesInResult } from "@/lib/protocol/passages";
import { formatCount, formatDuration } from "../../ui/format";
import { Card, Output } from "./card";
import type { ToolUse } from "./items";
import { Passages } from "./passages";

function plain(value: ExactJson = null): string {
  return typeof value === "string" ? value : stringifyExact(value);
}

/** A model's arguments may not be JSON at all. */
function parseArguments(text: string): ExactObject {
  try {
    const value = parseExact(text || "{}");
    return isExactObject(value) ? value : { arguments: value };
  } catch {
    return { arguments: text };
  }
}

export function Pairs({ values }: { values: ExactObject }): ReactNode {
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-0.5 font-mono text-sm">
      {Object.entries(values).map(([name, value]) => (
        <div key={name} className="contents">
          <dt className="max-w-40 truncate text-muted">{name}</dt>
          <dd className="max-h-64 overflow-y-auto whitespace-pre-wrap wrap-anywhere">{plain(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

function Status({ use: { result, duration, approval }, isLive }: { use: ToolUse; isLive: boolean }): ReactNode {
  if (approval === "refused") return <span className="text-warning">Refused</span>;
  if (!result && !isLive) return "Not finished";
  if (!result) return approval === "asked" ? "Waits for you" : <LoaderCircle className="animate-spin" />;
  const passages = passagesInResult(result.content);
  return (
    <>
      {result.isError ? (
        <span className="text-danger">Failed</span>
      ) : (
        <span className="max-w-44 truncate font-mono text-ink">
          {passages ? formatCount(passages.length, "passage") : result.content.slice(0, 200)}
        </span>
      )}
      {duration !== undefined && formatDuration(duration)}
    </>
  );
}

export function ToolCard({ id, use, isLive }: { id: string; use: ToolUse; isLive: boolean }): ReactNode {
  const args = parseArguments(use.arguments);
  const passages = use.result && passagesInResult(use.result.content);
  return (
    <Card
      id={id}
      icon={use.approval === "given" ? <ShieldCheck role="img" aria-label="Approved" /> : <Wrench />}
      title={<span className="font-medium">{use.name}</span>}
      preview={Object.values(args)
        .map((value) => plain(value))
        .join(", ")}
      status={<Status use={use} isLive={isLive} />}
    >
      <Pairs values={args} />
      {passages?.length ? <Passages passages={passages} /> : use.result && <Output text={use.result.content} />}
    </Card>
  );
}
