// A half-written message outlives a reload, a visit to another page and its tab. Each tab keeps its own: the text in
// the tab's storage, and the files, which are too large for that, in IndexedDB under a key that the tab's storage holds.
import { createStore, del, entries, get, set } from "idb-keyval";
import type { StoreApi } from "zustand";
import { randomId } from "../api/random-id";
import type { ConversationState } from "./conversation-state";
import { adoptKept, readKept, writeKept } from "./tab-storage";

/** A closed tab leaves its files behind for the next. */
const KEEP_FILES_MS = 30 * 24 * 60 * 60 * 1000;

interface KeptFiles {
  files: File[];
  at: number;
}

const database = createStore("teamwright-drafts", "files");
/** A duplicated tab starts with the same key, so a page only replaces what it has written itself. */
const written = new Set<string>();
/** The lists that were read back, and need not be written again. */
const restored = new WeakSet<File[]>();
const watched = new WeakSet<StoreApi<ConversationState>>();

const textKey = ({ session, teamId }: ConversationState): string => session?.id ?? teamId;
const filesKey = (state: ConversationState): string => `${textKey(state)}:files`;

function keepText(next: ConversationState, previous: ConversationState): void {
  writeKept(textKey(previous), "");
  writeKept(textKey(next), next.draft);
}

async function keepFiles(next: ConversationState, previous: ConversationState): Promise<void> {
  if (restored.delete(next.attachments)) return;
  const oldKey = readKept(filesKey(previous));
  writeKept(filesKey(previous), "");
  if (next.attachments.length) {
    const key = randomId();
    writeKept(filesKey(next), key);
    written.add(key);
    await set(key, { files: next.attachments, at: Date.now() } satisfies KeptFiles, database);
  }
  if (oldKey && (written.has(oldKey) || !next.attachments.length)) await del(oldKey, database);
}

async function restore(store: StoreApi<ConversationState>): Promise<void> {
  const state = store.getState();
  adoptKept([textKey(state), filesKey(state)]);
  store.setState({ draft: state.draft || (readKept(textKey(state)) ?? "") });
  const key = readKept(filesKey(state));
  const kept = key ? await get<KeptFiles>(key, database) : undefined;
  if (kept) {
    restored.add(kept.files);
    store.setState(({ attachments }) => ({
      attachments: attachments.length ? [...kept.files, ...attachments] : kept.files,
    }));
  }
  for (const [other, { at }] of await entries<string, KeptFiles>(database)) {
    if (at < Date.now() - KEEP_FILES_MS) await del(other, database);
  }
}

/**
 * Restores the draft, and keeps it for as long as the store lives: a message may be taken after its page has gone.
 * While the browser, which may be full, refuses a part of it, `isDraftAtRisk` is set.
 */
export function keepDraft(store: StoreApi<ConversationState>): void {
  if (watched.has(store)) return;
  watched.add(store);
  const refused = new Set<unknown>();
  async function attempt(
    keep: typeof keepText | typeof keepFiles,
    next: ConversationState,
    previous: ConversationState,
  ): Promise<void> {
    try {
      await keep(next, previous);
      refused.delete(keep);
    } catch {
      refused.add(keep);
    }
    const isDraftAtRisk = refused.size > 0;
    if (isDraftAtRisk !== store.getState().isDraftAtRisk) store.setState({ isDraftAtRisk });
  }

  store.subscribe((next, previous) => {
    const hasMoved = textKey(next) !== textKey(previous);
    if (hasMoved || next.draft !== previous.draft) void attempt(keepText, next, previous);
    if (hasMoved || next.attachments !== previous.attachments) void attempt(keepFiles, next, previous);
  });
  // A browser that refuses its storage has kept nothing.
  restore(store).catch(() => undefined);
}
