import type { ReactNode } from "react";
import { getAt, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { chosenName, sqlDialectOf } from "@/lib/config/steps/called-tool";

/** What the chip of a step's tool does not say: its query, or which of a server's tools it calls. */
export function StepLine({ step: { config } }: { step: Component }): ReactNode {
  const text = sqlDialectOf(config) ? textOf(getAt(config, ["arguments", "query"])) : chosenName(config);
  return text && <p className="line-clamp-2 font-mono text-muted text-xs wrap-anywhere">{text.slice(0, 200)}</p>;
}
