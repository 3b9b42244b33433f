// Whom a selector team's rules let speak next.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { withStepLimit } from "@/lib/base/step-limit";
import { evaluate, type Facts, shown } from "@/lib/config/rules/evaluate";
import { type SpeakerRule, USER } from "@/lib/config/rules/rule";
import { speakerSentence } from "@/lib/config/rules/sentence";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import type { RuleDecision, TriedRule } from "@/lib/protocol/run-events";
import type { Scope } from "../../scope";
import { factsOf } from "./facts";
import { RuleFunction, type RuleOwner } from "./rule-function";
import { TurnCounts, turnCountsSchema } from "./turn-counts";

export const speakerStateSchema = z.object({ after: z.string().default(USER), turns: turnCountsSchema });

export const NO_TURNS = { after: USER, turns: {} };

/** Takes entries off the end of `left`, and adds them to `tried`, up to one whose rule holds. */
function nextFitting(left: [number, SpeakerRule][], facts: Facts, tried: TriedRule[]): TriedRule | undefined {
  for (let entry = left.pop(); entry; entry = left.pop()) {
    const [index, rule] = entry;
    const verdict = rule.when ? evaluate(rule.when, facts) : { matched: true, values: [] };
    tried.push({ index, rule: speakerSentence(rule), next: rule.next ?? [], ...verdict });
    if (verdict.matched) return tried.at(-1);
  }
  return undefined;
}

export class SpeakerRules {
  private readonly counts = new TurnCounts();
  private readonly functions: (RuleFunction | undefined)[];
  /** Who spoke last. */
  private after = USER;

  constructor(
    private readonly rules: SpeakerRule[],
    private readonly owner: RuleOwner,
  ) {
    this.functions = rules.map((rule) => rule.function && new RuleFunction(rule.function, owner));
  }

  /** A new task starts the counts again. A handoff from a person goes on with the task before it. */
  hearTask(task: ChatMessage[]): void {
    if (!task.length) return;
    this.after = USER;
    if (task.at(-1)?.type !== "HandoffMessage") this.counts.reset();
  }

  countTurn(speaker: string): void {
    this.after = speaker;
    this.counts.add(speaker);
  }

  /** `candidates` are those from whom the model would pick without rules. */
  async decide(candidates: string[], scope: Scope): Promise<Pick<RuleDecision, "after" | "tried" | "next">> {
    const { after, counts } = this;
    const occasion = { message: this.owner.conversation.thread.findLast(isChatMessage), counts, scope };
    const facts = factsOf(occasion);
    const tried: TriedRule[] = [];
    const left = [...this.rules.entries()].filter(([, rule]) => (rule.after ?? after) === after).reverse();
    for (;;) {
      const fitting = withStepLimit(`Testing the rules after ${after}`, () => nextFitting(left, facts, tried));
      if (!fitting) return { after, tried, next: [] };
      const asked = this.functions[fitting.index];
      if (asked) {
        const next = await asked.speakers({ ...occasion, scope: scope.at(`rule${fitting.index}`) }, facts, candidates);
        fitting.values.push({ subject: asked.name, value: shown(next.length > 1 ? next : (next[0] ?? null)) });
        [fitting.next, fitting.matched] = [next, next.length > 0];
      }
      if (fitting.matched) return { after, tried, next: fitting.next };
    }
  }

  saveState(): JsonObject {
    return { after: this.after, turns: this.counts.save() };
  }

  loadState({ after, turns }: z.output<typeof speakerStateSchema>): void {
    this.after = after;
    this.counts.load(turns);
  }
}
