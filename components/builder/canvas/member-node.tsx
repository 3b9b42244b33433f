"use client";

import type { Node, NodeProps } from "@xyflow/react";
import { ArrowUpRight, Merge } from "lucide-react";
import { type MouseEvent, memo, type ReactNode } from "react";
import { type Path, sameJson, startsWithPath, textOf } from "@/lib/base/json";
import { asksFirst, boundPathsOf } from "@/lib/config/bindings";
import { participantName } from "@/lib/config/component";
import { isParticipant, slotFor } from "@/lib/config/edit/edits";
import { setJoin } from "@/lib/config/edit/links/graph-edges";
import type { Wait } from "@/lib/config/edit/links/link-rules";
import { copiedMemberOf, membersOf, unwrapped } from "@/lib/config/edit/links/members";
import { stageInside } from "@/lib/config/edit/stage";
import { unboundedContext } from "@/lib/config/kinds/agents/contexts";
import { isEnding } from "@/lib/config/kinds/agents/fail";
import { forEachAgent } from "@/lib/config/kinds/agents/for-each";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { isKind, typeOf } from "@/lib/config/registry";
import { type Diagnostic, isError } from "@/lib/config/validate/diagnostics";
import { childrenOf, type Placed } from "@/lib/config/walk";
import { useAppearances } from "../../conversation/use-appearances";
import { iconOf, kindLabel } from "../../parts/appearance";
import { Avatar } from "../../ui/avatar";
import { formatCount } from "../../ui/format";
import { ProblemLine } from "../problems";
import { toggleMember } from "../selection-actions";
import { type BuilderState, selectedPaths, useBuilder, useBuilderStore } from "../store";
import { editCanvasTeam } from "../team-actions";
import { CARD_TITLE, type CardFacts, CardShell, Speaking } from "./card-shell";
import { CHIP, Chip } from "./chip";
import { ForEachBody } from "./for-each-body";
import { StepLine } from "./step-line";
import { useSelectable } from "./use-selectable";

export type MemberData = CardFacts & { member: Placed; isStart: boolean; join: Wait | undefined };

const MOST_IN_ROSTER = 4;

/** The model first. A static workbench shows as its tools, and the default history and the functions of rules not at all. */
function partsOf({ component, path }: Placed): Placed[] {
  const parts = childrenOf(component, path).flatMap((part) => {
    const type = typeOf(part.component);
    if (part.path.at(-1) === "function") return [];
    if (isKind(part.component, unboundedContext) || type === "termination" || isParticipant(part.component)) return [];
    if (type !== "workbench" || !slotFor(part.component, "tool")) return [part];
    // A set of tools has a chip of its own only to carry the marks of its settings.
    const isMarked = asksFirst(part.component) || boundPathsOf(part.component).length > 0;
    return [...(isMarked ? [part] : []), ...childrenOf(part.component, part.path)];
  });
  return parts.sort(
    (left, right) => Number(typeOf(right.component) === "model") - Number(typeOf(left.component) === "model"),
  );
}

/** The worst problem in a member or in its step of a graph. */
function problemOf({ diagnostics, openTeam }: BuilderState, path: Path, name: string): Diagnostic | undefined {
  const step = [...openTeam, "config", "graph", "nodes", name];
  const own = diagnostics.filter((problem) => startsWithPath(problem.path, path) || startsWithPath(problem.path, step));
  return own.find(isError) ?? own[0];
}

/** Who is in the team that a card holds. It opens that team. */
function MemberList({ name, team }: { name: string; team: Placed }): ReactNode {
  const open = useBuilder((state) => state.open);
  const appearanceOf = useAppearances();
  const members = membersOf(team.component);
  return (
    <button
      type="button"
      aria-label={`Open ${name}`}
      onClick={() => open(team.path)}
      className="relative grid grid-cols-1 gap-1 rounded-lg border bg-subtle p-2 text-left text-sm transition-colors hover:border-line-strong"
    >
      <span className="flex items-center gap-1 text-muted">
        <span className="mr-auto truncate">{kindLabel(team.component)}</span>
        <span className="font-medium text-ink">Open</span> <ArrowUpRight className="size-3" />
      </span>
      {members.slice(0, MOST_IN_ROSTER).map(({ component, path }) => (
        <span key={String(path)} className="flex items-center gap-2">
          <span
            className="size-2 shrink-0 rounded-full"
            style={{ background: appearanceOf(participantName(component)).color }}
          />
          <span className="truncate">{participantName(component)}</span>
        </span>
      ))}
      {members.length > MOST_IN_ROSTER && (
        <span className="text-muted">and {formatCount(members.length - MOST_IN_ROSTER, "other")}</span>
      )}
    </button>
  );
}

function JoinChip({ name, join }: { name: string; join: Wait }): ReactNode {
  const store = useBuilderStore();
  const other = join === "all" ? "any" : "all";
  return (
    <button
      type="button"
      title={`Click to wait for ${other} of the edges that lead here`}
      onClick={() => editCanvasTeam(store, (team) => setJoin(team, name, other))}
      className={`${CHIP} hover:border-line-strong`}
    >
      <Merge className="size-3 text-muted" /> Waits for {join === "branch" ? "the branch taken" : join}
    </button>
  );
}

const MemberCard = memo(function MemberCard({ member, isStart, join, ...facts }: MemberData): ReactNode {
  const store = useBuilderStore();
  const { component, path } = member;
  const { name, isSpeaking } = facts;
  const { color } = useAppearances()(name);
  const isSelected = useBuilder((state) => selectedPaths(state).some((selected) => sameJson(selected, path)));
  const problem = useBuilder((state) => problemOf(state, path, name));
  const worker = unwrapped(member);
  const [parts, inner] = [partsOf(worker), stageInside(member)];
  const copied = copiedMemberOf(member);
  const roster = inner && <MemberList name={name} team={inner} />;
  const description = textOf(worker.component.config[isEnding(component) ? "message" : "description"]);

  function onClick({ shiftKey, metaKey, ctrlKey }: MouseEvent): void {
    if (shiftKey || metaKey || ctrlKey) toggleMember(store, path);
    else store.getState().select(path);
  }

  return (
    <CardShell facts={facts} color={color} owner={component} isSelected={isSelected} className="w-60">
      <div className="flex items-center gap-2">
        <Avatar icon={iconOf(component)} color={color} />
        <button
          type="button"
          title={name}
          {...useSelectable(isSelected)}
          onClick={onClick}
          onDoubleClick={() => inner && store.getState().open(inner.path)}
          className={CARD_TITLE}
        >
          {name}
        </button>
        {isSpeaking ? (
          <Speaking />
        ) : (
          isStart && (
            <span className="ml-auto shrink-0 rounded-full bg-subtle px-2 text-muted text-xs leading-5">Starts</span>
          )
        )}
      </div>
      {description && <p className="line-clamp-2 text-muted text-sm wrap-anywhere">{description}</p>}
      {isKind(worker.component, stepAgent) && <StepLine step={worker.component} />}
      {isKind(worker.component, forEachAgent) ? (
        <ForEachBody forEach={worker} member={copied} parts={copied ? partsOf(copied) : []}>
          {roster}
        </ForEachBody>
      ) : (
        roster
      )}
      {(parts.length > 0 || join) && (
        <div className="flex flex-wrap gap-1">
          {parts.map((part) => (
            <Chip key={String(part.path)} {...part} />
          ))}
          {join && <JoinChip name={name} join={join} />}
        </div>
      )}
      {problem && (
        <div className="[&_a]:relative">
          <ProblemLine problem={problem} clamp />
        </div>
      )}
    </CardShell>
  );
});

export function MemberNode({ data }: NodeProps<Node<MemberData>>): ReactNode {
  return <MemberCard {...data} />;
}
