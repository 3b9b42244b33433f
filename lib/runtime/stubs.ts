import { type JsonObject, sameJson } from "@/lib/base/json";
import { fitsArguments } from "@/lib/config/evals/fits-arguments";
import type { Stub } from "@/lib/config/evals/test-case";
import type { ToolIntent } from "@/lib/protocol/run-events";

/** A recorded result is true only of the call that it came from. */
function fits({ arguments: wanted, isRecorded }: Stub, given: JsonObject): boolean {
  return !wanted || (isRecorded ? sameJson(given, wanted) : fitsArguments(wanted, given));
}

function rankOf({ arguments: wanted = {}, isRecorded }: Stub): number {
  return Object.keys(wanted).length + (isRecorded ? 0 : 2 ** 32);
}

/**
 * Picks the stub for each call of a run. A written one goes before a recorded one, and then the one that names more
 * arguments. Equal ones are used in their order, and the last of them for every further call.
 */
export class Stubs {
  private readonly byTool = new Map<string, Stub[]>();
  private readonly usedUp = new Set<Stub>();
  /** By the call's id, because a fork may replay a call with both of its teams. */
  private readonly chosen = new Map<string, Stub>();

  constructor(stubs: Stub[]) {
    for (const stub of stubs) {
      const ofTool = this.byTool.get(stub.tool) ?? [];
      this.byTool.set(stub.tool, ofTool);
      ofTool.push(stub);
    }
  }

  take(
    id: string,
    { name, arguments: given }: Pick<ToolIntent, "name" | "arguments">,
    { takesRecorded }: { takesRecorded: boolean },
  ): Stub | undefined {
    const fitting = (this.byTool.get(name) ?? []).filter(
      (stub) => (takesRecorded || !stub.isRecorded) && fits(stub, given),
    );
    const rank = fitting.reduce((highest, stub) => Math.max(highest, rankOf(stub)), 0);
    const best = fitting.filter((stub) => rankOf(stub) === rank);
    const stub =
      best.find((one) => one === this.chosen.get(id)) ?? best.find((one) => !this.usedUp.has(one)) ?? best.at(-1);
    if (!stub) return undefined;
    if (stub !== best.at(-1)) this.usedUp.add(stub);
    this.chosen.set(id, stub);
    return stub;
  }

  hasWritten({ name, arguments: given }: Pick<ToolIntent, "name" | "arguments">): boolean {
    return this.byTool.get(name)?.some((stub) => !stub.isRecorded && fits(stub, given)) ?? false;
  }

  isUsedUp(stub: Stub): boolean {
    return this.usedUp.has(stub);
  }
}
