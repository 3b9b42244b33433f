import { LEAD, type LinkRules, memberNames } from "./link-rules";

/** A model chooses among all the members, so each has one link, which comes and goes with it. */
export const candidateLinkRules: LinkRules = {
  shape: "hub",
  noun: "Candidate",
  links: (team) => memberNames(team).map((to) => ({ from: LEAD, to })),
  starts: () => [],
  whyNotFrom: (_team, from) =>
    from === LEAD ? undefined : "In this team a model chooses who is next; to draw the order, make it a Graph.",
  whyNot: (_team, _from, to) =>
    to === LEAD ? "The model chooses among agents; draw to an empty place to add one." : undefined,
  connect: (team) => team,
};
