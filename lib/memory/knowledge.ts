// The Library's collections, as memories and tools reach them.
import { TeamwrightError } from "@/lib/base/errors";

export type Match = { content: string; source: string; page?: number; score: number };

export interface Search {
  collection: string;
  text: string;
  k: number;
  threshold?: number | undefined;
}

export interface Found {
  /** Best first. */
  matches: Match[];
  /** The collection has no passages, or does not exist. */
  isEmpty: boolean;
  /** Why the search was incomplete. */
  notice?: string | undefined;
}

export interface Knowledge {
  search(search: Search, signal?: AbortSignal): Promise<Found>;
  /** Keeps a text under `source`, once, and makes the collection if need be. Returns a notice if indexing fell short. */
  write(entry: { collection: string; source: string; text: string }): Promise<string | undefined>;
  clear(collection: string): Promise<void>;
}

async function refuse(): Promise<never> {
  throw new TeamwrightError("unavailable", "Collections cannot be reached from here; run the team in the studio.");
}

/** For a caller that has no data folder. */
export const noKnowledge: Knowledge = { search: refuse, write: refuse, clear: refuse };

export function emptyNotice(collection: string): string {
  return `The collection “${collection}” is empty here; add files under Knowledge in the Library, or with teamwright knowledge add.`;
}
