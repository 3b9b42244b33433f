"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { AutoGenImportOffer } from "../autogen-import/import-offer";
import { Button } from "../ui/button";
import { buttonStyle } from "../ui/button-style";
import { ImportButton } from "./import-button";
import { TeamList, type TeamListing } from "./team-list";
import type { TemplateSummary } from "./team-summary";
import { TemplateCard } from "./template-card";
import { useOpenTeam } from "./use-open-team";

interface TeamsPageProps {
  /** Undefined until the user has had a team. */
  listing: TeamListing | undefined;
  groups: { title: string; templates: TemplateSummary[] }[];
  /** AutoGen Studio's databases on this machine, to offer for import. */
  databases: string[];
}

export function TeamsPage({ listing, groups, databases }: TeamsPageProps): ReactNode {
  const { isOpening, fromTemplate } = useOpenTeam();
  return (
    <div className="flex min-w-0 grow flex-col">
      <header className="flex h-12 shrink-0 items-center gap-2 border-b px-4">
        <h1 className="mr-auto font-semibold">Teams</h1>
        {listing && (
          <a href="#templates" className={`${buttonStyle("ghost")} max-sm:hidden`}>
            Templates
          </a>
        )}
        <ImportButton accept=".json,.yaml,.yml,.db">Import</ImportButton>
        <Button variant="primary" disabled={isOpening} onClick={() => fromTemplate("blank", "builder")}>
          <Plus /> New team
        </Button>
      </header>

      <div className="overflow-y-auto">
        <div className="mx-auto grid max-w-312 grid-cols-1 gap-10 px-4 py-5 sm:px-8 sm:py-8">
          {databases.length > 0 && <AutoGenImportOffer paths={databases} />}
          {listing && <TeamList listing={listing} />}
          <section id="templates" aria-label="Templates" className="scroll-mt-8">
            <h2 className="font-semibold text-[20px] leading-7 tracking-tight">
              {listing ? "Templates" : "Build a team of agents"}
            </h2>
            <p className="mt-1 text-lg text-muted">
              Open a template, or drop an AutoGen file anywhere on this page. “Try it” plays a script, and needs no key.
            </p>
            {groups.map(({ title, templates }, group) => (
              <div key={title}>
                <h3 className="mt-6 mb-2.5 font-medium text-muted">{title}</h3>
                <ul className="grid grid-cols-[repeat(auto-fill,minmax(min(270px,100%),1fr))] gap-4">
                  {templates.map((template, index) => (
                    <TemplateCard key={template.id} template={template} isFirst={!listing && group + index === 0} />
                  ))}
                </ul>
              </div>
            ))}
          </section>
        </div>
      </div>
    </div>
  );
}
