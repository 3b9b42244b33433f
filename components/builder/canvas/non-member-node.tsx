"use client";

import type { Node, NodeProps } from "@xyflow/react";
import { ListOrdered } from "lucide-react";
import type { ReactNode } from "react";
import { sameJson } from "@/lib/base/json";
import { LEAD, USER } from "@/lib/config/edit/links/link-rules";
import { speakersOf } from "@/lib/config/edit/links/speakers";
import { componentAt } from "@/lib/config/walk";
import { endTitle, nonMemberAppearance } from "../../diagram/non-members";
import { Avatar } from "../../ui/avatar";
import { formatCount } from "../../ui/format";
import { canvasTeamOf, useBuilder } from "../store";
import { CARD_TITLE, type CardFacts, CardShell, Speaking } from "./card-shell";
import { Chip } from "./chip";
import { useSelectable } from "./use-selectable";

const MODEL = ["config", "model_client"];

/** The model that picks or leads. Its settings are the team's. */
function LeadCard({ facts }: { facts: CardFacts }): ReactNode {
  const team = useBuilder(canvasTeamOf);
  const [path, select] = [useBuilder((state) => state.openTeam), useBuilder((state) => state.select)];
  const isSelected = useBuilder((state) => sameJson(state.selection, path));
  const [appearance, model] = [nonMemberAppearance(team, LEAD), componentAt(team, MODEL)];
  const rules = speakersOf(team).length;
  return (
    <CardShell facts={facts} color={appearance.color} owner={team} isSelected={isSelected} className="w-44">
      <div className="flex items-center gap-2">
        <Avatar {...appearance} />
        <button type="button" {...useSelectable(isSelected)} onClick={() => select(path)} className={CARD_TITLE}>
          {endTitle(team, LEAD)}
        </button>
        {facts.isSpeaking && <Speaking />}
      </div>
      {model ? (
        <Chip component={model} path={[...path, ...MODEL]} />
      ) : (
        <p className="text-danger text-sm">Drop a model here.</p>
      )}
      {rules > 0 && (
        <p className="flex items-center gap-1.5 text-muted text-sm">
          <ListOrdered className="size-3" /> Follows {formatCount(rules, "rule")} first
        </p>
      )}
    </CardShell>
  );
}

/** The user, or someone whom a link names and the team does not have. */
function NonMemberCard({ facts }: { facts: CardFacts }): ReactNode {
  const team = useBuilder(canvasTeamOf);
  const appearance = nonMemberAppearance(team, facts.name);
  return (
    <CardShell facts={facts} color={appearance.color} className="min-w-28 max-w-60 border-dashed">
      <div className="flex items-center gap-2 font-semibold">
        <Avatar {...appearance} />
        <span className="truncate">{endTitle(team, facts.name)}</span>
      </div>
      {facts.name !== USER && <p className="text-muted text-sm">Not in this team</p>}
    </CardShell>
  );
}

export function NonMemberNode({ data }: NodeProps<Node<CardFacts>>): ReactNode {
  return data.name === LEAD ? <LeadCard facts={data} /> : <NonMemberCard facts={data} />;
}
