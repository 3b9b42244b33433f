"use client";

import { ChevronLeft, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { type Component, classNameOf, participantName, teamName } from "@/lib/config/component";
import { parentPath } from "@/lib/config/edits";
import { type Path, setAt } from "@/lib/config/json";
import { findKind, typeOf } from "@/lib/config/registry";
import { componentAt } from "@/lib/config/walk";
import { iconOf, isParticipant, kindLabel, NEUTRAL_COLOR, titleOf } from "../../teams/appearance";
import { useCast } from "../../teams/use-cast";
import { Avatar } from "../../ui/avatar";
import { IconButton } from "../../ui/button";
import { useBuilder } from "../store";
import { ComponentForm } from "./component-form";

function headingOf(component: Component, path: Path): string {
  return !path.length && typeOf(component) !== "agent" ? teamName(component) : titleOf(component);
}

/** The selected component's form. With nothing selected, the open team's. */
export function Inspector(): ReactNode {
  const document = useBuilder((state) => state.document);
  const path = useBuilder((state) => state.selection ?? state.openTeam);
  const [select, edit] = [useBuilder((state) => state.select), useBuilder((state) => state.edit)];
  const cast = useCast();
  const component = componentAt(document, path) ?? document;
  const above = parentPath(path);
  const heading = headingOf(component, path);
  const help = findKind(component.provider)?.help;

  return (
    <aside aria-label="Inspector" className="flex w-80 shrink-0 flex-col border-l">
      <header className="flex h-12 shrink-0 items-center gap-2 pr-2.5 pl-4">
        {path.length > 0 && (
          <IconButton
            className="-mr-1 -ml-2"
            label={`Back to ${headingOf(componentAt(document, above) ?? document, above)}`}
            onClick={() => select(above)}
          >
            <ChevronLeft />
          </IconButton>
        )}
        <Avatar
          icon={iconOf(component)}
          color={isParticipant(component) ? cast(participantName(component)).color : NEUTRAL_COLOR}
        />
        <h2 className="truncate font-semibold">{heading}</h2>
        <span className="min-w-0 flex-1 truncate text-muted">
          {heading !== kindLabel(component) && kindLabel(component)}
        </span>
        {path.length > 0 && (
          <IconButton
            label={`Remove ${heading}`}
            onClick={() => edit((current) => setAt(current, path, undefined), { select: above })}
          >
            <Trash2 />
          </IconButton>
        )}
      </header>
      <div key={`${path}${component.provider}`} className="overflow-y-auto px-4 pt-1 pb-6">
        <ComponentForm component={component} path={path} />
        <p className="mt-4 text-muted text-sm wrap-anywhere">
          {help} {component.provider.startsWith("autogen") && `AutoGen calls it ${classNameOf(component.provider)}.`}
        </p>
      </div>
    </aside>
  );
}
