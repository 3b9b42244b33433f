import { diffWordsWithSpace } from "diff";
import type { ReactNode } from "react";

/** Past this, two texts have so little in common that showing both whole reads better, and is quick. */
const MOST_EDITS = 1500;
const CONTEXT = 160;

/** The middle of a long stretch that did not change is left out. */
function shortened(text: string): string {
  return text.length > 3 * CONTEXT ? `${text.slice(0, CONTEXT)} […] ${text.slice(-CONTEXT)}`.toWellFormed() : text;
}

export function WordDifference({ before, after }: { before: string; after: string }): ReactNode {
  const pieces = diffWordsWithSpace(before, after, { maxEditLength: MOST_EDITS }) ?? [
    { value: before, added: false, removed: true },
    { value: after, added: true, removed: false },
  ];
  let offset = 0;
  return (
    <p className="mt-1.5 whitespace-pre-wrap rounded-md border bg-sunken px-2.5 py-2 wrap-anywhere">
      {pieces.map(({ value, added, removed }) => {
        offset += value.length + 1;
        if (added)
          return (
            <ins
              key={offset}
              className="rounded-xs bg-(--agent-1)/15 underline decoration-(--agent-1) underline-offset-3"
            >
              {value}
            </ins>
          );
        return removed ? (
          <del key={offset} className="mr-0.5 rounded-xs bg-danger-soft text-danger">
            {value}
          </del>
        ) : (
          shortened(value)
        );
      })}
    </p>
  );
}
