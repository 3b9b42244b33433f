"use client";

import { Play } from "lucide-react";
import { type ReactNode, useId } from "react";
import { Button } from "../ui/button";
import { ShapePicture } from "./shape-picture";
import type { TemplateSummary } from "./team-summary";
import { useOpenTeam } from "./use-open-team";

export function TemplateCard({ template, isFirst }: { template: TemplateSummary; isFirst: boolean }): ReactNode {
  const { id, name, summary, shape, isScripted } = template;
  const { isOpening, fromTemplate } = useOpenTeam();
  const titleId = useId();
  return (
    <li className="relative flex flex-col rounded-xl border bg-raised shadow-card transition hover:border-line-strong">
      <div className="flex h-30 items-center justify-center overflow-hidden rounded-t-xl border-b bg-[radial-gradient(var(--line-strong)_0.7px,transparent_0.7px)] bg-size-[14px_14px] bg-sunken">
        <ShapePicture shape={shape} />
      </div>
      <div className="flex items-center justify-between gap-2 px-3.5 pt-2.5">
        <h4 id={titleId} className="font-semibold leading-7">
          <button
            type="button"
            disabled={isOpening}
            onClick={() => fromTemplate(id, "builder")}
            className="text-left outline-none after:absolute after:inset-0 after:rounded-xl after:outline-accent-ink focus-visible:after:outline-2"
          >
            {name}
          </button>
        </h4>
        {isScripted && (
          <Button
            variant={isFirst ? "primary" : "secondary"}
            className="relative"
            aria-describedby={titleId}
            disabled={isOpening}
            onClick={() => fromTemplate(id, "playground")}
          >
            <Play /> Try it
          </Button>
        )}
      </div>
      <p className="px-3.5 pt-1 pb-3.5 text-muted">{summary}</p>
    </li>
  );
}
