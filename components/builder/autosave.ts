import type { StoreApi } from "zustand";
import { getAt, sameJson, setAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { linksIn } from "@/lib/config/library-link";
import { literalCredentials } from "@/lib/config/secrets/credentials";
import type { Team } from "../api/answers";
import { call, reported } from "../api/call";
import { refreshLibrary } from "../parts/use-library";
import { dropDraft, keepDraft, takeDraft } from "./draft";
import type { BuilderState } from "./store";

const DELAY_MS = 400;
const RETRY_MS = 3000;

/** Keeps the server's copy of a team in step with the builder's. */
export class Autosave {
  /** What the server has confirmed. After a failure, nobody knows which document it has. */
  private stored: { revision: number; document: Component | undefined };
  /** The user has chosen to save over whatever is there, once. */
  private overwrites = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isWatching = false;

  constructor(
    private readonly team: Team,
    private readonly store: StoreApi<BuilderState>,
  ) {
    this.stored = { revision: team.revision, document: team.component };
  }

  get teamId(): string {
    return this.team.id;
  }

  /** Returns the function that stops it, which saves what is left and then calls `onChanged` if the team has changed. */
  watch(onChanged: () => void): () => void {
    this.isWatching = true;
    const unsubscribe = this.store.subscribe(
      (state, previous) => state.document !== previous.document && this.changed(),
    );
    const warn = (event: BeforeUnloadEvent): void => {
      if (this.store.getState().saving === "saved") return;
      // Another tab may have taken the draft over since the last edit.
      this.keepDraft();
      event.preventDefault();
    };
    addEventListener("beforeunload", warn);
    const draft = takeDraft(this.team.id);
    if (draft && !sameJson(draft.document, this.stored.document)) {
      this.stored = { ...this.stored, revision: draft.revision };
      this.store.getState().edit(() => draft.document);
      this.keepDraft();
    }
    return () => {
      this.isWatching = false;
      unsubscribe();
      removeEventListener("beforeunload", warn);
      void this.flush().then(() => this.stored.revision !== this.team.revision && onChanged());
    };
  }

  /** Saves now. True once the server has everything. */
  flush(): Promise<boolean> {
    clearTimeout(this.timer);
    const done = this.queue.then(() => this.save());
    this.queue = done;
    return done;
  }

  /** Takes a version that the server made or holds, as an edit that can be undone. */
  accept({ revision, component }: Team): void {
    this.stored = { revision, document: component };
    this.store.getState().edit(() => component);
    void this.flush();
  }

  async loadTheirs(): Promise<void> {
    const { value } = await reported(call("getTeam", { id: this.team.id }));
    if (value) this.accept(value);
  }

  overwriteTheirs(): void {
    this.overwrites = true;
    void this.flush();
  }

  private keepDraft(): void {
    keepDraft(this.team.id, { revision: this.stored.revision, document: this.store.getState().document });
  }

  private changed(): void {
    this.keepDraft();
    if (this.store.getState().saving === "saved") this.store.setState({ saving: "pending" });
    this.schedule(DELAY_MS);
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.isWatching) this.timer = setTimeout(() => void this.flush(), delay);
  }

  private async save(): Promise<boolean> {
    for (
      let sent = this.store.getState().document;
      !sameJson(sent, this.stored.document);
      sent = this.store.getState().document
    ) {
      const revision = this.overwrites ? undefined : this.stored.revision;
      this.overwrites = false;
      const { value, error } = await call("saveTeamEdit", { id: this.team.id, component: sent, revision });
      if (error) {
        this.stored = { ...this.stored, document: undefined };
        this.store.setState({ saving: error });
        if (error.code === "unavailable") this.schedule(RETRY_MS);
        return false;
      }
      const before = this.stored.document;
      this.stored = { revision: value.revision, document: value.component };
      this.takeReferences(sent, value.component);
      // Edits made while the save was under way now rest on the new revision.
      if (this.store.getState().document !== sent) this.keepDraft();
      // A change of models can change which was used last.
      if (!before || !sameJson(linksIn(before), linksIn(sent))) void refreshLibrary();
    }
    dropDraft(this.team.id);
    this.store.setState({ saving: "saved" });
    return true;
  }

  /** The server has moved the keys that were typed into its store, so the document now refers to them. */
  private takeReferences(sent: Component, stored: Component): void {
    const { document, adopt } = this.store.getState();
    const literals = literalCredentials(sent).filter(({ path, value }) => getAt(document, path) === value);
    const next =
      document === sent
        ? stored
        : literals.reduce((result, { path }) => setAt(result, path, getAt(stored, path)), document);
    if (!sameJson(next, document)) adopt(next);
  }
}
