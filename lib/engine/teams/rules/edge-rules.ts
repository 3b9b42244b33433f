// Which of a step's edges its reply takes.
import { contains } from "@/lib/base/contains";
import { groupBy } from "@/lib/base/group-by";
import { spendOnText, withStepLimit } from "@/lib/base/step-limit";
import type { Link } from "@/lib/config/graph";
import { evaluate, type Facts, shown, type Verdict } from "@/lib/config/rules/evaluate";
import { isFunctionRule, isRule } from "@/lib/config/rules/rule";
import { whenSentence } from "@/lib/config/rules/sentence";
import type { ChatMessage } from "@/lib/protocol/messages";
import type { TriedRule } from "@/lib/protocol/run-events";
import { isStepError } from "../../step-error";
import { factsOf, type Occasion } from "./facts";
import { RuleFunction, type RuleOwner } from "./rule-function";

/** The builder writes an edge once for each group that it is in. Its copies are decided, and shown, as one. */
interface Edge<Copy extends Link> {
  link: Link;
  copies: Copy[];
  asked: RuleFunction | undefined;
}

function edgeSentence({ when, condition }: Link): string {
  if (when) return whenSentence(when);
  return condition === undefined ? "always" : `if the text contains “${condition}”`;
}

/** A function and “otherwise” are decided afterwards. */
function verdictOn({ when, condition }: Link, facts: Facts, hasFailed: boolean): Verdict {
  if (hasFailed) return { matched: true, values: [{ subject: "the error", value: shown(facts.text) }] };
  if (when) return isRule(when) ? evaluate(when, facts) : { matched: false, values: [] };
  if (condition === undefined) return { matched: true, values: [] };
  const values = [{ subject: "the text", value: shown(facts.text) }];
  return { matched: contains(spendOnText(facts.text), condition), values };
}

/** The edges that leave one step, of which at least one has a rule. */
export class EdgeRules<Copy extends Link> {
  readonly takesErrors: boolean;
  private readonly edges: Edge<Copy>[];

  constructor(links: Copy[], owner: RuleOwner) {
    const groups = groupBy(links, ({ target, condition, when }) => JSON.stringify([target, condition, when]));
    this.edges = [...groups.values()].map((copies) => {
      const link = copies[0] as Copy;
      return {
        link,
        copies,
        asked: isFunctionRule(link.when) ? new RuleFunction(link.when.function, owner) : undefined,
      };
    });
    this.takesErrors = links.some(({ when }) => when === "error");
  }

  async decide(reply: ChatMessage, rest: Omit<Occasion, "message">): Promise<{ taken: Copy[]; tried: TriedRule[] }> {
    const occasion = { ...rest, message: reply };
    const facts = factsOf(occasion);
    const hasFailed = isStepError(reply);
    const edges = hasFailed ? this.edges.filter(({ link }) => link.when === "error") : this.edges;
    const verdicts = withStepLimit(`Testing the rules after ${reply.source}`, () =>
      edges.map((edge) => ({ ...edge, ...verdictOn(edge.link, facts, hasFailed) })),
    );
    for (const verdict of verdicts) {
      const { asked, link } = verdict;
      if (!asked) continue;
      verdict.matched = await asked.isMet({ ...occasion, scope: occasion.scope.at(`edge${link.index}`) }, facts);
      verdict.values = [{ subject: asked.name, value: shown(verdict.matched) }];
    }
    if (!verdicts.some(({ matched }) => matched)) {
      for (const verdict of verdicts) verdict.matched = verdict.link.when === "otherwise";
    }
    return {
      taken: verdicts.flatMap(({ copies, matched }) => (matched ? copies : [])),
      tried: verdicts.map(({ link, matched, values }) => ({
        index: link.index,
        rule: edgeSentence(link),
        next: [link.target],
        matched,
        values,
      })),
    };
  }
}
