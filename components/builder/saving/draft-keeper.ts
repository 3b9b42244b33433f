import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { BuilderStore } from "../store";
import {
  type Draft,
  type DraftContent,
  hasDraft,
  listDrafts,
  newDraftKey,
  removeDraft,
  swapTabDraft,
  writeDraft,
} from "./drafts";
import { type KeylessCopy, keylessCopy, textWithoutKeys, withoutStrayKeys } from "./without-keys";

/** How a builder's document stands to the server's. */
export interface SaveState {
  /** The revision that the edits rest on. */
  revision: number;
  /** The last document that the server confirmed. */
  saved: Component;
  isUnsaved: boolean;
}

/** Writes one builder's draft, and offers it the drafts that others have left. */
export class DraftKeeper {
  private readonly key: string;
  private keyless: KeylessCopy;
  private isOpen = false;
  /** The drafts of open builders that were there when this one opened. Later ones are only saves under way. */
  private foundOpen: string[] = [];

  constructor(
    private readonly teamId: string,
    private readonly store: BuilderStore,
    private readonly saveState: () => SaveState,
  ) {
    const { document } = store.getState();
    this.key = newDraftKey(teamId);
    this.keyless = { document, copy: document };
  }

  /** Gives the draft to go on with: this tab's from before a reload, or a closed tab's that conflicts with nothing. */
  open(): Draft | undefined {
    this.isOpen = true;
    const own = swapTabDraft(this.teamId, this.key);
    const drafts = this.others();
    this.foundOpen = drafts.map(({ key }) => key);
    this.offer();
    const closed = drafts.filter(({ isOpen }) => !isOpen);
    const { revision } = this.saveState();
    return closed.find(({ key }) => key === own) ?? closed.find((draft) => draft.revision === revision);
  }

  /** Says whether the builder is open, which tells a reloaded tab from a duplicated one. */
  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.write();
  }

  /** Call it after each change of the document, the unapplied JSON or the save state. */
  keep(): void {
    // Once the builder has closed, the next one may have taken its draft over.
    if (this.isOpen || hasDraft(this.key)) this.write();
  }

  /** Leaves what is unsaved as a draft apart, before something else takes its place. False if that would lose it. */
  setAside({ withJson }: { withJson: boolean }): boolean {
    const content = this.content();
    const json = withJson ? content?.json : undefined;
    if (!content || !(content.document || json)) return true;
    const isKept = writeDraft(newDraftKey(this.teamId), { ...content, json, isOpen: false });
    this.offer();
    return isKept;
  }

  /** Removes a draft that the builder has opened, once its own draft holds the same edits. */
  removeOpened(draft: Draft): void {
    if (this.write()) this.discard(draft);
  }

  discard({ key }: Draft): void {
    removeDraft(key);
    this.foundOpen = this.foundOpen.filter((other) => other !== key);
    this.offer();
  }

  /** Another tab has changed the storage, and may have discarded this builder's draft. */
  storageChanged(): void {
    if (!hasDraft(this.key)) this.keep();
    this.offer();
  }

  private offer(): void {
    const drafts = this.others();
    this.foundOpen = this.foundOpen.filter((found) => drafts.some(({ key }) => key === found));
    const offered = drafts.filter(({ key, isOpen }) => !isOpen || this.foundOpen.includes(key));
    if (!sameJson(offered, this.store.getState().offeredDrafts)) this.store.setState({ offeredDrafts: offered });
  }

  /** A draft whose save arrived after all is left out, and removed if its builder has closed. */
  private others(): Draft[] {
    const { saved } = this.saveState();
    return listDrafts(this.teamId).filter((draft) => {
      const isSaved = !draft.json && !draft.lacksKey && sameJson(draft.document, saved);
      if (isSaved && !draft.isOpen && draft.key !== this.key) removeDraft(draft.key);
      return !isSaved && draft.key !== this.key;
    });
  }

  private content(): DraftContent | undefined {
    const { document, unappliedJson } = this.store.getState();
    const { revision, saved, isUnsaved } = this.saveState();
    this.keyless = keylessCopy(document, this.keyless);
    if (!isUnsaved && !unappliedJson) return undefined;
    const copy = withoutStrayKeys(this.keyless.copy, saved);
    const text = unappliedJson ? textWithoutKeys(unappliedJson.text, copy) : "";
    return {
      revision,
      document: isUnsaved ? copy : undefined,
      lacksKey: isUnsaved && copy !== document,
      json: unappliedJson && {
        text,
        isOutdated: !sameJson(unappliedJson.base, document),
        lacksKey: Boolean(unappliedJson.lacksKey) || text !== unappliedJson.text,
      },
      isOpen: this.isOpen,
      keptAt: Date.now(),
    };
  }

  private write(): boolean {
    const content = this.content();
    if (!content) removeDraft(this.key);
    const isWritten = !content || writeDraft(this.key, content);
    const lacksKey = content?.lacksKey || content?.json?.text !== this.store.getState().unappliedJson?.text;
    const kept = !isWritten ? "nothing" : lacksKey ? "all but a key" : "all";
    if (kept !== this.store.getState().kept) this.store.setState({ kept });
    return isWritten;
  }
}
