// A draft is stored in clear, so the keys that were typed are left out of it.
import { getAt, type Path, parseJson, setAt } from "@/lib/base/json";
import { type Component, isComponent } from "@/lib/config/component";
import { consentItemId, consentItemsOf } from "@/lib/config/consent/consent";
import {
  literalCredentials,
  referencesIn,
  withKeysSeparated,
  withoutLiteralKeys,
} from "@/lib/config/secrets/credentials";
import { isSensitiveSetting } from "@/lib/config/secrets/key-names";
import { keysInArgument, keysInText, REMOVED, type Span, vendorKeys } from "@/lib/config/secrets/key-spans";

/** A document, and the same without the keys that are written out in it. */
export interface KeylessCopy {
  document: Component;
  copy: Component;
}

/** A string of JSON, which may lack its closing quote. */
const STRING = /"((?:[^"\\\n]|\\.)*)"?/g;

function secretUses(document: Component): string[] {
  return consentItemsOf(document)
    .filter((item) => "secret" in item && !("implied" in item && item.implied))
    .map(consentItemId);
}

/** Where the key that is at `path` was before the edit. It has moved if its agent has. */
function placeBefore(path: Path, before: Component, after: Component): Path {
  const key = getAt(after, path);
  if (getAt(before, path) === key) return path;
  const left = literalCredentials(before).find(({ path: at, value }) => value === key && getAt(after, at) !== key);
  return left?.path ?? path;
}

/**
 * The copy after an edit. A typed key gives way to the reference that it replaced, so that a team which is recovered from
 * the copy keeps its old key, unless that would now go somewhere else.
 */
export function keylessCopy(document: Component, last: KeylessCopy): KeylessCopy {
  if (document === last.document) return last;
  let copy = document;
  for (const { path } of literalCredentials(document)) {
    const old = getAt(last.copy, placeBefore(path, last.document, document));
    if (typeof old !== "string" || !referencesIn(old).length) continue;
    const withOld = setAt(copy, path, old);
    const known = [...secretUses(last.copy), ...secretUses(copy)];
    if (secretUses(withOld).every((use) => known.includes(use))) copy = withOld;
  }
  const separated = withKeysSeparated(copy);
  return { document, copy: literalCredentials(separated).length ? withoutLiteralKeys(separated) : copy };
}

/** Without what is plainly a provider's key in any other field, such as the instructions, unless `saved` has it too. */
export function withoutStrayKeys(document: Component, saved: Component): Component {
  const keysIn = (text: string): string[] => vendorKeys(text).map((span) => text.slice(...span));
  // An escape such as \n would join the word before it to the key.
  const textOf = (component: Component): string => JSON.stringify(component).replace(/\\./g, " ");
  const typed = keysIn(textOf(document)).filter((key) => !textOf(saved).includes(key));
  return typed.length
    ? JSON.parse(typed.reduce((text, key) => text.replaceAll(key, REMOVED), JSON.stringify(document)))
    : document;
}

function keysInStrings(text: string, known: Set<string | undefined>): Span[] {
  const team = parseJson(text);
  const literals = isComponent(team) ? literalCredentials(team).map(({ value }) => JSON.stringify(value)) : [];
  const strings = [...text.matchAll(STRING)];
  return strings.flatMap(({ 0: whole, 1: value = "", index }, place): Span[] => {
    if (known.has(value)) return [];
    const previous = strings[place - 1];
    const name = previous?.[1] ?? "";
    const isValue = previous && text.slice(previous.index + previous[0].length, index).trim() === ":";
    const isKey = literals.includes(whole) || (isValue && isSensitiveSetting(name) && !referencesIn(value).length);
    const spans: Span[] = isKey ? [[0, value.length]] : keysInArgument([name.startsWith("-") ? name : "x", value], 1);
    return spans.map(([start, end]) => [index + 1 + start, index + 1 + end]);
  });
}

/** Text that need not parse, without whatever in it looks like a key and is not in `team`, which holds none. */
export function textWithoutKeys(text: string, team: Component): string {
  const written = JSON.stringify(team);
  const known = new Set([...written.matchAll(STRING)].map((found) => found[1]));
  // The strings are searched one by one, so this is for a key whose quotes are missing.
  const loose = keysInText(text).filter(
    (span) => /^[^\s"]+$/.test(text.slice(...span)) && !written.includes(text.slice(...span)),
  );
  const spans = [...keysInStrings(text, known), ...loose].sort(([one], [other]) => one - other);
  let [result, from] = ["", 0];
  for (const [start, end] of spans) {
    result += text.slice(from, Math.max(from, start));
    from = Math.max(from, end);
  }
  return result + text.slice(from);
}
