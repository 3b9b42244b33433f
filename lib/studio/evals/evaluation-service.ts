import { hash } from "node:crypto";
import {
  findEvaluation,
  listEvaluations,
  requestDeletion,
  requestStop,
  type StoredEvaluation,
} from "@/db/evals/evaluations";
import { overruleTry } from "@/db/evals/tries";
import type { Page, PageRequest } from "@/db/paging";
import { type Caller, requirePermission } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import type { ConsentItem } from "@/lib/config/consent-item";
import type {
  Estimate,
  Evaluation,
  EvaluationProgress,
  EvaluationRequest,
  ListedEvaluation,
  Overruling,
  ResultRow,
  RowRange,
  TryDetails,
} from "@/lib/config/evals/evaluation";
import type { TryPlace } from "@/lib/config/evals/verdict-letters";
import type { Requester } from "../runs/run-request";
import type { EvaluationDraft } from "./draft";
import { Drivers } from "./drivers";
import type { EvaluationParts } from "./evaluation-parts";
import { countsOf, numberOf, progressOf } from "./progress";
import type { ReportFile, ReportFormat } from "./report";
import { idFor } from "./request-id";

/** A request for an evaluation of any kind. */
export interface Start {
  /** All that was asked, apart from `allow`. A repeat with the same idempotency key must ask the same. */
  asked: unknown;
  allow?: string[] | undefined;
  draft(parts: EvaluationParts): Promise<EvaluationDraft>;
}

/** Starts, steers and reads evaluations. Most of its code is loaded when it is first used. */
export class EvaluationService {
  private readonly drivers: Drivers;

  constructor(private readonly parts: EvaluationParts) {
    this.drivers = new Drivers(parts);
  }

  async estimate(
    setId: string,
    request: EvaluationRequest,
    caller: Caller,
  ): Promise<Estimate & { review: ConsentItem[] }> {
    const draft = await (await import("./draft")).draftEvaluation(this.parts, setId, request, caller);
    return (await import("./estimate")).estimateDraft(this.parts, draft);
  }

  runSet(
    setId: string,
    { allow, ...request }: EvaluationRequest & Pick<Start, "allow">,
    requester: Requester,
  ): Promise<EvaluationProgress> {
    const draft: Start["draft"] = async (parts) =>
      (await import("./draft")).draftEvaluation(parts, setId, request, requester.caller);
    return this.start({ asked: [setId, request], allow, draft }, requester);
  }

  /** Stores the evaluation and returns at once. */
  async start({ asked, allow, draft }: Start, requester: Requester): Promise<EvaluationProgress> {
    requirePermission(requester.caller, "runs.start");
    const [id, request] = [idFor(requester, "evaluation"), hash("sha256", JSON.stringify(asked), "base64url")];
    if (!(await findEvaluation(this.parts.database, id))) {
      await (await import("./store-draft")).storeDraft(this.parts, await draft(this.parts), { id, request, allow });
      void this.drivers.attend(id);
    }
    const evaluation = await this.stored(id);
    if (evaluation.request === request) return progressOf(evaluation);
    const message = `This Idempotency-Key started evaluation ${id} with a different request; use a new key for a new request.`;
    throw new TeamwrightError("conflict", message);
  }

  /** Newest first. */
  async list(teamId: string, page: PageRequest): Promise<Page<ListedEvaluation>> {
    await this.parts.teams.live(teamId);
    const { items, next } = await listEvaluations(this.parts.database, { teamId, kind: "set" }, page);
    return {
      items: items.length ? await (await import("./results")).readListing(this.parts.database, items) : [],
      next,
    };
  }

  async stored(id: string): Promise<StoredEvaluation> {
    const evaluation = await findEvaluation(this.parts.database, id);
    if (evaluation && evaluation.status !== "deleting") return evaluation;
    throw new TeamwrightError("not_found", `There is no evaluation ${id}; it may have been deleted. Pick another.`);
  }

  /** It reads one row. */
  async progress(id: string): Promise<EvaluationProgress> {
    return progressOf(await this.stored(id));
  }

  async get(id: string): Promise<Evaluation> {
    return (await import("./results")).readEvaluation(this.parts.database, await this.stored(id));
  }

  async rows(id: string, range: RowRange): Promise<{ items: ResultRow[]; total: number }> {
    return (await import("./results")).readRows(this.parts.database, await this.stored(id), range);
  }

  async getTry(id: string, place: TryPlace): Promise<TryDetails> {
    return (await import("./results")).readTry(this.parts.database, await this.stored(id), place);
  }

  async report(id: string, format: ReportFormat): Promise<ReportFile> {
    return (await import("./report")).writeReport(this.parts, await this.stored(id), format);
  }

  /** The result stays as it was, and the overruling counts in its place. Null takes it back. */
  async overrule(id: string, place: TryPlace, ruling: Omit<Overruling, "at"> | null): Promise<TryDetails> {
    const evaluation = await this.stored(id);
    const wanted = { id, number: numberOf(evaluation, place), counts: countsOf(evaluation.outline) };
    if (!(await overruleTry(this.parts.database, wanted, ruling && { ...ruling, at: new Date().toISOString() })))
      throw new TeamwrightError("conflict", "This try has not been run, so it has no verdict to overrule.");
    return this.getTry(id, place);
  }

  /** Stopping one that has ended does nothing. */
  async stop(id: string): Promise<EvaluationProgress> {
    await requestStop(this.parts.database, id, "It was stopped.");
    void this.drivers.attend(id);
    return this.progress(id);
  }

  /** It is gone for every caller at once. Its driver then removes it, with the sessions of its tries. */
  async delete(id: string): Promise<void> {
    await this.stored(id);
    await requestDeletion(this.parts.database, id);
    void this.drivers.attend(id);
  }

  close(): Promise<void> {
    return this.drivers.close();
  }
}
