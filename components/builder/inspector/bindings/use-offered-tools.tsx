"use client";

import { LoaderCircle, RefreshCw } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { getAt, type JsonObject, type Path, sameJson, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { OfferedTool } from "@/lib/config/offered-tools";
import type { ToolSchema } from "@/lib/protocol/messages";
import { ReviewDialog } from "../../../parts/review-dialog";
import { writtenTools } from "../../../parts/written-tools";
import { Button } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import { useTrial } from "../try/use-trial";

function fromListing({ name, parameters }: ToolSchema, { tool_overrides }: JsonObject): OfferedTool {
  const isRenamed = (own: string): boolean => textOf(getAt(tool_overrides, [own, "name"])) === name;
  return { name, ownName: Object.keys(tool_overrides ?? {}).find(isRenamed), parameters: () => parameters };
}

export interface Offered {
  tools: OfferedTool[] | undefined;
  /** The button that asks a server or the sandbox for what the config does not tell, and what came of it. */
  listing(label: string): ReactNode;
}

export function useOfferedTools(component: Component, path: Path): Offered {
  const { provider, config } = component;
  const trial = useTrial();
  const [listedFor, setListedFor] = useState<JsonObject>();
  const written = useMemo(() => writtenTools({ provider, config }), [provider, config]);
  const error = trial.events.flatMap((event) => (event.type === "ended" && event.error) || [])[0];
  const isFresh = sameJson(listedFor, config) && !trial.isRunning && !trial.review && !error;
  const listed = isFresh ? trial.tools?.map((tool) => fromListing(tool, config)) : undefined;

  function list(): void {
    if (trial.isRunning) return;
    setListedFor(config);
    trial.start({ path, unbound: true });
  }

  return {
    tools: listed ?? written,
    listing: (label) => (
      <>
        <Button className="justify-self-start" aria-busy={trial.isRunning} onClick={list}>
          {trial.isRunning ? <LoaderCircle className="animate-spin" /> : <RefreshCw />} {label}
        </Button>
        {error && <Callout tone="error">{error.message}</Callout>}
        {trial.review && (
          <ReviewDialog consentItems={trial.review.consentItems} onAllow={trial.allow} onClose={trial.refuse} />
        )}
      </>
    ),
  };
}
