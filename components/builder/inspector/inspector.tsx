"use client";

import { ChevronLeft, Play, Trash2 } from "lucide-react";
import { lazy, type ReactNode, Suspense, useRef, useState } from "react";
import { type Path, setAt } from "@/lib/base/json";
import { type Component, type ComponentType, classNameOf, participantName, teamName } from "@/lib/config/component";
import { isParticipant, parentPath, pathsOfSameModel, removeComponent } from "@/lib/config/edit/edits";
import { groupAround, removeCondition } from "@/lib/config/edit/stop-tree";
import { userProxyAgent } from "@/lib/config/kinds/agents/agents";
import { failEnding } from "@/lib/config/kinds/agents/fail";
import { clientTool } from "@/lib/config/kinds/tools/client-tool";
import { shortNameOf } from "@/lib/config/part-name";
import { findKind, typeOf } from "@/lib/config/registry";
import { componentAt } from "@/lib/config/walk";
import { useAppearances } from "../../conversation/use-appearances";
import { SaveToLibrary } from "../../library/save-to-library";
import { iconOf, kindLabel, NEUTRAL_COLOR } from "../../parts/appearance";
import { Avatar } from "../../ui/avatar";
import { Button, IconButton } from "../../ui/button";
import { useRevealed } from "../reveal";
import { EditsTeamContext } from "../saving/typed-text";
import { useBuilder } from "../store";
import { ComponentForm } from "./component-form";
import { OpenTrialContext } from "./try/model-view";

const TryPanel = lazy(() => import("./try/try-panel"));

const SAVABLE: (ComponentType | undefined)[] = ["agent", "model", "tool", "workbench"];

function withModelEverywhere(document: Component, path: Path, model: Component): Component {
  return [path, ...pathsOfSameModel(document, path)].reduce((result, place) => setAt(result, place, model), document);
}

function headingOf(component: Component, path: Path): string {
  return !path.length && typeOf(component) !== "agent" ? teamName(component) : shortNameOf(component);
}

/** A stop condition leads back to its team, whose form has the whole tree. */
function placeAbove(path: Path): Path {
  const group = groupAround(path);
  return group ? placeAbove(group) : parentPath(path);
}

/** A person, a failing end, and a tool that the caller answers, do nothing by themselves. */
function canBeTried(component: Component): boolean {
  const kind = findKind(component.provider);
  if (!kind || kind.runnable === false || kind === userProxyAgent || kind === clientTool || kind === failEnding)
    return false;
  return kind.type === "agent" || kind.type === "tool" || kind.type === "workbench";
}

function ComponentPanel({ component, path }: { component: Component; path: Path }): ReactNode {
  const [select, edit] = [useBuilder((state) => state.select), useBuilder((state) => state.edit)];
  const above = placeAbove(path);
  const aboveHeading = useBuilder(({ document }) => headingOf(componentAt(document, above) ?? document, above));
  const appearanceOf = useAppearances();
  const reveals = useRevealed((state) => state.count);
  const [isTrying, setIsTrying] = useState(false);
  const tryButton = useRef<HTMLButtonElement>(null);
  const heading = headingOf(component, path);
  const remove = typeOf(component) === "termination" ? removeCondition : removeComponent;

  function closeTrial(): void {
    setIsTrying(false);
    tryButton.current?.focus();
  }

  return (
    <>
      <header className="flex h-12 shrink-0 items-center gap-2 pr-2.5 pl-4">
        {path.length > 0 && (
          <IconButton className="-mr-1 -ml-2" label={`Back to ${aboveHeading}`} onClick={() => select(above)}>
            <ChevronLeft />
          </IconButton>
        )}
        <Avatar
          icon={iconOf(component)}
          color={isParticipant(component) ? appearanceOf(participantName(component)).color : NEUTRAL_COLOR}
        />
        <div className="min-w-0 grow">
          <h2 title={heading} className="truncate font-semibold leading-4">
            {heading}
          </h2>
          {heading !== kindLabel(component) && <p className="truncate text-muted text-xs">{kindLabel(component)}</p>}
        </div>
        {canBeTried(component) && (
          <Button
            ref={tryButton}
            aria-expanded={isTrying}
            className="aria-expanded:bg-accent-soft aria-expanded:text-accent-ink"
            onClick={() => setIsTrying(!isTrying)}
          >
            <Play /> Try
          </Button>
        )}
        <div className="-ml-1 flex">
          {SAVABLE.includes(typeOf(component)) && (
            <SaveToLibrary
              component={component}
              onChange={(linked) => edit((current) => withModelEverywhere(current, path, linked))}
            />
          )}
          {path.length > 0 && (
            <IconButton
              label={`Remove ${heading}`}
              onClick={() => edit((current) => remove(current, path), { select: above })}
            >
              <Trash2 />
            </IconButton>
          )}
        </div>
      </header>
      {isTrying && (
        <Suspense>
          <EditsTeamContext value={false}>
            <TryPanel component={component} path={path} onClose={closeTrial} />
          </EditsTeamContext>
        </Suspense>
      )}
      {/* Drawn afresh when the user is led to a problem, which opens every section that has one. */}
      <div key={reveals} className="overflow-y-auto px-4 pt-1 pb-6">
        <OpenTrialContext value={() => setIsTrying(true)}>
          <ComponentForm component={component} path={path} />
        </OpenTrialContext>
        <p className="mt-4 text-muted text-sm wrap-anywhere">
          {findKind(component.provider)?.help}{" "}
          {component.provider.startsWith("autogen") && `AutoGen calls it ${classNameOf(component.provider)}.`}
        </p>
      </div>
    </>
  );
}

/** The selected component's form. With nothing selected, the open team's. */
export function Inspector(): ReactNode {
  const path = useBuilder((state) => state.selection ?? state.openTeam);
  const component = useBuilder(({ document }) => componentAt(document, path) ?? document);
  return (
    <aside aria-label="Inspector" className="relative flex w-80 shrink-0 flex-col border-l">
      <ComponentPanel key={`${path}${component.provider}`} component={component} path={path} />
    </aside>
  );
}
