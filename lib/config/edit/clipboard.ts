// Parts of a team as text, and back. The text is component JSON: one component, or a list of them.

import { type Path, setAt } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { type Component, extensionOf, participantName, withExtension } from "../component";
import { findComponents } from "../io/find-components";
import { upgradeDocument } from "../io/upgrade";
import { graphTeam, selectorTeam } from "../kinds/teams/teams";
import { formatJson } from "../parse/numbers";
import { parseDocument } from "../parse/parse-document";
import { createComponent, isKind } from "../registry";
import { withoutLiteralKeys } from "../secrets/credentials";
import { childrenOf, componentAt } from "../walk";
import { addComponent, freshName, isParticipant, parentPath, participantNames, updateAt } from "./edits";
import { withCopiedEdges, withEdge, withoutSteps } from "./links/graph-edges";
import { edgesPath } from "./links/graph-groups";
import { listAt, memberNames, type Refusal } from "./links/link-rules";
import { membersOf } from "./links/members";
import { afterOf, nextOf, speakersOf, withSpeakers } from "./links/speakers";
import { withPosition } from "./positions";
import { renameParticipant } from "./rename";

/** The components at these paths. A team keeps its edges and speaker rules apart from its agents, so those among them are put on the copies. */
export function copiesOf(root: Component, paths: Path[]): Component[] {
  const placed = paths.flatMap((path) => {
    const component = componentAt(root, path);
    return component ? [{ component, holder: componentAt(root, parentPath(path)) ?? root }] : [];
  });
  const names = placed.map(({ component }) => participantName(component));
  const copiedPartOf = memoizeByObject((team: Component) => withoutSteps(team, (step) => !names.includes(step)));
  return placed.map(({ component, holder }) => {
    const edges = listAt(copiedPartOf(holder), edgesPath(participantName(component)));
    const speakers = speakersOf(holder).filter(
      (entry) => afterOf(entry) === participantName(component) && nextOf(entry).every((name) => names.includes(name)),
    );
    return withExtension(withPosition(component, undefined), {
      edges: edges.length ? edges : undefined,
      speakers_after: speakers.length ? speakers : undefined,
    });
  });
}

/** A key that has been typed and not yet stored is left out. */
export function toClipboardText(parts: Component[]): string {
  const safe = parts.map(withoutLiteralKeys);
  return formatJson(safe.length === 1 && safe[0] ? safe[0] : safe);
}

/** The components in a text, of any shape that import takes. Throws, with the cause, if it is not JSON or YAML. */
export function fromClipboardText(text: string): Component[] {
  const value = parseDocument(text, "The clipboard");
  return findComponents(value).map(({ component }) => upgradeDocument(component, () => {}));
}

function bare(member: Component): Component {
  return withExtension(member, { edges: undefined, speakers_after: undefined, position: undefined });
}

function asGraph(participants: Component[]): Component {
  return participants.reduce(
    (team, member) =>
      listAt(extensionOf(member), ["edges"]).reduce<Component>(
        (result, edge) => withEdge(result, participantName(member), edge),
        team,
      ),
    createComponent(graphTeam, { participants: participants.map(bare) }),
  );
}

function asSelectorTeam(participants: Component[]): Component {
  const speakers = participants.flatMap((member) => listAt(extensionOf(member), ["speakers_after"]));
  return withSpeakers(createComponent(selectorTeam, { participants: participants.map(bare) }), speakers);
}

/** A team of the pasted participants, under names that `root` does not have, so that links among them follow. */
function renamedTogether(root: Component, group: Component): Component {
  const taken = participantNames(root);
  return membersOf(group).reduce((team, { component, path }) => {
    const name = participantName(component);
    return taken.includes(name)
      ? renameParticipant(team, path, freshName(name, [...taken, ...memberNames(team)]))
      : team;
  }, group);
}

/** Adds all of the parts, or none. `ownerOf` says where each goes, and `review` may mark each, as well as the functions of their rules. */
export function pasteComponents(
  root: Component,
  parts: Component[],
  ownerOf: (part: Component) => Path,
  review = (part: Component): Component => part,
): { document: Component; paths: Path[] } | Refusal {
  const participants = parts.filter(isParticipant);
  const target = participants[0] && componentAt(root, ownerOf(participants[0]));
  const isSelector = target !== undefined && isKind(target, selectorTeam);
  const renamed = renamedTogether(root, (isSelector ? asSelectorTeam : asGraph)(participants));
  const group = childrenOf(renamed).reduce(
    (team, { component, path }) => setAt(team, path, review(component)),
    renamed,
  );
  const members = membersOf(group).map(({ component }) => component);
  let document = root;
  const paths: Path[] = [];
  for (const part of [...members, ...parts.filter((other) => !isParticipant(other)).map(review)]) {
    const added = addComponent(document, ownerOf(part), part);
    if ("refusal" in added) return added;
    document = added.document;
    paths.push(added.path);
  }
  const edges = memberNames(group).flatMap((from) => listAt(group, edgesPath(from)).map((edge) => ({ from, edge })));
  const linked = updateAt(document, parentPath(paths[0] ?? []), (team) => {
    if (isSelector) return withSpeakers(team, [...speakersOf(team), ...speakersOf(group)]);
    return edges.length && isKind(team, graphTeam) ? withCopiedEdges(team, edges) : team;
  });
  return { document: linked, paths };
}
