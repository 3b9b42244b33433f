"use client";

import { Plus, Upload } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useRef } from "react";
import { templates } from "@/lib/config/templates";
import { useImport } from "../shell/use-import";
import { Button } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { TeamRow } from "./team-row";
import type { TeamSummary } from "./team-summary";
import { TemplateCard } from "./template-card";
import { useOpenTeam } from "./use-open-team";

export function TeamsPage({ teams, moreHref }: { teams: TeamSummary[]; moreHref: string | undefined }): ReactNode {
  const importFiles = useImport();
  const picker = useRef<HTMLInputElement>(null);
  const { isOpening, fromTemplate } = useOpenTeam();

  return (
    <div className="flex min-w-0 grow flex-col">
      <header className="flex h-12 shrink-0 items-center gap-2 border-b px-4">
        <h1 className="mr-auto font-semibold">Teams</h1>
        <input
          ref={picker}
          type="file"
          accept=".json,.yaml,.yml"
          multiple
          hidden
          onChange={({ currentTarget: input }) => {
            void importFiles([...(input.files ?? [])]);
            input.value = "";
          }}
        />
        <Button onClick={() => picker.current?.click()}>
          <Upload /> Import
        </Button>
        <Button variant="primary" disabled={isOpening} onClick={() => fromTemplate("blank", "builder")}>
          <Plus /> New team
        </Button>
      </header>

      <div className="overflow-y-auto">
        <div className="mx-auto max-w-5xl px-8 py-10">
          <h2 className="font-semibold text-[20px] leading-7 tracking-tight">Build a team of agents</h2>
          <p className="mt-1 text-lg text-muted">
            Start from a template, or drop an AutoGen file anywhere on this page.
          </p>
          <ul className="mt-6 grid gap-4 sm:grid-cols-2 lg:grid-cols-3">
            {templates
              .filter(({ id }) => id !== "blank")
              .map((template) => (
                <TemplateCard key={template.id} template={template} />
              ))}
          </ul>

          <h2 className="mt-12 mb-3 font-semibold text-lg">Your teams</h2>
          {teams.length ? (
            <ul className="divide-y rounded-xl border">
              {teams.map((team) => (
                <TeamRow key={team.id} team={team} />
              ))}
            </ul>
          ) : (
            <button
              type="button"
              onClick={() => picker.current?.click()}
              className="flex w-full flex-col items-center rounded-xl border border-line-strong border-dashed px-6 py-10 transition hover:bg-sunken"
            >
              <Upload className="mb-2 size-4 text-muted" />
              <span className="font-medium">No teams yet</span>
              <span className="text-muted">Coming from AutoGen Studio? Drop a team's JSON here, or choose a file.</span>
            </button>
          )}
          {moreHref && (
            <Link href={moreHref} scroll={false} className={`${buttonStyle("ghost")} mt-3`}>
              Show more
            </Link>
          )}
        </div>
      </div>
    </div>
  );
}
