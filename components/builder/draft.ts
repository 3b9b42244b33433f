// Edits that the server has not confirmed, kept in the browser so that a reload does not lose them. Each tab has a
// draft of its own, so that one tab's save cannot wipe what another has failed to save.
import { type Component, isComponent } from "@/lib/config/component";
import { withoutLiteralKeys } from "@/lib/config/secrets/credentials";

export interface Draft {
  /** The stored revision that the edits were made to. */
  revision: number;
  document: Component;
}

const TAB_KEY = "teamwright:tab";

const prefixOf = (teamId: string): string => `teamwright:draft:${teamId}`;

function ownKey(teamId: string): string {
  const tab = sessionStorage.getItem(TAB_KEY) ?? Math.random().toString(36).slice(2);
  sessionStorage.setItem(TAB_KEY, tab);
  return `${prefixOf(teamId)}:${tab}`;
}

/** Storage may be full or off, and a draft unreadable. The page still warns before it closes with unsaved edits. */
function ifPossible<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A key that has not yet moved to the secret store is left out. */
export function keepDraft(teamId: string, { revision, document }: Draft): void {
  const safe = withoutLiteralKeys(document);
  ifPossible(() => localStorage.setItem(ownKey(teamId), JSON.stringify({ revision, document: safe })));
}

/** Removes and gives this tab's draft, or else one that another tab has left. */
export function takeDraft(teamId: string): Draft | undefined {
  return ifPossible(() => {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefixOf(teamId)));
    const key = keys.find((candidate) => candidate === ownKey(teamId)) ?? keys[0];
    if (!key) return undefined;
    const text = localStorage.getItem(key);
    localStorage.removeItem(key);
    const draft = JSON.parse(text ?? "null");
    return isComponent(draft?.document) && Number.isInteger(draft.revision) ? draft : undefined;
  });
}

export function dropDraft(teamId: string): void {
  ifPossible(() => localStorage.removeItem(ownKey(teamId)));
}
