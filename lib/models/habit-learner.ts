import { createHash } from "node:crypto";
import { sameJson } from "@/lib/config/json";
import type { HabitSettings, SettableHabit } from "@/lib/config/kinds/models/fields";
import type { Fault } from "./fault";
import type { HabitStore } from "./habit-store";
import { type Habit, type Habits, SIGNS } from "./habits";
import { onceEach } from "./once-each";
import {
  isAboutConversation,
  optionalParameters,
  type Parameter,
  refusedParameter,
  withoutParameters,
} from "./optional-parameters";

const SAMPLING = new Set(["temperature", "top_p", "top_k", "frequency_penalty", "presence_penalty"]);
/** The model's chat template opens its reasoning, so a reply shows only the tag that ends it. */
const STARTS_IN_REASONING = "starts_in_reasoning";

const digestOf = onceEach((settings: object): string =>
  createHash("sha256").update(JSON.stringify(settings)).digest("hex").slice(0, 12),
);

interface Parts<Body> {
  address: string;
  model: string;
  /** Only the habits that are named here, and the automatic ones, apply to this kind of model. */
  settings: HabitSettings;
  store: HabitStore;
  required: string[] | undefined;
  shape(habits: Habits): Body;
}

/** Suits one call to its server, by the habits that are set by hand, those remembered, and those that its refusals show. */
export class HabitLearner<Body extends object> {
  /** What this call has shown: habits, and the ids of refused parameters. Each says whether it is to be remembered. */
  private readonly found = new Map<string, { isLasting: boolean }>();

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
    return new Set([...SIGNS.keys()].filter((habit) => this.applies(habit)));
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
   * Changes the request as the refusal of `body` asks, and returns what to tell the user of each change. Each is made
   * once, so a server that goes on refusing runs out of them.
   */
  adapt(fault: Fault, body: Body, quote: (text: string) => string): string[] {
    const { model, required } = this.parts;
    const { evidence } = fault;
    const before = this.habits;
    const named = [...SIGNS].filter(
      ([habit, { words }]) =>
        this.settingOf(habit) !== undefined &&
        !before.has(habit) &&
        words.every((sign) => sign.test(evidence)) &&
        !sameJson(this.body(new Set([...before, habit])), body),
    );
    const allowed = named.filter(([habit]) => this.settingOf(habit) === "auto");
    // The other API may need none of the other changes.
    const taken = allowed[0]?.[0] === "use_responses" ? allowed.slice(0, 1) : allowed;
    for (const [habit, { scope }] of taken) this.found.set(habit, { isLasting: scope !== "call" });
    if (named.length) return taken.map(([, { notice }]) => `${model} ${notice}.`);

    const parameter = refusedParameter(fault, optionalParameters(body, required));
    if (!parameter || !this.mayLeaveOut(parameter) || this.knows(this.refusalId(parameter, body))) return [];
    this.found.set(this.refusalId(parameter, body), { isLasting: !isAboutConversation(fault) });
    const reason = quote(fault.words).replace(/\.$/, "");
    return [`${model} refuses ${parameter.join(".")}, so it is now left out (${reason}).`];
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
      const isServerWide = SIGNS.get(habit as Habit)?.scope === "server";
      if (isLasting) await store.remember({ address, model: isServerWide ? "" : model, habit });
    }
  }

  private settingOf(habit: Habit): HabitSettings[SettableHabit] {
    return SIGNS.get(habit)?.isAutomatic ? "auto" : this.parts.settings[habit as SettableHabit];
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
