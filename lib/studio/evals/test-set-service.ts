import { type Database, newId } from "@/db/database";
import * as stored from "@/db/evals/test-sets";
import type { Page, PageRequest } from "@/db/paging";
import { TeamwrightError } from "@/lib/base/errors";
import { type Json, sameJson } from "@/lib/base/json";
import { giveWay } from "@/lib/base/time-slice";
import type { CaseChanges, DeletedCase, ListedCase, TestSet } from "@/lib/config/evals/evaluation";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { Requester } from "../runs/run-request";
import type { TeamService } from "../teams/team-service";
import { admitChecks } from "./admit-checks";
import { idFor } from "./request-id";

function noSuchCase(id: string): TeamwrightError {
  return new TeamwrightError("not_found", `The test set has no case ${id}; it may have been deleted. Add it again.`);
}

function listed(id: string, { state, ...content }: TestCase): ListedCase {
  return { id, case: content, hasState: state !== undefined };
}

/** A team's test sets and their cases. */
export class TestSetService {
  constructor(
    private readonly database: Database,
    private readonly teams: TeamService,
  ) {}

  async list(teamId: string): Promise<TestSet[]> {
    await this.teams.live(teamId);
    return stored.listSets(this.database, teamId);
  }

  /** The sets of a deleted team come back with it. */
  async get(id: string): Promise<TestSet> {
    const set = await stored.findSet(this.database, id);
    if (!set)
      throw new TeamwrightError("not_found", `There is no test set ${id}; it may have been deleted. Pick another.`);
    await this.teams.live(set.teamId);
    return set;
  }

  async create(teamId: string, name: string, requester: Requester): Promise<TestSet> {
    await this.teams.live(teamId);
    const id = idFor(requester, "set", teamId, name);
    await stored.insertSet(this.database, { id, teamId, name }, []);
    return this.get(id);
  }

  /** Gives a copy of a team the sets of its original, without their evaluations. */
  async copyAll(originalId: string, teamId: string): Promise<void> {
    for (const { id, name } of await stored.listSets(this.database, originalId)) {
      const cases = (await stored.readAllCases(this.database, id)).map((one) => ({ ...one, id: newId() }));
      await stored.insertSet(this.database, { id: newId(), teamId, name }, cases);
    }
  }

  async rename(id: string, name: string): Promise<TestSet> {
    const set = await this.get(id);
    await stored.renameSet(this.database, id, name);
    return { ...set, name };
  }

  /** Its evaluations stay. */
  async delete(id: string): Promise<void> {
    await this.get(id);
    await stored.deleteSet(this.database, id);
    await this.database.purged();
  }

  async cases(id: string, page: PageRequest): Promise<Page<ListedCase>> {
    await this.get(id);
    return stored.listCases(this.database, id, page);
  }

  async allCases(id: string): Promise<TestCase[]> {
    await this.get(id);
    return (await stored.readAllCases(this.database, id)).map((one) => one.case);
  }

  async getCase(setId: string, id: string): Promise<TestCase> {
    await this.get(setId);
    const found = await stored.findCase(this.database, setId, id);
    if (!found) throw noSuchCase(id);
    return found;
  }

  /** Adds all or none, at the end. A repeat with the same idempotency key and cases adds nothing. */
  async addCases(
    setId: string,
    cases: TestCase[],
    requester: Requester,
    { isFromFile = false } = {},
  ): Promise<ListedCase[]> {
    await this.get(setId);
    const added: stored.StoredCase[] = [];
    for (const [index, one] of cases.entries()) {
      await giveWay();
      const id = idFor(requester, setId, index, JSON.stringify(one));
      added.push({ id, case: { ...one, checks: admitChecks(one.checks, requester, { isFromFile }) } });
    }
    await stored.insertCases(this.database, setId, added);
    return added.map((one) => listed(one.id, one.case));
  }

  /**
   * Changes only the fields that are given, and null removes one. `base` has those fields as the editor saw them, so that
   * it does not overwrite what another has written there since.
   */
  async changeCase(
    place: { setId: string; id: string },
    { changes, base }: { changes: CaseChanges; base?: CaseChanges | undefined },
    requester: Requester,
  ): Promise<ListedCase> {
    await this.get(place.setId);
    const checks = changes.checks && admitChecks(changes.checks, requester);
    const admitted = { ...changes, ...(checks && { checks }) };
    const changed = await stored.updateCase(this.database, place, (present) => {
      for (const field of Object.keys(admitted) as (keyof TestCase)[]) {
        const isAsIn = (other: CaseChanges) =>
          sameJson((present[field] ?? null) as Json, (other[field] ?? null) as Json);
        if (!base || isAsIn(base) || isAsIn(admitted)) continue;
        const message = `This case's “${field}” was changed somewhere else; look at that change, and then make yours again.`;
        throw new TeamwrightError("conflict", message, { field });
      }
      const fields = Object.entries({ ...present, ...admitted });
      return Object.fromEntries(fields.filter(([, value]) => value !== null)) as TestCase;
    });
    if (!changed) throw noSuchCase(place.id);
    return listed(place.id, changed);
  }

  /** A case that is gone already is no error. */
  async deleteCases(setId: string, ids: string[]): Promise<DeletedCase[]> {
    await this.get(setId);
    return stored.deleteCases(this.database, setId, ids);
  }

  /** Undoes a deletion. A case that is there stays as it is. */
  async restoreCases(setId: string, cases: DeletedCase[], requester: Requester): Promise<ListedCase[]> {
    await this.get(setId);
    const restored = cases.map((one) => ({
      ...one,
      case: { ...one.case, checks: admitChecks(one.case.checks, requester) },
    }));
    await stored.insertCases(this.database, setId, restored);
    return restored.map((one) => listed(one.id, one.case));
  }
}
