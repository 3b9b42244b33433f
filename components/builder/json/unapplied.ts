// Text of the JSON view that is not in the team. It outlives the view and a reload, for as long as the tab is open.

export interface Unapplied {
  text: string;
  /** The team, as JSON, from which the text departed. */
  base: string;
}

const keyOf = (teamId: string): string => `teamwright.json.${teamId}`;

/** Stands in where the browser's storage is full or switched off. */
const inMemory = new Map<string, Unapplied | undefined>();

export function keepUnapplied(teamId: string, unapplied: Unapplied | undefined): void {
  inMemory.set(teamId, unapplied);
  try {
    if (unapplied) sessionStorage.setItem(keyOf(teamId), JSON.stringify(unapplied));
    else sessionStorage.removeItem(keyOf(teamId));
  } catch {
    // It then lasts until the page is reloaded.
  }
}

export function readUnapplied(teamId: string): Unapplied | undefined {
  if (inMemory.has(teamId)) return inMemory.get(teamId);
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(teamId)) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}
