import { type LinkRules, memberNames } from "./link-rules";
import { placeAfter } from "./members";

/** A round robin's links are the order of its list, so drawing one moves its target. */
export const turnLinkRules: LinkRules = {
  shape: "ring",
  noun: "Turn",
  links(team) {
    const names = memberNames(team);
    if (names.length < 2) return [];
    return names.map((from, index) => ({
      from,
      to: names[index + 1] ?? names[0] ?? from,
      isReturn: index === names.length - 1,
    }));
  },
  starts: (team) => memberNames(team).slice(0, 1),
  whyNot: (_team, from, to) =>
    from === to ? "An agent has one turn in each round; draw to another agent." : undefined,
  connect: (team, from, to) => placeAfter(team, to, from),
  startWith: (team, name) => placeAfter(team, name),
};
