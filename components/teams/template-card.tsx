"use client";

import { ArrowRight, Play } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { teamName } from "@/lib/config/component";
import { scriptedTaskOf } from "@/lib/config/connect-model";
import type { Template } from "@/lib/config/templates";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { membersOf } from "./team-summary";
import { useOpenTeam } from "./use-open-team";

export function TemplateCard({ template: { id, summary, component } }: { template: Template }): ReactNode {
  const { isOpening, fromTemplate } = useOpenTeam();
  return (
    <li className="relative flex flex-col rounded-xl border bg-raised shadow-card transition hover:border-line-strong">
      <div
        aria-hidden
        className="flex h-32 items-center justify-center gap-1.5 overflow-hidden rounded-t-xl border-b bg-[radial-gradient(var(--line-strong)_0.7px,transparent_0.7px)] bg-size-[14px_14px] bg-sunken"
      >
        {membersOf(component).map(({ name, icon, color }, index) => (
          <Fragment key={name}>
            {index > 0 && <ArrowRight className="text-faint" />}
            <span className="flex min-w-17 flex-col items-center gap-1 rounded-lg border bg-raised px-2 pt-2.5 pb-1.5 font-medium text-xs shadow-card">
              <Avatar icon={icon} color={color} />
              {name}
            </span>
          </Fragment>
        ))}
      </div>
      <div className="flex items-center justify-between gap-2 px-4 pt-3">
        <h3 className="font-semibold leading-7">
          <button
            type="button"
            disabled={isOpening}
            onClick={() => fromTemplate(id, "builder")}
            className="outline-none after:absolute after:inset-0 after:rounded-xl after:outline-accent-ink focus-visible:after:outline-2"
          >
            {teamName(component)}
          </button>
        </h3>
        {scriptedTaskOf(component) && (
          <Button
            variant="primary"
            className="relative"
            disabled={isOpening}
            onClick={() => fromTemplate(id, "playground")}
          >
            <Play /> Try it
          </Button>
        )}
      </div>
      <p className="px-4 pt-1 pb-4 text-muted">{summary}</p>
    </li>
  );
}
