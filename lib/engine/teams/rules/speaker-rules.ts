// Whom a selector team's rules let speak next.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { evaluate, shown } from "@/lib/config/rules/evaluate";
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
    for (const [index, rule] of this.rules.entries()) {
      if (rule.after !== undefined && rule.after !== after) continue;
      const { matched: fits, values } = rule.when ? evaluate(rule.when, facts) : { matched: true, values: [] };
      const asked = fits && this.functions[index];
      const next = asked
        ? await asked.speakers({ ...occasion, scope: scope.at(`rule${index}`) }, facts, candidates)
        : (rule.next ?? []);
      if (asked) values.push({ subject: asked.name, value: shown(next.length > 1 ? next : (next[0] ?? null)) });
      const matched = fits && next.length > 0;
      tried.push({ index, rule: speakerSentence(rule), next, matched, values });
      if (matched) return { after, tried, next };
    }
    return { after, tried, next: [] };
  }

  saveState(): JsonObject {
    return { after: this.after, turns: this.counts.save() };
  }

  loadState({ after, turns }: z.output<typeof speakerStateSchema>): void {
    this.after = after;
    this.counts.load(turns);
  }
}
