import pLimit from "p-limit";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import type { Json, JsonObject } from "@/lib/base/json";
import type { ConfigOf } from "@/lib/config/kind";
import { forEachAgent, MOST_AT_ONCE } from "@/lib/config/kinds/agents/for-each";
import { type ItemOutcome, itemName } from "@/lib/protocol/for-each";
import type { ChatMessage, Message } from "@/lib/protocol/messages";
import { type Builder, implement } from "../../builder";
import type { Agent, AgentResponse, Participant } from "../../contracts";
import { isOwnFailure } from "../../own-failure";
import type { Scope } from "../../scope";
import { STATE_VERSION } from "../../state";
import { answerFinder, listOf } from "./answers";
import { itemsOf, labelOf } from "./items";

type Config = ConfigOf<typeof forEachAgent>;

const START = "items";
const END = "items:end";
const endOf = (index: number): string => `${itemName(index)}:end`;

/** A fork or a retry with a changed team may come here with another list, of which no item has been done. */
function placeFor(digest: string, scope: Scope): Scope {
  const recorded = scope.effects.recallForEach(scope.key(START));
  return recorded?.type === "ForEachStarted" && recorded.digest !== digest
    ? placeFor(digest, scope.at("changed"))
    : scope;
}

function recordedOutcome(index: number, scope: Scope): ItemOutcome | undefined {
  const recorded = scope.effects.recallForEach(scope.key(endOf(index)));
  return recorded?.type === "ItemFinished" ? recorded : undefined;
}

/** It hears nothing and remembers nothing: its templates say what its items get. */
class ForEach implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly answerIn: (said: Message[]) => ItemOutcome;

  constructor(
    private readonly config: Config,
    private readonly builder: Builder,
  ) {
    this.name = config.name;
    this.description = config.description;
    this.answerIn = answerFinder(config.member, config.answer_from);
  }

  async respond(_messages: ChatMessage[], turn: Scope): Promise<AgentResponse> {
    const items = itemsOf(this.config, turn, this.builder.nesting.items);
    const digest = turn.effects.idAt(JSON.stringify(items));
    const scope = placeFor(digest, turn);
    const { effects, signal } = scope;
    const about = this.about(scope);
    const started = { type: "ForEachStarted", ...about, count: items.length, digest } as const;
    await effects.noteForEach(scope.key(START), started, signal);
    const outcomes = await scope.contain((inner) => this.runItems(items, inner));
    const error = this.failureOf(outcomes, items);
    await effects.noteForEach(scope.key(END), { type: "ForEachFinished", ...about, ...(error && { error }) }, signal);
    if (error) throw new TeamwrightError(error.code, error.message);
    const content = listOf(outcomes as ItemOutcome[], items);
    return { message: scope.emit("reply", { source: this.name, content, type: "TextMessage" }), inner: [] };
  }

  /**
   * After a failure that fails all, no further item starts. Those under way finish, so no call is cut off, and a retry
   * has only the rest to do. What had started is read from the record, because a replay's timing is another.
   */
  private async runItems(items: Json[], scope: Scope): Promise<(ItemOutcome | undefined)[]> {
    const { concurrency, continue_on_error, member } = this.config;
    const outer = this.builder.nesting;
    const atOnce = Math.min(concurrency, items.length || 1, Math.floor(MOST_AT_ONCE / outer.atOnce));
    const nesting = { items: outer.items * items.length, atOnce: outer.atOnce * atOnce };
    const recorded = items.map((item, index) => ({
      item,
      hasStarted: scope.effects.recallForEach(scope.key(itemName(index))) !== undefined,
      outcome: recordedOutcome(index, scope),
    }));
    let hasFailed = recorded.some(({ outcome }) => outcome?.error);
    let isEnded = false;
    return pLimit(atOnce).map(recorded, async ({ item, hasStarted, outcome }, index) => {
      if (outcome || isEnded || (hasFailed && !continue_on_error && !hasStarted)) return outcome;
      try {
        const copy = this.builder.copy(member, itemName(index), nesting);
        const reached = await this.runItem(copy, { item, index }, scope);
        hasFailed ||= reached.error !== undefined;
        const finished = { type: "ItemFinished", ...this.about(scope), index, ...reached } as const;
        await scope.effects.noteForEach(scope.key(endOf(index)), finished, scope.signal);
        return reached;
      } catch (error) {
        isEnded = true;
        throw error;
      }
    });
  }

  private async runItem(
    copy: Participant,
    { item, index }: { item: Json; index: number },
    scope: Scope,
  ): Promise<ItemOutcome> {
    const { effects, signal } = scope;
    const started = { type: "ItemStarted", ...this.about(scope), index, label: labelOf(item) } as const;
    await effects.noteForEach(scope.key(itemName(index)), started, signal);
    const place = scope.at(itemName(index)).hidden().forItem(item);
    await effects.beginTurn(signal, place.key(""));
    try {
      return this.answerIn(await place.contain((inner) => this.talk(copy, inner)));
    } catch (error) {
      signal.throwIfAborted();
      // Without a key, every item would fail alike.
      if (!isOwnFailure(error) || error.code === "model_key") throw error;
      return { error: { code: error.code, message: error.message } };
    }
  }

  private async talk(copy: Participant, scope: Scope): Promise<Message[]> {
    const task = scope.emit("task", {
      source: "user",
      content: scope.fillText(this.config.task, this.name),
      type: "TextMessage",
    });
    const [, said] = await scope
      .withTask(task.content)
      .gather<unknown>((inner) =>
        copy.role === "team" ? copy.run([task], inner.at("team")) : copy.respond([task], inner.at(`0:${copy.name}`)),
      );
    return said;
  }

  private failureOf(outcomes: (ItemOutcome | undefined)[], items: Json[]): Failure | undefined {
    const index = this.config.continue_on_error ? -1 : outcomes.findIndex((outcome) => outcome?.error);
    const error = outcomes[index]?.error;
    if (!error) return undefined;
    const item = `item ${index + 1} of ${items.length} (${labelOf(items[index] ?? null)})`;
    return { code: error.code, message: `${this.name} failed at ${item}: ${error.message}` };
  }

  private about(scope: Scope): { place: string; agent: string } {
    return { place: scope.key("").slice(0, -1), agent: this.name };
  }

  saveState(): JsonObject {
    return { type: "BaseState", version: STATE_VERSION };
  }

  loadState(): void {}

  reset(): void {}
}

export const forEach = implement(forEachAgent, (config, builder) => new ForEach(config, builder));
