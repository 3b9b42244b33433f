// What a run's events mean on the canvas: who is speaking, and which links led there.
import { type Component, participantName } from "@/lib/config/component";
import { isParticipant } from "@/lib/config/edit/edits";
import { linkRulesOf, teamLinks } from "@/lib/config/edit/links";
import { LEAD, type TeamLink } from "@/lib/config/edit/links/link-rules";
import { membersOf } from "@/lib/config/edit/links/members";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { swarmTeam } from "@/lib/config/kinds/teams/teams";
import { isKind, typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import { isMessage, type NumberedEvent, type StoredEvent, withoutAttempt } from "@/lib/protocol/run-events";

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
  const text = typeof message.content === "string" ? message.content : JSON.stringify(message.content);
  return text.includes(link.label ?? "");
}

/** As of the last of these events, which are those of one run. */
export function activityOf(canvasTeam: Component, events: NumberedEvent[]): Activity {
  const [cardNames, links] = [cardNamesBySpeaker(canvasTeam), teamLinks(canvasTeam)];
  const opened = new Set<TeamLink>();
  const arrivals = new Map<string, TeamLink[]>();
  const waits = new Map<string, string>();
  const taken = new Set<string>();
  let latest: string | undefined;

  function arrive(card: string): void {
    const into = links.filter((link) => link.to === card && (opened.delete(link) || link.from === LEAD));
    if (into.length) arrivals.set(card, into);
    for (const { id } of into) taken.add(id);
    latest = card;
  }

  for (const [index, { event }] of events.entries()) {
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
