"use client";

import { Minus, Pencil, Plus } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import type { Component } from "@/lib/config/component";
import { type Difference, differences } from "@/lib/config/edit/difference";
import { WordDifference } from "./word-difference";

const SIGNS = {
  added: <Plus className="mt-0.75 text-(--agent-1)" />,
  removed: <Minus className="mt-0.75 text-danger" />,
  changed: <Pencil className="mt-0.75 text-muted" />,
};

function byPlace(found: Difference[]): [string, (Difference & { key: number })[]][] {
  const groups = new Map<string, (Difference & { key: number })[]>([["Team", []]]);
  for (const [key, difference] of found.entries()) {
    const place = difference.place.join(" › ") || "Team";
    groups.set(place, [...(groups.get(place) ?? []), { ...difference, key }]);
  }
  return [...groups].filter(([, members]) => members.length);
}

/** What would have to be done to `before` to get `after`, grouped by the part that it happens to. */
export function TeamDifference({ before, after }: { before: Component; after: Component }): ReactNode {
  const groups = useMemo(() => byPlace(differences(before, after)), [before, after]);
  if (!groups.length) return <p className="text-muted">They are the same.</p>;
  return (
    <div className="grid grid-cols-1 gap-4">
      {groups.map(([place, members]) => (
        <div key={place}>
          <p className="mb-1 font-medium text-muted text-sm wrap-anywhere">{place}</p>
          <ul aria-label={place} className="grid grid-cols-1 gap-1.5">
            {members.map(({ key, sign, text, words }) => (
              <li key={key} className="flex gap-2">
                {SIGNS[sign]}
                <div className="min-w-0 grow wrap-anywhere">
                  {text}
                  {words && <WordDifference {...words} />}
                </div>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </div>
  );
}
