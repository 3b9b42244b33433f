// Editing the open team: its links and its kind.
import { toast } from "sonner";
import { getAt, setAt, textOf } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { updateAt } from "@/lib/config/edit/edits";
import { connect, linkId, linkRulesOf } from "@/lib/config/edit/links";
import { START } from "@/lib/config/edit/links/graph-groups";
import { memberNamed } from "@/lib/config/edit/links/members";
import type { Kind } from "@/lib/config/kind";
import { componentAt } from "@/lib/config/walk";
import { applyPlan, planAdd, planKindChange } from "./add";
import { type BuilderStore, canvasTeamOf, type Finish } from "./store";

export function editCanvasTeam(store: BuilderStore, change: (team: Component) => Component, merge?: string): void {
  const { edit, openTeam } = store.getState();
  edit((document) => updateAt(document, openTeam, change), { merge });
}

/** Draws a link and selects it, or says why it cannot be. `document` is the one to draw it in. */
export function drawLink(store: BuilderStore, from: string, to: string, document = store.getState().document): void {
  const { edit, openTeam, selectLink } = store.getState();
  const team = canvasTeamOf({ document, openTeam });
  const linked = connect(team, from, to);
  if ("refusal" in linked) return void toast(linked.refusal);
  edit(() => setAt(document, openTeam, linked.team));
  selectLink(linkId(from, to));
  const start = textOf(getAt(linked.team, START));
  if (start && !linkRulesOf(team).starts(team).includes(start))
    toast(
      `${start} starts, as the first agent of this loop. To start elsewhere, select a card and choose Speak first.`,
    );
}

/** Adds a member and a link to it, as one edit. */
export function drawLinkToNew(store: BuilderStore, from: string, part: Component, finish?: Finish): void {
  const { openTeam } = store.getState();
  const plan = planAdd(store.getState(), part, openTeam);
  if ("refusal" in plan) return void toast(plan.refusal);
  const to = participantName(componentAt(plan.document, plan.path) ?? part);
  const placed = finish?.(plan.document, plan.path) ?? plan.document;
  const document = updateAt(placed, openTeam, (team) => linkRulesOf(team).connect(team, from, to));
  const path = memberNamed(canvasTeamOf({ document, openTeam }), to, openTeam)?.path ?? plan.path;
  applyPlan(store, { ...plan, document, path });
}

export function changeKind(store: BuilderStore, kind: Kind): void {
  applyPlan(store, planKindChange(store.getState(), kind));
  store.setState({ fit: { extent: "readable" } });
}
