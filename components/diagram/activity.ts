// What a run's events mean on the canvas: who is speaking, and which links led there.
import { getAt } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { isParticipant } from "@/lib/config/edit/edits";
import { linkRulesOf, teamLinks } from "@/lib/config/edit/links";
import { WHEN } from "@/lib/config/edit/links/graph-groups";
import { LEAD, type TeamLink, USER } from "@/lib/config/edit/links/link-rules";
import { isFailingEnd, membersOf } from "@/lib/config/edit/links/members";
import { speakerIndexOf } from "@/lib/config/edit/links/speakers";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { graphTeam, swarmTeam } from "@/lib/config/kinds/teams/teams";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import {
  isMessage,
  type NumberedEvent,
  type RuleDecision,
  type StoredEvent,
  withoutAttempt,
} from "@/lib/protocol/run-events";

export interface Activity {
  /** The names of the cards whose turn it is. */
  speaking: ReadonlySet<string>;
  /** The ids of the links that led to them. */
  current: ReadonlySet<string>;
  /** The ids of every link that the run has taken. */
  taken: ReadonlySet<string>;
}

export type LinkState = "current" | "taken" | undefined;

export function stateOf({ current, taken }: Activity, { id }: TeamLink): LinkState {
  return current.has(id) ? "current" : taken.has(id) ? "taken" : undefined;
}

/** The card that stands for each speaker. Someone inside a member, at any depth, speaks from that member's card. */
function cardNamesBySpeaker(canvasTeam: Component): Map<string, string> {
  const members =
    typeOf(canvasTeam) === "agent" ? [canvasTeam] : membersOf(canvasTeam).map(({ component }) => component);
  const inner = members.flatMap((member) =>
    allComponents(member).flatMap(({ component }) =>
      isParticipant(component) ? [[participantName(component), participantName(member)] as const] : [],
    ),
  );
  const leads = linkRulesOf(canvasTeam).shape === "hub" ? [MANAGER_NAMES.selector, MANAGER_NAMES.magenticOne] : [];
  const own = members.map(participantName).map((name) => [name, name] as const);
  return new Map([...inner, ...leads.map((name) => [name, LEAD] as const), ...own]);
}

function speakerOf(event: StoredEvent): string | undefined {
  if (isMessage(event)) return event.source;
  if (event.type === "InnerMessage") return event.message.source;
  if (event.type === "InputRequested") return event.request.agent;
  return event.type === "ModelCallStarted" || event.type === "ToolCallStarted" ? event.agent : undefined;
}

/** The call or question that this event begins or ends. */
function waitOf(event: StoredEvent): string | undefined {
  if (event.type === "InputRequested") return event.request.requestId;
  if (event.type === "InputAnswered") return event.requestId;
  return "call" in event && event.call ? withoutAttempt(event.call) : undefined;
}

function isOpenedBy(canvasTeam: Component, link: TeamLink, message: ChatMessage): boolean {
  if (isKind(canvasTeam, swarmTeam)) return message.type === "HandoffMessage" && message.target === link.to;
  // A link that has a rule opens when the run says that it has matched.
  if (link.path && (!isKind(canvasTeam, graphTeam) || getAt(canvasTeam, [...link.path, ...WHEN]))) return false;
  const text = typeof message.content === "string" ? message.content : JSON.stringify(message.content);
  return text.includes(link.label ?? "");
}

/** The links whose rules matched. */
function linksChosen(links: TeamLink[], { kind, after, next, tried }: RuleDecision): TeamLink[] {
  const index = tried.find(({ matched }) => matched)?.index;
  return links.filter(
    (link) => next.includes(link.to) && (kind === "edge" ? link.from === after : speakerIndexOf(link) === index),
  );
}

/** As of the last of these events, which are those of one run. */
export function activityOf(canvasTeam: Component, events: NumberedEvent[]): Activity {
  const [cardNames, links] = [cardNamesBySpeaker(canvasTeam), teamLinks(canvasTeam)];
  const opened = new Set<TeamLink>();
  const arrivals = new Map<string, TeamLink[]>();
  const waits = new Map<string, string>();
  const taken = new Set<string>();
  /** Those whom a speaker rule has named for this turn. */
  let named = new Set<string>();
  let latest: string | undefined;

  const isOwn = ({ team, after }: RuleDecision): boolean =>
    team === participantName(canvasTeam) && (after === USER || cardNames.get(after) === after);

  function arrive(card: string): void {
    const isPicked = (link: TeamLink): boolean => link.from === LEAD && !link.path && !named.has(card);
    const into = links.filter((link) => link.to === card && (opened.delete(link) || isPicked(link)));
    if (into.length) arrivals.set(card, into);
    for (const { id } of into) taken.add(id);
    latest = card;
  }

  function decide(decision: RuleDecision): void {
    const chosen = linksChosen(links, decision);
    for (const link of opened) if (decision.kind === "speaker" || link.from === decision.after) opened.delete(link);
    for (const link of chosen) opened.add(link);
    if (decision.kind === "speaker") named = new Set(chosen.map(({ to }) => to));
    else for (const { id } of chosen) taken.add(id);
    // A failing end says nothing.
    for (const { to } of chosen) if (isFailingEnd(canvasTeam, to)) arrive(to);
  }

  for (const [index, { event }] of events.entries()) {
    if (event.type === "RuleDecided" && isOwn(event)) decide(event);
    const speaker = speakerOf(event);
    const isTask = index === 0 && isMessage(event) && speaker === "user";
    const card = speaker === undefined || isTask ? undefined : cardNames.get(speaker);
    const wait = waitOf(event);
    if (wait !== undefined && card === undefined) waits.delete(wait);
    if (card === undefined) continue;
    if (wait !== undefined) waits.set(wait, card);
    arrive(card);
    if (!isChatMessage(event) || card === LEAD) continue;
    const next = links.filter((link) => link.from === card && isOpenedBy(canvasTeam, link, event));
    for (const link of next) opened.add(link);
    if (isKind(canvasTeam, swarmTeam) && next[0]) arrive(next[0].to);
  }

  const present = new Set(waits.size || latest === undefined ? waits.values() : [latest]);
  const current = new Set([...present].flatMap((card) => arrivals.get(card) ?? []).map(({ id }) => id));
  return { speaking: events.at(-1)?.event.type === "RunFinished" ? new Set() : present, current, taken };
}
