// Edits that the server has not confirmed, kept in the browser so that a reload does not lose them.
import { type Component, isComponent } from "@/lib/config/component";
import { literalCredentials } from "@/lib/config/credentials";
import { setAt } from "@/lib/config/json";

export interface Draft {
  /** The stored revision that the edits were made to. */
  revision: number;
  document: Component;
}

const keyOf = (teamId: string): string => `teamwright:draft:${teamId}`;

/** A key that has not yet moved to the secret store is left out. */
export function keepDraft(teamId: string, { revision, document }: Draft): void {
  const safe = literalCredentials(document).reduce((result, { path }) => setAt(result, path, undefined), document);
  try {
    localStorage.setItem(keyOf(teamId), JSON.stringify({ revision, document: safe }));
  } catch {
    // Storage is full or off. The page still warns before it closes with unsaved edits.
  }
}

export function readDraft(teamId: string): Draft | undefined {
  try {
    const draft = JSON.parse(localStorage.getItem(keyOf(teamId)) ?? "null");
    return isComponent(draft?.document) ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function dropDraft(teamId: string): void {
  if (readDraft(teamId)) localStorage.removeItem(keyOf(teamId));
}
