// What a builder has not saved, kept in the browser's storage. Each open builder writes a draft of its own, so that no
// tab, not even a duplicate, can wipe another's.
import { z } from "zod";
import { parseJson } from "@/lib/base/json";
import { type Component, isComponent } from "@/lib/config/component";
import { randomId } from "../../api/random-id";

const draftSchema = z.object({
  /** The stored revision that the edits were made to. */
  revision: z.int(),
  /** Absent if the server has the document, and only `json` is unsaved. */
  document: z.custom<Component>(isComponent).optional(),
  json: z.object({ text: z.string(), isOutdated: z.boolean(), lacksKey: z.boolean() }).optional(),
  /** A key that was typed into the document has been left out. The first release's drafts do not say. */
  lacksKey: z.boolean().optional(),
  /** Its builder has not said that it closed: it is still open, or has crashed. */
  isOpen: z.boolean().default(false),
  keptAt: z.number().default(() => Date.now()),
});

export type DraftContent = z.output<typeof draftSchema>;

export interface Draft extends DraftContent {
  key: string;
}

const prefixOf = (teamId: string): string => `teamwright:draft:${teamId}:`;

/** Storage may be full or off. */
function ifPossible<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function newDraftKey(teamId: string): string {
  return prefixOf(teamId) + randomId();
}

/** Notes which draft this tab writes, and gives the one that it wrote before it was reloaded. */
export function swapTabDraft(teamId: string, key: string): string | undefined {
  return ifPossible(() => {
    const last = sessionStorage.getItem(prefixOf(teamId));
    sessionStorage.setItem(prefixOf(teamId), key);
    return last ?? undefined;
  });
}

/** The first release kept the JSON view's unapplied text apart, with any key that it held. This removes it. */
export function takeFirstReleaseJson(teamId: string): { text: string; base: Component | undefined } | undefined {
  return ifPossible(() => {
    const key = `teamwright.json.${teamId}`;
    const { data } = z
      .object({ text: z.string(), base: z.string() })
      .safeParse(parseJson(sessionStorage.getItem(key) ?? ""));
    sessionStorage.removeItem(key);
    const base = data && parseJson(data.base);
    return data && { text: data.text, base: isComponent(base) ? base : undefined };
  });
}

/** False if the browser would not take it. */
export function writeDraft(key: string, content: DraftContent): boolean {
  return (
    ifPossible(() => {
      localStorage.setItem(key, JSON.stringify(content));
      return true;
    }) ?? false
  );
}

export function hasDraft(key: string): boolean {
  return Boolean(ifPossible(() => localStorage.getItem(key)));
}

export function removeDraft(key: string): void {
  ifPossible(() => localStorage.removeItem(key));
}

/** The latest first. */
export function listDrafts(teamId: string): Draft[] {
  return (ifPossible(() => Object.keys(localStorage)) ?? [])
    .filter((key) => key.startsWith(prefixOf(teamId)))
    .flatMap((key) => {
      const { data } = draftSchema.safeParse(parseJson(localStorage.getItem(key) ?? ""));
      return data ? [{ ...data, key }] : [];
    })
    .sort((one, other) => other.keptAt - one.keptAt);
}
