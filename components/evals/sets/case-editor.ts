import pLimit from "p-limit";
import { toast } from "sonner";
import { createStore } from "zustand";
import type { ErrorCode, Failure, Outcome } from "@/lib/base/errors";
import { parseJson } from "@/lib/base/json";
import type { ListedCase } from "@/lib/config/evals/evaluation";
import { call } from "../../api/call";
import { refetch } from "../../api/queries";
import { randomId } from "../../api/random-id";
import { BLANK, type CaseContent, contentOf, storable } from "../../cases/case-content";
import { adoptKept, readKept, writeKept } from "../../conversation/tab-storage";
import { changedFields, following, isUnsaved, merged, type Row } from "./case-rows";

const DELAY_MS = 400;
const RETRY_MS = 2000;
const PAGE_SIZE = 1000;
const RETRIED_CODES: ErrorCode[] = ["unavailable", "unauthorized"];

export interface CasesState {
  rows: Row[];
  isLoaded: boolean;
  hasUnsaved: boolean;
  /** The browser would not keep the unsaved edits, so a reload would lose them. */
  isAtRisk: boolean;
  /** What keeps the whole set from being read or saved. */
  failure: Failure | undefined;
}

/** Keeps the server's cases in step with the table's. What the server lacks is kept in the browser until it has it. */
export class CaseEditor {
  readonly store = createStore<CasesState>(() => ({
    rows: [],
    isLoaded: false,
    hasUnsaved: false,
    isAtRisk: false,
    failure: undefined,
  }));
  private readonly enqueue = pLimit(1);
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isStale = true;

  constructor(readonly setId: string) {}

  /** Takes up the edits that an earlier visit could not save. */
  restore(): void {
    try {
      adoptKept([this.keptName]);
      const kept = parseJson(readKept(this.keptName) ?? "");
      if (Array.isArray(kept)) this.setRows(kept as unknown as Row[]);
    } catch {
      // A browser that refuses its storage has kept nothing.
    }
  }

  /** Saves, and reads the cases again. */
  refresh(): Promise<boolean> {
    this.isStale = true;
    return this.flush();
  }

  /** Saves now. True once the server has every edit. */
  flush(): Promise<boolean> {
    clearTimeout(this.timer);
    return this.enqueue(async () => {
      // A save that meets a conflict asks for the list again.
      const failure = (await this.load()) ?? (await this.save()) ?? (await this.load());
      this.store.setState({ failure });
      if (failure && RETRIED_CODES.includes(failure.code)) this.schedule(RETRY_MS);
      return !this.store.getState().hasUnsaved;
    });
  }

  /** Returns the new row's key. It is stored once something is typed into it. */
  add(): string {
    const key = randomId();
    this.setRows([...this.rows, { key, content: BLANK }]);
    return key;
  }

  edit(key: string, changes: Partial<CaseContent>): void {
    this.update(key, (row) => ({ ...row, content: { ...row.content, ...changes }, problem: undefined }));
    this.schedule(DELAY_MS);
  }

  setDeleted(key: string, isDeleted: boolean): void {
    this.update(key, (row) => ({ ...row, isDeleted, problem: undefined }));
    this.schedule(0);
  }

  async duplicate(key: string): Promise<Outcome<string>> {
    const { error } = await this.fetchState(key);
    if (error) return { error };
    const copy = randomId();
    const { content = BLANK, state } = this.rows.find((row) => row.key === key) ?? {};
    this.setRows([...this.rows, { key: copy, content, state }]);
    this.schedule(0);
    return { value: copy };
  }

  /** For a set that has been deleted. */
  discard(): void {
    this.isStale = false;
    this.setRows([]);
  }

  private get keptName(): string {
    return `test-set:${this.setId}`;
  }

  private get rows(): Row[] {
    return this.store.getState().rows;
  }

  private setRows(rows: Row[]): void {
    const unsaved = rows.filter(isUnsaved);
    let isAtRisk = false;
    try {
      writeKept(this.keptName, unsaved.length ? JSON.stringify(unsaved) : "");
    } catch {
      isAtRisk = unsaved.length > 0;
    }
    this.store.setState({ rows, hasUnsaved: unsaved.length > 0, isAtRisk });
  }

  private update(key: string, change: (row: Row) => Row): void {
    this.setRows(this.rows.map((row) => (row.key === key ? change(row) : row)));
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.flush(), delay);
  }

  private async load(): Promise<Failure | undefined> {
    if (!this.isStale) return undefined;
    this.isStale = false;
    const cases: ListedCase[] = [];
    let cursor: string | undefined;
    do {
      const { value, error } = await call("listCases", { id: this.setId, limit: PAGE_SIZE, cursor });
      if (error) {
        this.isStale = true;
        return error;
      }
      cases.push(...value.items);
      cursor = value.next ?? undefined;
    } while (cursor);
    this.setRows(merged(this.rows, cases));
    this.store.setState({ isLoaded: true });
    return undefined;
  }

  private async save(): Promise<Failure | undefined> {
    for (;;) {
      const row = this.rows.find((one) => !one.problem && isUnsaved(one));
      if (!row) return undefined;
      const { error } = await (row.isDeleted && !row.sent
        ? this.sendDeletion(row)
        : row.removed
          ? this.sendBack(row.key, row.removed)
          : this.send(row));
      if (!error) continue;
      if (RETRIED_CODES.includes(error.code)) return error;
      if (row.stored && !row.isDeleted && ["conflict", "not_found"].includes(error.code)) {
        const failure = await this.keepAsNew(row.key, error);
        if (failure) return failure;
      } else this.update(row.key, (now) => ({ ...now, sent: undefined, isDeleted: false, problem: error.message }));
    }
  }

  private async send(row: Row): Promise<Outcome<unknown>> {
    const { key, stored, sent = { content: storable(row.content), idempotencyKey: randomId() } } = row;
    this.update(key, (now) => ({ ...now, sent }));
    const outcome = stored
      ? await this.sendChange(stored, sent.content)
      : await this.sendNew(row, sent.content, sent.idempotencyKey);
    const { value } = outcome;
    if (value) this.update(key, (now) => ({ ...following(now, sent.content, value), sent: undefined }));
    return outcome;
  }

  private async sendNew(row: Row, content: CaseContent, idempotencyKey: string): Promise<Outcome<ListedCase>> {
    const { hasState, ...rest } = content;
    const cases = [{ ...rest, state: hasState && row.state }];
    const { value, error } = await call("addCases", { id: this.setId, cases }, { idempotencyKey });
    if (error) return { error };
    const added = value.items[0] as ListedCase;
    this.markStored(row.key, added.id, (now) => ({ ...now, state: undefined }));
    return { value: added };
  }

  private sendChange(stored: NonNullable<Row["stored"]>, content: CaseContent): Promise<Outcome<ListedCase>> {
    const fields = changedFields(storable(stored.content), content).filter((field) => field !== "hasState");
    const pick = (from: CaseContent) => Object.fromEntries(fields.map((field) => [field, from[field] ?? null]));
    // The page has no state to compare with.
    const change =
      stored.content.hasState && !content.hasState
        ? { changes: { ...pick(content), state: null } }
        : { changes: pick(content), base: pick(stored.content) };
    return call("changeCase", { id: this.setId, caseId: stored.id, ...change });
  }

  private async sendDeletion({ key, stored }: Row): Promise<Outcome<unknown>> {
    const outcome = await call("deleteCases", { id: this.setId, caseIds: stored ? [stored.id] : [] });
    if (outcome.error) return outcome;
    this.update(key, (now) => ({ ...now, stored: undefined, removed: outcome.value.deleted[0] }));
    void refetch("listTestSets");
    return outcome;
  }

  private async sendBack(key: string, removed: NonNullable<Row["removed"]>): Promise<Outcome<unknown>> {
    const outcome = await call("restoreCases", { id: this.setId, cases: [removed] });
    if (outcome.error) return outcome;
    const { state, ...content } = removed.case;
    const stored = { id: removed.id, content: contentOf({ id: removed.id, case: content, hasState: Boolean(state) }) };
    this.markStored(key, stored.id, (now) => ({ ...now, stored, removed: undefined }));
    return outcome;
  }

  /** A list that was read while an answer was lost has this case as a row of its own. */
  private markStored(key: string, id: string, change: (row: Row) => Row): void {
    this.setRows(this.rows.flatMap((row) => (row.key === key ? change(row) : row.stored?.id === id ? [] : row)));
    void refetch("listTestSets");
  }

  /** The case was changed or deleted somewhere else. Neither edit is lost if this one becomes a case of its own. */
  private async keepAsNew(key: string, { code }: Failure): Promise<Failure | undefined> {
    const { error } = await this.fetchState(key);
    if (error) return error;
    this.update(key, (now) => ({ ...now, stored: undefined, sent: undefined }));
    this.isStale = true;
    toast.warning(
      code === "conflict"
        ? "This case was also changed somewhere else. Both versions are now in the set; delete the one that you do not want."
        : "This case was deleted somewhere else. Your edit has added it again.",
    );
    return undefined;
  }

  /** Gives the row its state, with which it can be stored anew. */
  private async fetchState(key: string): Promise<Outcome<unknown>> {
    const stored = this.rows.find((row) => row.key === key)?.stored;
    if (!stored?.content.hasState) return { value: null };
    const { value, error } = await call("getCase", { id: this.setId, caseId: stored.id });
    if (error) return error.code === "not_found" ? { value: null } : { error };
    this.update(key, (row) => ({ ...row, state: value.state }));
    return { value };
  }
}
