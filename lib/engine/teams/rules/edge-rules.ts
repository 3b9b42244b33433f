// Which of a step's edges its reply takes.
import { contains } from "@/lib/base/contains";
import { groupBy } from "@/lib/base/group-by";
import { isConditional, type Link } from "@/lib/config/graph";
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
    const verdicts = new Map<Edge<Copy>, Verdict>();
    const hasFailed = isStepError(reply);
    for (const edge of this.edges) {
      if (hasFailed && edge.link.when === "error") {
        verdicts.set(edge, { matched: true, values: [{ subject: "the error", value: shown(facts.text) }] });
      } else if (!hasFailed) {
        verdicts.set(edge, await this.test(edge, occasion, facts));
      }
    }
    const isOpen = ![...verdicts.values()].some(({ matched }) => matched);
    const tried = [...verdicts].map(([{ link, copies }, { matched, values }]) => ({
      copies,
      rule: {
        index: link.index,
        rule: edgeSentence(link),
        next: [link.target],
        matched: link.when === "otherwise" ? isOpen : matched,
        values,
      },
    }));
    return {
      taken: tried.flatMap(({ copies, rule }) => (rule.matched ? copies : [])),
      tried: tried.map(({ rule }) => rule),
    };
  }

  private async test({ link, asked }: Edge<Copy>, occasion: Occasion, facts: Facts): Promise<Verdict> {
    const { when, condition = "", index } = link;
    if (asked) {
      const matched = await asked.isMet({ ...occasion, scope: occasion.scope.at(`edge${index}`) }, facts);
      return { matched, values: [{ subject: asked.name, value: shown(matched) }] };
    }
    if (isRule(when)) return evaluate(when, facts);
    if (when) return { matched: false, values: [] };
    const values = isConditional(link) ? [{ subject: "the text", value: shown(facts.text) }] : [];
    return { matched: contains(facts.text, condition), values };
  }
}
