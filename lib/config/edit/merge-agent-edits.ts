// Makes the changes that were tried on one version of a team in another, which may have been edited since.
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { Component } from "../component";
import { withoutPins } from "../kinds/models/model-info";
import { changedUsersOf, type ModelUser, modelUsersOf, withModelOf, withPrompt } from "./agent-edits";

const piecesOf = (text: string): string[] => text.match(/\s+|\S+/g) ?? [];

/** The one stretch of `base` that holds every difference, and what takes its place. */
function changedStretch(base: string[], edited: string[]) {
  const most = Math.min(base.length, edited.length);
  let [start, tail] = [0, 0];
  while (start < most && base[start] === edited[start]) start++;
  while (tail < most - start && base.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  return { start, end: base.length - tail, pieces: edited.slice(start, edited.length - tail) };
}

/** Both edits of a text, or undefined if they touch the same words. */
function mergeTexts(base: string, one: string, other: string): string | undefined {
  if (other === base || other === one) return one;
  const pieces = piecesOf(base);
  const [own, theirs] = [changedStretch(pieces, piecesOf(one)), changedStretch(pieces, piecesOf(other))];
  const [first, second] = own.start <= theirs.start ? [own, theirs] : [theirs, own];
  if (first.end >= second.start) return undefined;
  const between = pieces.slice(first.end, second.start);
  return [pieces.slice(0, first.start), first.pieces, between, second.pieces, pieces.slice(second.end)].flat().join("");
}

function conflict(what: string): TeamwrightError {
  return new TeamwrightError(
    "conflict",
    `${what} since this run, so nothing was applied; make the change in the builder.`,
  );
}

/** By its name, or else as the agent in its place that has a new name and the same instructions. */
function counterpart(user: ModelUser, known: ModelUser[], draft: Component): ModelUser | undefined {
  const users = modelUsersOf(draft);
  const named = users.filter(({ name }) => name === user.name);
  if (named.length) return named.length === 1 ? named[0] : named.find(({ id }) => id === user.id);
  const inPlace = users.find(({ id, name }) => id === user.id && !known.some((other) => other.name === name));
  return sameJson(inPlace?.prompt, user.prompt) ? inPlace : undefined;
}

/** `changed` is `original` with other instructions or models. `isAlike` says whether two teams would run alike. */
export function mergeAgentEdits(
  { original, changed, draft }: Record<"original" | "changed" | "draft", Component>,
  isAlike: (one: Component, other: Component) => boolean,
): Component {
  const known = modelUsersOf(original);
  let merged = draft;
  for (const after of changedUsersOf(original, changed)) {
    const before = known.find(({ id }) => id === after.id) as ModelUser;
    const now = counterpart(before, known, draft);
    if (!now) throw conflict(`${before.name} has left the draft`);
    if (before.prompt && after.prompt && before.prompt.text !== after.prompt.text) {
      const text = now.prompt && mergeTexts(before.prompt.text, after.prompt.text, now.prompt.text);
      if (text === undefined) throw conflict(`The same part of ${now.name}'s instructions has been edited`);
      merged = withPrompt(merged, now, text);
    }
    if (sameJson(before.model, after.model)) continue;
    const hasModel = (model: Component): boolean => isAlike(withModelOf(draft, now, model), draft);
    if (hasModel(after.model)) continue;
    if (!hasModel(before.model)) throw conflict(`${now.name} has been given another model`);
    merged = withModelOf(merged, now, withoutPins(after.model));
  }
  return merged;
}
