import pLimit from "p-limit";
import { toast } from "sonner";
import type { ErrorCode, Failure, Outcome } from "@/lib/base/errors";
import { getAt, sameJson, setAt } from "@/lib/base/json";
import { type Component, teamName } from "@/lib/config/component";
import { type LinkTarget, linkOf, linksIn, linkTo } from "@/lib/config/library-link";
import { literalCredentials, referencesIn } from "@/lib/config/secrets/credentials";
import { mapComponents } from "@/lib/config/walk";
import type { Team } from "../../api/answers";
import { call, reported } from "../../api/call";
import { randomId } from "../../api/random-id";
import { refreshLibrary } from "../../parts/use-library";
import type { BuilderStore } from "../store";
import { DraftKeeper } from "./draft-keeper";
import { type Draft, takeFirstReleaseJson } from "./drafts";

const DELAY_MS = 400;
const RETRY_MS = 3000;
/** A server action cannot be cancelled, so a save that takes this long is reported, and goes on waiting. */
const SLOW_MS = 10_000;
const SLOW: Failure = {
  code: "unavailable",
  message: "The studio has not answered the last save yet; check that it is still running.",
};
/** Failures that end when the user starts the studio, or signs in again in another tab. */
const RETRIED_CODES: ErrorCode[] = ["unavailable", "unauthorized"];

/** `document` with the references that the server put in `stored` for the keys in `sent`. */
function withReferences(document: Component, sent: Component, stored: Component): Component {
  return literalCredentials(sent)
    .filter(({ path, value }) => getAt(document, path) === value)
    .reduce((result, { path }) => setAt(result, path, getAt(stored, path)), document);
}

function dropsSecret(before: Component, after: Component): boolean {
  const kept = referencesIn(JSON.stringify(after));
  return referencesIn(JSON.stringify(before)).some((name) => !kept.includes(name));
}

/** A link to a model that is not among `models` stays, because the list may be older than the link. */
function following(document: Component, models: LinkTarget[]): Component {
  return mapComponents(document, (component, path) => {
    const link = path.length ? linkOf(component) : undefined;
    const model = link && !link.isEdited && models.find(({ id }) => id === link.id);
    return model ? linkTo(model) : component;
  });
}

/** Keeps the server's copy of a team in step with the builder's, and a draft of whatever the server lacks. */
export class Autosave {
  private readonly editor = randomId();
  private readonly drafts: DraftKeeper;
  /** The revision that the edits rest on, and the last document that the server confirmed. */
  private revision: number;
  private saved: Component;
  /** A save is under way or has failed, so the server may have another document than `saved`. */
  private isInDoubt = false;
  /** The documents that were sent and got no answer. One of them may have arrived. */
  private readonly unanswered = new Set<Component>();
  /** The user has chosen to save over whatever is there, once. */
  private overwrites = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly enqueue = pLimit(1);
  private isWatching = false;

  constructor(
    private readonly team: Team,
    private readonly store: BuilderStore,
  ) {
    this.revision = team.revision;
    this.saved = team.component;
    this.drafts = new DraftKeeper(team.id, store, () => ({
      revision: this.revision,
      saved: this.saved,
      isUnsaved: this.isUnsaved,
    }));
  }

  get teamId(): string {
    return this.team.id;
  }

  /** Returns the function that stops it, which saves what is left and then calls `onChanged` if the team has changed. */
  watch(onChanged: () => void): () => void {
    this.isWatching = true;
    const unsubscribe = this.store.subscribe((state, previous) => {
      if (state.document !== previous.document) this.changed();
      else if (state.unappliedJson !== previous.unappliedJson) this.drafts.keep();
    });
    const listening = new AbortController();
    const { signal } = listening;
    const warn = (event: BeforeUnloadEvent): void => {
      if (this.isUnsaved || this.store.getState().unappliedJson) event.preventDefault();
    };
    addEventListener("beforeunload", warn, { signal });
    addEventListener("pagehide", () => this.drafts.setOpen(false), { signal });
    addEventListener("pageshow", () => this.drafts.setOpen(true), { signal });
    addEventListener("storage", () => this.drafts.storageChanged(), { signal });
    const draft = this.drafts.open();
    if (draft) this.openDraft(draft);
    const unappliedJson = takeFirstReleaseJson(this.team.id);
    if (unappliedJson) this.store.setState({ unappliedJson });
    return () => {
      this.isWatching = false;
      unsubscribe();
      listening.abort();
      this.drafts.setOpen(false);
      void this.flush().then((isSaved) => {
        if (!isSaved) toast.warning(`Your last edits to ${teamName(this.saved)} are not saved; open it to save them.`);
        if (this.revision !== this.team.revision) onChanged();
      });
    };
  }

  /** Saves now. True once the server has the document. */
  flush(): Promise<boolean> {
    clearTimeout(this.timer);
    const slow = setTimeout(() => this.isUnsaved && this.store.setState({ saving: SLOW }), SLOW_MS);
    return this.enqueue(() => this.save()).finally(() => clearTimeout(slow));
  }

  /** For whatever is about to use the stored team. Saves now, or shows the version that was saved somewhere else. */
  async sync(): Promise<"same" | "updated" | "unsaved"> {
    if (!(await this.flush())) return "unsaved";
    return this.enqueue(async () => {
      const { value: team } = await call("getTeam", { id: this.team.id });
      if (!team || team.revision === this.revision) return "same";
      if (this.isUnsaved) return "unsaved";
      this.accept(team);
      toast("This team was changed somewhere else, and the builder now shows that version.");
      return "updated";
    });
  }

  /**
   * Takes a version that the server made or holds, as an edit that can be undone. `replaced` is the document that the user
   * meant it to replace. Unsaved edits beyond that are left in a draft.
   */
  accept({ revision, component }: Team, replaced = this.saved): void {
    const { document, edit } = this.store.getState();
    if (!sameJson(document, replaced)) this.drafts.setAside({ withJson: false });
    this.confirm(revision, component);
    edit(() => component, { isExact: true });
    void this.flush();
  }

  loadTheirs(): Promise<void> {
    const { document } = this.store.getState();
    return this.enqueue(async () => {
      const { value } = await reported(call("getTeam", { id: this.team.id }));
      if (value) this.accept(value, document);
    });
  }

  overwriteTheirs(): Promise<boolean> {
    this.overwrites = true;
    return this.flush();
  }

  /** Edits that could not be saved become a version of their own, before the restored one. */
  restore(revision: number): Promise<Outcome<Team>> {
    return this.enqueue(async () => {
      const { document } = this.store.getState();
      const version = { id: this.team.id, revision };
      const outcome = await (this.isUnsaved
        ? call("restoreVersionOverEdit", { ...version, unsaved: document })
        : call("restoreVersion", version));
      if (outcome.value) this.accept(outcome.value, document);
      return outcome;
    });
  }

  /** Goes on with a draft once any save under way has ended. What is unsaved here is offered in its place. */
  switchToDraft(draft: Draft): Promise<void> {
    return this.enqueue(async () => {
      if (this.drafts.setAside({ withJson: Boolean(draft.json) })) this.openDraft(draft);
      else toast.error("This browser's storage is full, so your own edits would be lost; save them first.");
    });
  }

  discardDraft(draft: Draft): void {
    this.drafts.discard(draft);
  }

  /** Shows the linked models as the Library has them. The server does the same, so it is no edit. */
  followLibrary(models: LinkTarget[]): void {
    const { document, adopt } = this.store.getState();
    this.saved = following(this.saved, models);
    const next = following(document, models);
    if (!sameJson(next, document)) adopt(next);
  }

  private get isUnsaved(): boolean {
    return this.isInDoubt || !sameJson(this.store.getState().document, this.saved);
  }

  private openDraft(draft: Draft): void {
    const { document, json, lacksKey } = draft;
    const isUpToDate = draft.revision === this.revision;
    if (document && !sameJson(document, this.store.getState().document)) {
      this.revision = draft.revision;
      this.isInDoubt = true;
      this.unanswered.clear();
      this.store.getState().edit(() => document, { isExact: true });
    }
    if (lacksKey ?? (document && dropsSecret(this.saved, document))) this.store.setState({ hasLostKey: true });
    if (json) {
      const base = json.isOutdated ? undefined : (document ?? (isUpToDate ? this.saved : undefined));
      this.store.setState({ unappliedJson: { text: json.text, base, lacksKey: json.lacksKey } });
    }
    this.drafts.removeOpened(draft);
  }

  private changed(): void {
    this.drafts.keep();
    if (this.isUnsaved && this.store.getState().saving === "saved") this.store.setState({ saving: "pending" });
    this.schedule(DELAY_MS);
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.isWatching) this.timer = setTimeout(() => void this.flush(), delay);
  }

  private confirm(revision: number, saved: Component): void {
    this.revision = revision;
    this.saved = saved;
    this.isInDoubt = false;
    this.overwrites = false;
    this.unanswered.clear();
  }

  private async save(): Promise<boolean> {
    while (this.isUnsaved) {
      const sent = this.store.getState().document;
      const revision = this.overwrites ? undefined : this.revision;
      this.overwrites = false;
      this.isInDoubt = true;
      const { value, error } = await call("saveTeamEdit", {
        id: this.team.id,
        component: sent,
        revision,
        editor: this.editor,
      });
      if (value) this.markStored(sent, value);
      else if (error.code !== "conflict" || !(await this.findUnanswered())) {
        this.store.setState({ saving: error });
        this.drafts.keep();
        if (!RETRIED_CODES.includes(error.code)) return false;
        this.unanswered.add(sent);
        this.schedule(RETRY_MS);
        return false;
      }
    }
    this.overwrites = false;
    this.drafts.keep();
    this.store.setState({ saving: "saved" });
    return true;
  }

  /** True if what looked like a conflict is this builder's own save, whose answer was lost. */
  private async findUnanswered(): Promise<boolean> {
    if (!this.unanswered.size) return false;
    const { value: team } = await call("getTeam", { id: this.team.id });
    if (!team) return false;
    const { component } = team;
    const sent = [...this.unanswered].find((one) => sameJson(withReferences(one, one, component), component));
    this.unanswered.clear();
    if (sent) this.markStored(sent, team);
    return sent !== undefined;
  }

  /** The server has stored `sent`, and moved the keys that were typed into its store, so the document refers to them. */
  private markStored(sent: Component, { revision, component }: Team): void {
    // A change of models can change which was used last.
    if (!sameJson(linksIn(this.saved), linksIn(sent))) void refreshLibrary();
    this.confirm(revision, component);
    const { document, adopt } = this.store.getState();
    const next = document === sent ? component : withReferences(document, sent, component);
    if (!sameJson(next, document)) adopt(next);
    this.drafts.keep();
  }
}
