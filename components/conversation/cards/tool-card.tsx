"use client";

import { LoaderCircle, Lock, ShieldCheck, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { type ExactJson, type ExactObject, isExactObject, parseExact, stringifyExact } from "@/lib/base/json/exact";
import { withoutBound } from "@/lib/protocol/bound-arguments";
import { passagesInResult } from "@/lib/protocol/passages";
import { formatCount, formatDuration } from "../../ui/format";
import { Card, Output } from "./card";
import type { ToolUse } from "./items";
import { Passages } from "./passages";
import { STUB_NOTES, StubMark } from "./stub-mark";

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

/** `bound` has the values that the team set. They come first, and stand in for what `values` says of them. */
export function Pairs({ values, bound = {} }: { values: ExactObject; bound?: ExactObject | undefined }): ReactNode {
  const rows = [...Object.entries(bound), ...Object.entries(withoutBound(values, bound))];
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-0.5 font-mono text-sm">
      {rows.map(([name, value]) => (
        <div key={name} className="contents">
          <dt className="max-w-40 truncate text-muted">{name}</dt>
          <dd className="max-h-64 overflow-y-auto whitespace-pre-wrap wrap-anywhere">
            {plain(value)}
            {Object.hasOwn(bound, name) && (
              <span
                title="The team sets this. The model cannot see or change it."
                className="ml-2 inline-flex items-baseline gap-1 whitespace-nowrap font-sans text-muted"
              >
                <Lock className="size-3 self-center" /> bound
              </span>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Status({
  use: { result, duration, approval, stubbed },
  isLive,
}: {
  use: ToolUse;
  isLive: boolean;
}): ReactNode {
  if (approval === "refused") return <span className="text-warning">Refused</span>;
  if (!result && !isLive) return "Not finished";
  if (!result) return approval === "asked" ? "Waits for you" : <LoaderCircle className="animate-spin" />;
  const passages = passagesInResult(result.content);
  return (
    <>
      {result.isError ? (
        <span className="text-danger">Failed</span>
      ) : (
        stubbed !== "placeholder" && (
          <span className="max-w-44 truncate font-mono text-ink">
            {passages ? formatCount(passages.length, "passage") : result.content.slice(0, 200)}
          </span>
        )
      )}
      {stubbed ? <StubMark source={stubbed} /> : duration !== undefined && formatDuration(duration)}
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
      preview={Object.values({ ...use.bound, ...withoutBound(args, use.bound) })
        .map((value) => plain(value))
        .join(", ")}
      status={<Status use={use} isLive={isLive} />}
    >
      <Pairs values={args} bound={use.bound} />
      {use.stubbed && <p className="text-muted text-sm">{STUB_NOTES[use.stubbed]}</p>}
      {passages?.length ? <Passages passages={passages} /> : use.result && <Output text={use.result.content} />}
    </Card>
  );
}
