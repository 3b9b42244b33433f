import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { type Facts, shown } from "@/lib/config/rules/evaluate";
import { FUNCTION_PARAMETERS, USER } from "@/lib/config/rules/rule";
import { functionName } from "@/lib/config/rules/sentence";
import { requiredOf } from "@/lib/config/schema/json-schema";
import { isChatMessage } from "@/lib/protocol/messages";
import type { Builder } from "../../builder";
import type { Workbench } from "../../contracts";
import { modelText } from "../../message-text";
import type { Conversation } from "../conversation";
import type { Occasion } from "./facts";

/** Each call is journalled with its arguments, so the whole thread would make a run's storage quadratic. */
const MESSAGES_GIVEN = 20;

/** How the error of a function that failed, or gave a wrong answer, begins. */
export const FUNCTION_FAILURE = "The rule function";

export interface RuleOwner {
  /** The name under which the team's manager acts. */
  agent: string;
  conversation: Conversation;
  builder: Builder;
}

/** A sandboxed function that a rule asks. It is called as any tool is, so its answer is journalled. */
export class RuleFunction {
  readonly name: string;
  private readonly workbench: Workbench;

  constructor(
    private readonly component: Component,
    private readonly owner: RuleOwner,
  ) {
    this.name = functionName(component);
    this.workbench = owner.builder.tools(component);
  }

  async isMet(occasion: Occasion, facts: Facts): Promise<boolean> {
    const answer = await this.ask(occasion, facts, []);
    if (/^(true|false)$/i.test(answer)) return /^t/i.test(answer);
    throw this.failure(`answered ${shown(answer)}; make it return true or false`);
  }

  /** No names, if it leaves the choice to the rules after it. */
  async speakers(occasion: Occasion, facts: Facts, candidates: string[]): Promise<string[]> {
    const { conversation } = this.owner;
    const answer = await this.ask(occasion, facts, candidates);
    if (conversation.find(answer)) return [answer];
    if (/^(None|null|undefined|)$/.test(answer)) return [];
    // Python and JSON write a list of names alike, but for the quotes.
    const items = answer.startsWith("[") && answer.endsWith("]") ? answer.slice(1, -1).split(",") : [answer];
    const names = items.map((item) => item.trim().replace(/^(["'])(.*)\1$/, "$2"));
    if (names.every((name) => conversation.find(name))) return names;
    throw this.failure(
      `answered ${shown(answer)}; make it return one of ${conversation.names.join(", ")}, a list of them, or nothing`,
    );
  }

  private async ask({ message, counts, scope: outer }: Occasion, facts: Facts, candidates: string[]): Promise<string> {
    const { agent, conversation } = this.owner;
    // A fork that changes the function must not be given the old one's answer.
    const scope = outer.at(outer.effects.idAt(JSON.stringify(this.component)).slice(0, 8));
    const [tool] = await this.workbench.listTools(scope).catch((error: unknown) => {
      if (!isTeamwrightError(error) || error.code !== "run_failed") throw error;
      throw new TeamwrightError("run_failed", `A rule cannot call its function. ${error.message}`);
    });
    if (!tool) throw this.failure("defines nothing to call; mend its code");
    const offered: Record<(typeof FUNCTION_PARAMETERS)[number], () => Json> = {
      text: () => facts.text,
      data: () => facts.data() ?? {},
      source: () => message?.source ?? USER,
      turns: () => Object.fromEntries(conversation.names.map((name) => [name, counts.of(name)])),
      inputs: () => scope.values.inputs,
      messages: () =>
        conversation.thread
          .filter(isChatMessage)
          .slice(-MESSAGES_GIVEN)
          .map((said) => ({ source: said.source, content: modelText(said) })),
      candidates: () => candidates,
    };
    const { name, parameters } = tool.schema;
    const unknown = requiredOf(parameters).find((parameter) => !Object.hasOwn(offered, parameter));
    if (unknown)
      throw this.failure(`takes “${unknown}”, which a rule cannot give; use only ${FUNCTION_PARAMETERS.join(", ")}`);
    const declared = FUNCTION_PARAMETERS.filter((parameter) => isObject(getAt(parameters, ["properties", parameter])));
    const given = Object.fromEntries(declared.map((parameter) => [parameter, offered[parameter]()]));
    const call = { id: scope.effects.idAt(scope.key("call")), name, arguments: JSON.stringify(given) };
    const { content, isError, stubbed } = await tool.invoke({ agent, call, arguments: given }, scope);
    if (stubbed === "placeholder")
      throw this.failure("may act on the world, so it was not called; give it a stub, or make it live");
    if (isError) throw this.failure(`failed (${content.trim()}); mend its code`);
    return content.trim();
  }

  private failure(what: string): TeamwrightError {
    return new TeamwrightError("run_failed", `${FUNCTION_FAILURE} ${this.name} ${what}.`);
  }
}
