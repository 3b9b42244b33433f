// A selector team's speaker rules as links: one from the agent that has spoken to each that a rule names.
import { getAt, type Json, type Path, setAt, textOf } from "@/lib/base/json";
import { type Component, withExtension } from "../../component";
import { SPEAKERS } from "../../rules/places";
import { isRule, USER, whenSchema } from "../../rules/rule";
import { whenSentence } from "../../rules/sentence";
import { candidateLinkRules } from "./candidates";
import { LEAD, type LinkRules, listAt, memberNames, type TeamLink } from "./link-rules";
import { isFailingEnd, whyNotFromEnding } from "./members";

export function speakersOf(team: Component): Json[] {
  return listAt(team, SPEAKERS);
}

export function withSpeakers(team: Component, speakers: Json[]): Component {
  return withExtension(team, { speakers: speakers.length ? speakers : undefined });
}

export function afterOf(entry: Json): string | undefined {
  return textOf(getAt(entry, ["after"]));
}

export function nextOf(entry: Json): string[] {
  return listAt(entry, ["next"]).flatMap((name) => textOf(name) ?? []);
}

/** The place in the list of the rule that a link stands for. */
export function speakerIndexOf({ path }: { path?: Path | undefined }): number {
  return Number(path?.[SPEAKERS.length]);
}

/** `isFallback` says that an earlier rule may fit in its place. */
function linksOfEntry(entry: Json, index: number, members: Set<string>, isFallback: boolean): Omit<TeamLink, "id">[] {
  const [after, next] = [afterOf(entry), new Set(nextOf(entry))];
  const when = whenSchema.safeParse(getAt(entry, ["when"])).data;
  const isAfterTask = after === USER && !members.has(USER);
  const words = [isAfterTask && "at the start", isRule(when) && whenSentence(when), next.size > 1 && "the model picks"];
  const label = `${index + 1}. ${words.filter(Boolean).join(", ") || (isFallback ? "otherwise" : "always")}`;
  const from = after === undefined || isAfterTask ? LEAD : after;
  return [...next].map((to) => ({ from, to, label, noun: "Rule", path: [...SPEAKERS, index] }));
}

/** A rule that names nobody else goes too. */
function withoutNext(entry: Json, name: string): Json[] {
  const next = nextOf(entry).filter((other) => other !== name);
  if (next.length === nextOf(entry).length) return [entry];
  return next.length ? [setAt(entry, ["next"], next)] : [];
}

export const speakerLinkRules: LinkRules = {
  ...candidateLinkRules,
  links(team) {
    const [members, earlier] = [new Set(memberNames(team)), new Set<string | undefined>()];
    return [
      ...candidateLinkRules.links(team).filter(({ to }) => !isFailingEnd(team, to)),
      ...speakersOf(team).flatMap((entry, index) => {
        const after = afterOf(entry);
        const isFallback = after === undefined ? index > 0 : earlier.has(after) || earlier.has(undefined);
        earlier.add(after);
        return linksOfEntry(entry, index, members, isFallback);
      }),
    ];
  },
  whyNotFrom: whyNotFromEnding,
  connect(team, from, to) {
    if (from === LEAD && !isFailingEnd(team, to)) return team;
    // The first rule that fits decides, so a new one goes before any that would always fit in its place.
    const speakers = speakersOf(team);
    const blocking = speakers.findIndex(
      (entry) => [undefined, from].includes(afterOf(entry)) && nextOf(entry).length && !getAt(entry, ["when"]),
    );
    const added = { ...(from !== LEAD && { after: from }), next: [to] };
    return withSpeakers(team, speakers.toSpliced(blocking < 0 ? speakers.length : blocking, 0, added));
  },
  disconnect: (team, link) =>
    withSpeakers(
      team,
      speakersOf(team).flatMap((entry, index) =>
        index === speakerIndexOf(link) ? withoutNext(entry, link.to) : [entry],
      ),
    ),
  forget: (team, name) =>
    withSpeakers(
      team,
      speakersOf(team).flatMap((entry) => (afterOf(entry) === name ? [] : withoutNext(entry, name))),
    ),
};
