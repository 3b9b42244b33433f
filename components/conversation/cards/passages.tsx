import type { ReactNode } from "react";
import { citationOf, type Passage } from "@/lib/protocol/passages";
import { formatCount } from "../../ui/format";

/** Names the documents if they are few, and else the memories that were searched. */
export function describePassages(passages: Passage[], memories: string[]): string {
  const sources = [...new Set(passages.flatMap(({ source }) => source ?? []))];
  if (sources.length && sources.every((source) => source.startsWith("Remembered by ")))
    return `Recalled ${formatCount(passages.length, "fact")}`;
  const names = sources.length === 1 || !memories.length ? sources : [...new Set(memories)];
  return `Read ${formatCount(passages.length, "passage")} ${names.length ? `of ${names.join(", ")}` : "from memory"}`;
}

export function Passages({ passages }: { passages: Passage[] }): ReactNode {
  return (
    <ol className="grid grid-cols-1 gap-3">
      {passages.map((passage, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a message never changes
        <li key={index}>
          {passage.source && (
            <p className="mb-0.5 flex gap-3 text-sm">
              <span className="grow truncate font-medium">{citationOf(passage)}</span>
              {passage.score !== undefined && (
                <span className="shrink-0 text-muted tabular-nums">score {passage.score.toFixed(2)}</span>
              )}
            </p>
          )}
          <p dir="auto" className="whitespace-pre-wrap border-l-2 pl-2.5 text-muted wrap-anywhere">
            {passage.content}
          </p>
        </li>
      ))}
    </ol>
  );
}
