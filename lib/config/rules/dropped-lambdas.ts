// `dump_component()` writes an edge whose condition was a function exactly as it writes one that had none, so only the
// graph's shape and names can show the loss.
import { spendIfSpare } from "@/lib/base/step-limit";
import {
  type ActivationGroup,
  activationGroupsOf,
  bySource,
  type Graph,
  isConditional,
  type Link,
  linksOf,
  reachedFrom,
} from "../graph";

/** Pairs of words that name two outcomes of one decision. */
const OUTCOMES = [
  [/^(approv|accept|publish)/, /^(reject|revis|den[yi]|declin|rewrit)/],
  [/^(yes|true)$/, /^(no|false)$/],
  [/^(success|pass|ok$)/, /^(fail|error|retry)/],
  [/^positive$/, /^negative$/],
  [/^valid$/, /^invalid$/],
];
/** Words in the name of an agent who sorts or judges what it is given. */
const DECIDER =
  /^(rout(er|ing)|triage|classif(ier|y)|dispatcher|decider|decision|gate(keeper)?|switch|critic|review(er)?|judge|approver|check(er)?|validator|verifier|evaluator|grader|moderator|qa)$/;

function wordsOf(name: string): string[] {
  return name.split(/[_\d]|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
}

/** Why these edges of one step, none of which has a condition, look like a choice. */
function signOfChoice(source: string, links: Link[], leaving: Map<string, Link[]>, groups: ActivationGroup[]) {
  const reached = links.map(({ target }) => reachedFrom([target], leaving));
  const returning = reached.filter((names) => names.has(source)).length;
  if (returning && returning < links.length) return "one loops back while another leaves the loop";
  const joins = groups.filter(
    ({ links: inputs }) =>
      inputs.length > 1 && reached.every((names) => inputs.some((input) => names.has(input.source))),
  );
  // Branches that a later step waits for together are meant to run together.
  if (joins.some(({ activation }) => activation === "all")) return undefined;
  if (joins.length) return `${joins[0]?.target} takes whichever branch comes`;
  const words = links.flatMap(({ target }) => wordsOf(target));
  const isNamed = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const isChoice = OUTCOMES.some((pair) => pair.every(isNamed)) || wordsOf(source).some((word) => DECIDER.test(word));
  return isChoice ? "the names suggest a choice" : undefined;
}

/** A note for each step whose edges seem to have lost their conditions. */
export function droppedLambdas(graph: Graph): string[] {
  const all = linksOf(graph);
  // Python writes a group on every edge, and no rule.
  const edges = Object.values(graph.nodes).flatMap((node) => node.edges);
  if (edges.some(({ activation_group, teamwright }) => !activation_group || teamwright)) return [];
  const [leaving, groups] = [bySource(all), activationGroupsOf(graph)];
  return [...leaving].flatMap(([source, links]) => {
    const plain = links.filter((link) => !isConditional(link));
    if (!plain.length || links.length < 2 || !spendIfSpare(4 * all.length * links.length)) return [];
    const sign =
      plain.length < links.length ? "its other edges have one" : signOfChoice(source, links, leaving, groups);
    if (!sign) return [];
    const targets = new Intl.ListFormat("en").format(plain.map(({ target }) => target));
    return `${source} always leads to ${targets}, with no condition, though ${sign}. AutoGen's dump_component() drops a condition that is a lambda or a function; if that happened here, give each edge a rule.`;
  });
}
