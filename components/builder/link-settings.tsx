"use client";

import { ArrowRight, Spline, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { getAt, type Path, sameJson, setAt, startsWithPath, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { linkRulesOf, teamLinks } from "@/lib/config/edit/links";
import { setJoin, setStartsAlone, startsAlone } from "@/lib/config/edit/links/graph-edges";
import { NODES } from "@/lib/config/edit/links/graph-groups";
import { LEAD, memberNames, type TeamLink, type Wait } from "@/lib/config/edit/links/link-rules";
import { isFailingEnd, memberNamed, unwrapped } from "@/lib/config/edit/links/members";
import { completeHandoff } from "@/lib/config/kinds/agents/handoffs";
import { graphTeam, swarmTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { endTitle } from "../diagram/non-members";
import { IconButton } from "../ui/button";
import { Labelled, Select, Switch, TextArea } from "../ui/form";
import { Segments } from "../ui/segments";
import { ProblemNotes } from "./problems";
import { fieldMark } from "./reveal";
import { EdgeTestEditor } from "./rules/edge-test-editor";
import { SpeakerLinkSettings } from "./rules/speaker-rules";
import { removeSelected } from "./selection-actions";
import { canvasTeamOf, useBuilder, useBuilderStore } from "./store";
import { drawLink, editCanvasTeam } from "./team-actions";

type LinkProps = { team: Component; link: TeamLink };

interface TextSettingProps {
  label: string;
  help: string;
  /** From the team. */
  path: Path;
  /** What an empty field stands for. It is shown as the placeholder. */
  fallback?: string;
}

function TextSetting({ label, help, path, fallback }: TextSettingProps): ReactNode {
  const store = useBuilderStore();
  const written = useBuilder((state) => textOf(getAt(canvasTeamOf(state), path)));
  return (
    <Labelled label={label} help={help}>
      {(control) => (
        <TextArea
          {...control}
          value={written === fallback ? "" : (written ?? "")}
          placeholder={fallback}
          onChange={({ target }) =>
            editCanvasTeam(store, (team) => setAt(team, path, target.value || undefined), String(path))
          }
        />
      )}
    </Labelled>
  );
}

function HandoffSettings({ link: { to, path = [] } }: LinkProps): ReactNode {
  const { description, message } = completeHandoff({ target: to });
  return (
    <>
      <TextSetting
        label="When to hand off"
        help="The model reads this to decide."
        path={[...path, "description"]}
        fallback={description}
      />
      <TextSetting
        label="Message"
        help="What is said as the turn passes."
        path={[...path, "message"]}
        fallback={message}
      />
    </>
  );
}

const JOINS: Record<Wait, string> = { branch: "Those taken", all: "All of them", any: "Any one" };

function EdgeSettings({ team, link }: LinkProps): ReactNode {
  const store = useBuilderStore();
  const isAlone = startsAlone(team, link);
  const hasRivals =
    !isFailingEnd(team, link.to) && teamLinks(team).some(({ id, to }) => to === link.to && id !== link.id);
  const join = isAlone ? undefined : linkRulesOf(team).joins?.(team).get(link.to);
  return (
    <>
      <EdgeTestEditor team={team} link={link} />
      {join && (
        <div className="grid grid-cols-1 gap-1.5">
          <span className="font-medium">Several edges join in {link.to}. It waits for</span>
          <Segments
            label="Waits for"
            options={[...new Set([JOINS.all, JOINS.any, JOINS[join]])]}
            value={JOINS[join]}
            onChange={(option) =>
              editCanvasTeam(store, (graph) => setJoin(graph, link.to, option === JOINS.all ? "all" : "any"))
            }
          />
        </div>
      )}
      {hasRivals && (
        <Labelled inline label="Enough on its own" help={`It starts ${link.to} without waiting for other edges.`}>
          {(control) => (
            <Switch
              {...control}
              checked={isAlone}
              onCheckedChange={(isOn) => editCanvasTeam(store, (graph) => setStartsAlone(graph, link, isOn))}
            />
          )}
        </Labelled>
      )}
    </>
  );
}

function CandidateSettings({ team, link }: LinkProps): ReactNode {
  const member = memberNamed(team, link.to);
  if (!member) return null;
  return (
    <>
      <TextSetting
        label="When to call on it"
        help="The model reads this to decide who is next."
        path={[...unwrapped(member).path, "config", "description"]}
      />
      <p className="text-muted text-sm">
        Every agent in this team is a candidate, so deleting the link removes {link.to}.
      </p>
    </>
  );
}

function TurnSettings({ team, link }: LinkProps): ReactNode {
  const store = useBuilderStore();
  const others = new Set(memberNames(team).filter((name) => name !== link.from));
  return (
    <Labelled label={`After ${link.from}`} help="The others keep their order.">
      {(control) => (
        <Select {...control} value={link.to} onChange={({ target }) => drawLink(store, link.from, target.value)}>
          {[...others].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}

function formFor({ team, link }: LinkProps): (props: LinkProps) => ReactNode {
  if (isKind(team, swarmTeam)) return HandoffSettings;
  if (isKind(team, graphTeam)) return EdgeSettings;
  if (link.path) return SpeakerLinkSettings;
  return link.from === LEAD ? CandidateSettings : TurnSettings;
}

/** Takes the inspector's place while a link is selected. */
export function LinkSettings({ link }: { link: TeamLink }): ReactNode {
  const store = useBuilderStore();
  const team = useBuilder(canvasTeamOf);
  const [openTeam, diagnostics] = [useBuilder((state) => state.openTeam), useBuilder((state) => state.diagnostics)];
  const target = [...openTeam, ...NODES, link.to];
  const problems = diagnostics.filter(
    ({ path }) => link.path && (startsWithPath(path, [...openTeam, ...link.path]) || sameJson(path, target)),
  );
  const { shape } = linkRulesOf(team);
  const noun = link.noun ?? linkRulesOf(team).noun;
  const Form = formFor({ team, link });
  return (
    <aside aria-label="Inspector" className="flex w-80 shrink-0 flex-col border-l">
      <header className="flex h-12 shrink-0 items-center gap-2 pr-2.5 pl-4">
        <Spline className="text-muted" />
        <h2 className="mr-auto font-semibold">{noun}</h2>
        {shape !== "ring" && (
          <IconButton label={`Remove this ${noun.toLowerCase()}`} onClick={() => removeSelected(store)}>
            <Trash2 />
          </IconButton>
        )}
      </header>
      <div
        key={link.id}
        {...fieldMark([...openTeam, ...(link.path ?? [])])}
        className="grid grid-cols-1 gap-4 overflow-y-auto px-4 pt-1 pb-6 wrap-anywhere"
      >
        <p className="flex items-center gap-2 rounded-md border bg-subtle px-2.5 py-1.5 font-medium">
          <span className="truncate">{endTitle(team, link.from)}</span>
          <ArrowRight aria-label="to" className="text-muted" />
          <span className="truncate">{endTitle(team, link.to)}</span>
        </p>
        <Form team={team} link={link} />
        <ProblemNotes problems={problems} />
      </div>
    </aside>
  );
}
