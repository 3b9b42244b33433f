import { createHash } from "node:crypto";
import { sameJson } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import type { HabitSettings, SettableHabit } from "@/lib/config/kinds/models/fields";
import type { Fault } from "../transport/fault";
import { BAD_TOOL_CALL } from "../transport/retry";
import type { HabitStore } from "./habit-store";
import { HABIT_PATTERNS, type Habit, type Habits } from "./habits";
import {
  isAboutConversation,
  optionalParameters,
  type Parameter,
  refusedParameter,
  withoutParameters,
} from "./optional-parameters";
import type { RefusalPattern } from "./refusal-pattern";
import { LIMIT_PATTERNS, type Limit } from "./tool-limits";

const SAMPLING = new Set(["temperature", "top_p", "top_k", "frequency_penalty", "presence_penalty"]);
/** The model's chat template opens its reasoning, so a reply shows only the tag that ends it. */
const STARTS_IN_REASONING = "starts_in_reasoning";

const digestOf = memoizeByObject((settings: object): string =>
  createHash("sha256").update(JSON.stringify(settings)).digest("hex").slice(0, 12),
);

const ALL_HABITS = [...HABIT_PATTERNS.keys(), ...LIMIT_PATTERNS.keys()];

/** What a refusal of this call has shown. */
interface Finding {
  /** Whether it is to be remembered. */
  isLasting: boolean;
  /** The refusal's words, unless the finding is a limit on tools. */
  words?: string;
}

/** A server's words about a call that the model wrote badly say nothing of the tools that it takes. */
function mayBeAboutTools({ kind, evidence }: Fault): boolean {
  return (kind === "refused" || kind === "reported") && !BAD_TOOL_CALL.test(evidence);
}

interface Parts<Body> {
  address: string;
  model: string;
  /** Only the habits that are named here, and the automatic ones, apply to this kind of model. */
  settings: HabitSettings;
  store: HabitStore;
  required: string[] | undefined;
  shape(habits: Habits): Body;
}

/** Adapts one call to its server, by the habits that are set by hand, those remembered, and those that its refusals show. */
export class HabitLearner<Body extends object> {
  /** By habit, or by the id of a refused parameter. */
  private readonly found = new Map<string, Finding>();

  private constructor(
    private readonly parts: Parts<Body>,
    private readonly remembered: ReadonlySet<string>,
  ) {}

  static async open<Body extends object>(parts: Parts<Body>): Promise<HabitLearner<Body>> {
    const { address, model, store } = parts;
    const rows = (await store.recall(address)).filter((row) => row.model === "" || row.model === model);
    return new HabitLearner(parts, new Set(rows.map(({ habit }) => habit)));
  }

  get habits(): Habits {
    return new Set(ALL_HABITS.filter((habit) => this.applies(habit)));
  }

  get startsInReasoning(): boolean {
    return this.remembered.has(STARTS_IN_REASONING);
  }

  body(habits = this.habits): Body {
    const body = this.parts.shape(habits);
    const isLeftOut = (parameter: Parameter): boolean =>
      (SAMPLING.has(parameter[0]) && this.applies("omit_sampling")) ||
      (this.mayLeaveOut(parameter) && this.knows(this.refusalId(parameter, body)));
    return withoutParameters(body, optionalParameters(body, this.parts.required).filter(isLeftOut));
  }

  /**
   * Changes the request as the refusal of `body` asks, and returns what to tell the user of each change. A server that
   * goes on refusing runs out of them, since only a new limit on tools undoes a change.
   */
  adapt(fault: Fault, body: Body, quote: (text: string) => string): string[] {
    const named = this.namedIn(fault, HABIT_PATTERNS, body);
    const changes = named.length ? this.takeHabits(fault, named) : this.leaveOutParameter(fault, body, quote);
    return (changes.length ? changes : this.takeLimit(fault, body)).map((change) => `${this.parts.model} ${change}.`);
  }

  /** Whether a refusal of this call showed the habit. */
  hasFound(habit: Habit): boolean {
    return this.found.has(habit);
  }

  /** Called once the server has answered, so that a misread refusal leaves nothing behind. */
  async confirm({ startedInReasoning }: { startedInReasoning: boolean }): Promise<void> {
    const { address, model, store } = this.parts;
    if (startedInReasoning && !this.startsInReasoning) this.found.set(STARTS_IN_REASONING, { isLasting: true });
    for (const [habit, { isLasting }] of this.found) {
      const isServerWide = HABIT_PATTERNS.get(habit as Habit)?.scope === "server";
      if (isLasting) await store.remember({ address, model: isServerWide ? "" : model, habit });
    }
  }

  /** The habits that the refusal names, and that would change the request. */
  private namedIn(
    { evidence }: Fault,
    signs: ReadonlyMap<Habit, RefusalPattern>,
    body: Body,
  ): [Habit, RefusalPattern][] {
    const before = this.habits;
    return [...signs].filter(
      ([habit, { words }]) =>
        this.settingOf(habit) !== undefined &&
        !before.has(habit) &&
        words.every((sign) => sign.test(evidence)) &&
        !sameJson(this.body(new Set([...before, habit])), body),
    );
  }

  private takeHabits(fault: Fault, named: [Habit, RefusalPattern][]): string[] {
    const allowed = named.filter(([habit]) => this.settingOf(habit) === "auto");
    // The other API may need none of the other changes.
    const taken = allowed[0]?.[0] === "use_responses" ? allowed.slice(0, 1) : allowed;
    for (const [habit, { scope }] of taken) this.found.set(habit, { isLasting: scope !== "call", words: fault.words });
    return taken.map(([, { notice }]) => notice);
  }

  private leaveOutParameter(fault: Fault, body: Body, quote: (text: string) => string): string[] {
    const { words } = fault;
    const parameter = refusedParameter(fault, optionalParameters(body, this.parts.required));
    if (!parameter || !this.mayLeaveOut(parameter) || this.knows(this.refusalId(parameter, body))) return [];
    this.found.set(this.refusalId(parameter, body), { isLasting: !isAboutConversation(fault), words });
    return [`refuses ${parameter.join(".")}, so it is now left out (${quote(words).replace(/\.$/, "")})`];
  }

  private takeLimit(fault: Fault, body: Body): string[] {
    const [named] = mayBeAboutTools(fault) ? this.namedIn(fault, LIMIT_PATTERNS, body) : [];
    if (!named) return [];
    // Such a refusal quotes the tool, whose argument may be called `name` or `temperature`. What that led to is undone.
    for (const [id, { words }] of this.found) if (words === fault.words) this.found.delete(id);
    const [limit, { notice }] = named;
    this.found.set(limit, { isLasting: true });
    return [notice];
  }

  private settingOf(habit: Habit): HabitSettings[SettableHabit] {
    const isAutomatic = HABIT_PATTERNS.get(habit)?.isAutomatic || LIMIT_PATTERNS.has(habit as Limit);
    return isAutomatic ? "auto" : this.parts.settings[habit as SettableHabit];
  }

  private applies(habit: Habit): boolean {
    const setting = this.settingOf(habit);
    return setting === "always" || (setting === "auto" && this.knows(habit));
  }

  private knows(id: string): boolean {
    return this.remembered.has(id) || this.found.has(id);
  }

  private mayLeaveOut([name]: Parameter): boolean {
    const { omit_refused, omit_sampling } = this.parts.settings;
    return omit_refused !== "never" && !(SAMPLING.has(name) && omit_sampling === "never");
  }

  /** A refusal may depend on the value or on another setting, so it holds for one API until the settings are edited. */
  private refusalId(parameter: Parameter, body: Body): string {
    const api = "messages" in body ? "chat" : "responses";
    return `refuses ${parameter.join(".")} in ${api} with ${digestOf(this.parts.settings)}`;
  }
}
