import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { pythonFormat } from "@/lib/base/python-format";
import { pythonRepr } from "@/lib/base/python-text";
import { type Component, classNameOf, participantName } from "@/lib/config/component";
import type { ConfigOf } from "@/lib/config/kind";
import { isEnding } from "@/lib/config/kinds/agents/fail";
import { MANAGER_NAMES } from "@/lib/config/kinds/teams/team-basics";
import { selectorTeam } from "@/lib/config/kinds/teams/teams";
import { speakerRulesOf } from "@/lib/config/rules/speakers";
import { type ChatMessage, isChatMessage, type LlmMessage } from "@/lib/protocol/messages";
import type { Builder } from "../builder";
import { History } from "../context/history";
import type { ModelContext } from "../contracts";
import { toModelMessages } from "../message-text";
import { type Model, REPLY } from "../model";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import type { Conversation } from "./conversation";
import { implementTeam } from "./group-chat";
import type { Manager, RunHistory, Selection } from "./manager";
import type { Member, Turn } from "./member";
import { noteDecision } from "./rules/note-decision";
import { NO_TURNS, SpeakerRules, speakerStateSchema } from "./rules/speaker-rules";
import { correction, historyText, mentions, namedIn } from "./selector-text";

/** These get the prompt as a system message. Other providers refuse a request that holds nothing else. */
const OPENAI_FAMILIES = ["gpt-5", "gpt-45", "gpt-41", "gpt-4o", "o1", "o3", "o4", "gpt-4", "gpt-35"];

const stateSchema = z.object({
  previous_speaker: z.string().nullable().default(null),
  teamwright: speakerStateSchema.default(NO_TURNS),
});

class Selector implements Manager {
  readonly name = MANAGER_NAMES.selector;
  private readonly model: Model;
  private readonly context: ModelContext;
  /** How much of the thread the context holds. It is not saved, since the thread gives it back. */
  private heard = 0;
  private previous: Member | undefined;
  /** Whose turn had begun when this team took over the run. */
  private due: Member | undefined;
  private readonly rules: SpeakerRules | undefined;
  /** Everyone but the failing ends, to which only a rule leads. */
  private readonly eligible: Member[];

  constructor(
    private readonly conversation: Conversation,
    private readonly config: ConfigOf<typeof selectorTeam>,
    builder: Builder,
    component: Component,
  ) {
    const rules = speakerRulesOf(component);
    this.rules = rules.length ? new SpeakerRules(rules, { agent: this.name, conversation, builder }) : undefined;
    const endings = new Set(config.participants.filter(isEnding).map(participantName));
    this.eligible = conversation.members.filter(({ name }) => !endings.has(name));
    this.model = builder.model(config.model_client, this.name);
    this.context = config.model_context ? builder.context(config.model_context) : new History();
  }

  hearTask(task: ChatMessage[]): void {
    this.rules?.hearTask(task);
  }

  async select(_turn: number, scope: Scope): Promise<Selection> {
    const allowed = (this.rules && (await this.namedBy(this.rules, scope))) ?? this.eligible;
    const candidates = this.withoutRepeat(allowed);
    const picked = candidates.length > 1 ? await this.pick(candidates, scope) : undefined;
    const fallback = candidates.find((member) => member === this.previous) ?? candidates[0] ?? allowed[0];
    this.previous = this.due ?? picked ?? fallback ?? this.conversation.members[0];
    this.due = undefined;
    return { speakers: [this.previous] };
  }

  advance(turns: Turn[]): undefined {
    for (const { speaker } of turns) this.rules?.countTurn(speaker.name);
  }

  replayTurns({ opening, task, completedTurns, speaking }: RunHistory): undefined {
    this.due = this.conversation.find(speaking[0] ?? "");
    this.previous ??= this.conversation.find(completedTurns.at(-1)?.speakers.at(-1) ?? "");
    this.rules?.loadState(speakerStateSchema.safeParse(opening.teamwright).data ?? NO_TURNS);
    this.hearTask(task);
    for (const speaker of completedTurns.flatMap(({ speakers }) => speakers)) this.rules?.countTurn(speaker);
  }

  private withoutRepeat(members: Member[]): Member[] {
    return members.filter((member) => this.config.allow_repeated_speaker || member !== this.previous);
  }

  /** Undefined if no rule fits. */
  private async namedBy(rules: SpeakerRules, scope: Scope): Promise<Member[] | undefined> {
    const usual = this.withoutRepeat(this.eligible).map(({ name }) => name);
    const decision = await rules.decide(usual, scope);
    const team = this.config.name || classNameOf(selectorTeam.provider);
    if (!this.due) noteDecision(scope, "rules", { team, kind: "speaker", ...decision });
    const named = [...new Set(decision.next)].flatMap((name) => this.conversation.find(name) ?? []);
    return named.length ? named : undefined;
  }

  private async pick(candidates: Member[], scope: Scope): Promise<Member | undefined> {
    const names = candidates.map(({ name }) => name);
    let messages = [this.prompt(names, scope)];
    for (let attempt = 0; attempt < this.config.max_selector_attempts; attempt++) {
      const reply = await this.ask(messages, scope.at(`r${attempt}`));
      const mentioned = this.mentionedIn(reply, scope, attempt);
      const picked = mentioned.length === 1 && candidates.find((member) => member === mentioned[0]);
      if (picked) return picked;
      messages = [
        ...messages,
        { content: reply, thought: null, source: "selector", type: "AssistantMessage" },
        { content: correction(mentioned.length, names), source: "user", type: "UserMessage" },
      ];
    }
    return undefined;
  }

  /** AutoGen's reading stands for ASCII text, wherever it finds one name, and in what the first release recorded. */
  private mentionedIn(reply: string, scope: Scope, attempt: number): Member[] {
    const { members, names } = this.conversation;
    const asWords = members.filter(({ name }) => mentions(reply, name));
    if (asWords.length === 1 || !/\P{ASCII}/u.test(reply)) return asWords;
    const inAnyScript = namedIn(reply, names);
    const isUsed = inAnyScript.length === 1 && scope.effects.isRevised(scope.key(`named${attempt}`));
    return isUsed ? members.filter(({ name }) => inAnyScript.includes(name)) : asWords;
  }

  private prompt(candidates: string[], scope: Scope): LlmMessage {
    const { thread, roles } = this.conversation;
    for (const message of thread.slice(this.heard).filter(isChatMessage).flatMap(toModelMessages)) {
      this.context.add(message);
    }
    this.heard = thread.length;
    const history = historyText(this.context.view());
    const content = scope.fillInstructions(this.config.selector_prompt, {
      owner: this.name,
      format: (text) => pythonFormat(text, { roles, participants: pythonRepr(candidates), history }),
    });
    return OPENAI_FAMILIES.includes(this.model.info.family)
      ? { content, type: "SystemMessage" }
      : { content, source: "user", type: "UserMessage" };
  }

  private async ask(messages: LlmMessage[], scope: Scope): Promise<string> {
    const { model_client_streaming: stream, emit_team_events } = this.config;
    const isShown = stream && emit_team_events;
    const reply = await this.model.complete({ messages, tools: [], stream }, isShown ? scope : scope.hidden());
    const content = typeof reply.content === "string" ? reply.content : JSON.stringify(reply.content);
    return isShown ? scope.emit(REPLY, { source: this.name, content, type: "SelectorEvent" }).content : content;
  }

  saveState(): JsonObject {
    return {
      type: "SelectorManagerState",
      version: STATE_VERSION,
      previous_speaker: this.previous?.name ?? null,
      ...(this.rules && { teamwright: this.rules.saveState() }),
    };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { previous_speaker, teamwright } = reader.parse(stateSchema, state, this.name);
    if (this.heard) this.reset();
    this.previous = previous_speaker === null ? undefined : this.conversation.find(previous_speaker);
    this.rules?.loadState(teamwright);
  }

  reset(): void {
    this.context.reset();
    this.heard = 0;
    this.previous = undefined;
    this.rules?.loadState(NO_TURNS);
  }
}

export const selector = implementTeam(selectorTeam, (...parts) => new Selector(...parts));
