"use client";

import type { ReactNode } from "react";
import type { Estimate, EvaluationRequest } from "@/lib/config/evals/evaluation";
import { Callout } from "../../ui/callout";
import { Switch } from "../../ui/form";
import { formatList } from "../../ui/format";
import { formatTries } from "./progress";

interface LiveToolsProps {
  estimate: Estimate;
  value: EvaluationRequest["liveTools"];
  onChange(names: string[]): void;
}

export function LiveTools({ estimate: { tools, totalTries }, value, onChange }: LiveToolsProps): ReactNode {
  const names = tools.filter(({ canBeLive }) => canBeLive).map(({ name }) => name);
  const live = names.filter((name) => value === "all" || value.includes(name));
  if (!tools.length) return null;
  return (
    <fieldset className="min-w-0">
      <legend className="font-medium">Tools that may act on the world</legend>
      <p className="mb-1.5 text-muted text-sm">
        A stubbed tool is never called. It is answered from the case, or with a placeholder.
      </p>
      <ul className="mb-2 max-h-44 divide-y overflow-y-auto rounded-lg border last:mb-0">
        {tools.map(({ name, canBeLive }) => (
          <li key={name} className="flex items-center gap-3 px-3 py-1.5">
            <span className="min-w-0 grow truncate font-mono text-sm">{name}</span>
            <span className={live.includes(name) ? "text-sm text-warning" : "text-muted text-sm"}>
              {live.includes(name) ? "Live" : canBeLive ? "Stubbed" : "Always stubbed"}
            </span>
            {canBeLive && (
              <Switch
                aria-label={`Make ${name} live`}
                checked={live.includes(name)}
                onCheckedChange={(isLive) =>
                  onChange(isLive ? [...live, name] : live.filter((other) => other !== name))
                }
              />
            )}
          </li>
        ))}
      </ul>
      {live.length > 0 && (
        <Callout tone="warning">
          {formatList(live)} will really be called, in up to {formatTries(totalTries)}, and nobody is asked first.
          Whatever is sent, paid or changed is real.
        </Callout>
      )}
    </fieldset>
  );
}
