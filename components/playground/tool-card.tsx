"use client";

import { ChevronRight, LoaderCircle, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { isObject, type Json, type JsonObject } from "@/lib/config/json";
import { formatDuration } from "../ui/format";
import type { Item } from "./turns";

function plain(value: Json | undefined): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A model's arguments may not be JSON at all. */
function parseArguments(text: string): JsonObject {
  try {
    const value: Json = JSON.parse(text || "{}");
    return isObject(value) ? value : { arguments: value };
  } catch {
    return { arguments: text };
  }
}

export function Pairs({ values }: { values: JsonObject }): ReactNode {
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

export function ToolCard({ item, isLive }: { item: Extract<Item, { kind: "tool" }>; isLive: boolean }): ReactNode {
  const args = parseArguments(item.arguments);
  const { result, duration } = item;
  return (
    <details className="group rounded-lg border bg-raised">
      <summary className="flex h-8.5 list-none items-center gap-2 rounded-lg px-2.5">
        <Wrench className="text-muted" />
        <span className="max-w-[45%] shrink-0 truncate font-medium">{item.name}</span>
        <span className="min-w-0 flex-1 truncate font-mono text-muted text-sm">
          {Object.values(args).map(plain).join(", ")}
        </span>
        {result?.isError && <span className="text-danger text-sm">Failed</span>}
        {result && !result.isError && (
          <span className="max-w-[30%] truncate font-mono text-sm">{result.content.slice(0, 200)}</span>
        )}
        {duration !== undefined && <span className="shrink-0 text-muted text-sm">{formatDuration(duration)}</span>}
        {!result &&
          (isLive ? (
            <LoaderCircle className="animate-spin text-muted" />
          ) : (
            <span className="text-muted text-sm">Not finished</span>
          ))}
        <ChevronRight className="text-muted transition group-open:rotate-90" />
      </summary>
      <div className="grid grid-cols-1 gap-2 border-t px-3 py-2.5">
        <Pairs values={args} />
        {result && (
          <pre className="max-h-72 overflow-y-auto whitespace-pre-wrap rounded-md bg-subtle p-2 font-mono text-sm wrap-anywhere">
            {result.content}
          </pre>
        )}
      </div>
    </details>
  );
}
