// How each habit shows in a server's refusal. Refusals are read by their words, since few servers give them codes.
import type { Habit, HabitSettings } from "@/lib/config/kinds/models/fields";
import type { HabitStore } from "./habit-store";

export type Habits = ReadonlySet<Habit>;

interface Sign {
  /** Every one of these is in the refusal. */
  words: RegExp[];
  /** What the user is told, after the model's name. */
  notice: string;
  /** The server checks this before any model sees the request, so it holds for all its models. */
  isServerWide?: true;
}

const REJECTED =
  /forbidden|not (permitted|allowed|accepted|supported|available)|n[o']t support|unsupported|unrecognized|unknown|unexpected|unavailable|deprecated/i;

const SIGNS: Record<Habit, Sign> = {
  names_in_text: {
    words: [/(?<!(model|tool|function|deployment).{1,3})\bname\b(?!":)/i, REJECTED],
    notice: "takes no name on a message, so the speaker's name now travels in the text",
    isServerWide: true,
  },
  omit_stream_options: {
    words: [/stream_options/],
    notice: "refuses stream_options, so it is now left out and streamed replies may show no token counts",
    isServerWide: true,
  },
  use_max_completion_tokens: {
    words: [
      /max_tokens/,
      /(use|with) ['"`]?max_completion_tokens|unsupported parameter: ['"`]max_tokens|max_tokens.? is not supported/i,
    ],
    notice: "refuses max_tokens, so the limit now goes as max_completion_tokens",
  },
  return_reasoning: {
    words: [/reasoning_content/, /missing|passed back|required|must (be|include|contain)/i],
    notice: "wants its earlier reasoning back, so that is now sent with the history",
  },
  alternate_turns: {
    words: [
      /\balternat(e|ing)\b|unexpected role|expected last role|successive user|must end with a user|first message must|system message must be (at the beginning|the first)/i,
    ],
    notice: "wants user and assistant turns to alternate, so neighbouring messages are now merged",
  },
  system_as_user: {
    words: [
      /system (role|messages?) (is |are )?not supported|does not support 'system'|developer instruction is not enabled/i,
    ],
    notice: "has no system role, so instructions now go as the user's words",
  },
  top_p_alone: {
    words: [/temperature.{1,12}top_p.{1,12}cannot both/i],
    notice: "takes only one of temperature and top_p, so temperature is now left out beside top_p",
  },
  omit_sampling: {
    words: [
      /\b(temperature|top_p|top_k|frequency_penalty|presence_penalty)\b/,
      /n[o']t support|unsupported|deprecated/i,
    ],
    notice: "refuses sampling settings such as temperature, so they are now left out",
  },
  format_in_text: {
    words: [
      /response_format|output.format|output_config|json_schema|structured outputs?/i,
      /n[o']t support|unsupported|unavailable|not permitted|must be (one of|')|unknown variant/i,
    ],
    notice: "cannot enforce an output format, so JSON is now asked for in words",
  },
};

const ALL = Object.keys(SIGNS) as Habit[];

interface Learner {
  address: string;
  model: string;
  /** Only the habits that are named here apply to this kind of model. */
  settings: HabitSettings;
  store: HabitStore;
}

/** The habits of one call: those set by hand, those remembered, and those that its own refusals show. */
export class HabitLearner {
  private readonly found: Habit[] = [];

  private constructor(
    private readonly parts: Learner,
    private readonly known: Habit[],
  ) {}

  static async open(parts: Learner): Promise<HabitLearner> {
    const { address, model, settings, store } = parts;
    const learnt = (await store.recall(address)).filter((row) => row.model === "" || row.model === model);
    const isKnown = (habit: Habit): boolean =>
      settings[habit] === "always" || (settings[habit] === "auto" && learnt.some((row) => row.habit === habit));
    return new HabitLearner(parts, ALL.filter(isKnown));
  }

  get habits(): Habits {
    return new Set([...this.known, ...this.found]);
  }

  /** Takes up the new habits that a refusal names and that `wouldHelp`, and returns what to tell the user of each. */
  adapt(refusal: string, wouldHelp: (habits: Habits) => boolean): string[] {
    const { settings, model } = this.parts;
    const before = this.habits;
    const named = ALL.filter(
      (habit) =>
        settings[habit] === "auto" &&
        !before.has(habit) &&
        SIGNS[habit].words.every((words) => words.test(refusal)) &&
        wouldHelp(new Set([...before, habit])),
    );
    this.found.push(...named);
    return named.map((habit) => `${model} ${SIGNS[habit].notice}.`);
  }

  /** Called once the server has answered, so that a misread refusal leaves nothing behind. */
  async confirm(): Promise<void> {
    const { address, model, store } = this.parts;
    for (const habit of this.found) {
      await store.remember({ address, model: SIGNS[habit].isServerWide ? "" : model, habit });
    }
  }
}
