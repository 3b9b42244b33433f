// How each habit shows in a server's refusal. Refusals are read by their words, since few servers give them codes.

import type { SettableHabit } from "@/lib/config/kinds/models/fields";
import { WANTS_RESPONSES } from "../transport/failure";
import type { RefusalPattern } from "./refusal-pattern";
import type { Limit } from "./tool-limits";

/** Habits that have no field in the form, because no request that works is changed by them. */
type AutomaticHabit = "use_max_tokens" | "adaptive_thinking" | "open_format" | "omit_stale_reasoning";

export type Habit = SettableHabit | AutomaticHabit | Limit;
export type Habits = ReadonlySet<Habit>;

export const REJECTED =
  /forbidden|not (permitted|allowed|accepted|supported|available)|n[o']t support|unsupported|unrecognized|unknown|unexpected|unavailable|deprecated/i;

export const HABIT_PATTERNS = new Map<Habit, RefusalPattern>([
  [
    "use_responses",
    { words: [WANTS_RESPONSES], notice: "needs the Responses API, so that is now used in place of Chat Completions" },
  ],
  [
    "names_in_text",
    {
      words: [/(?<!(model|tool|function|deployment).{1,3})\bname\b(?!":| "(?!name"))/i, REJECTED],
      notice: "takes no name on a message, so the speaker's name now travels in the text",
      scope: "server",
    },
  ],
  [
    "omit_stream_options",
    {
      words: [/stream_options/],
      notice: "refuses stream_options, so it is now left out and streamed replies may show no token counts",
      scope: "server",
    },
  ],
  [
    "use_max_completion_tokens",
    {
      words: [
        /max_tokens/,
        /(use|with) ['"`]?max_completion_tokens|unsupported parameter: ['"`]max_tokens|max_tokens.? is not supported/i,
      ],
      notice: "refuses max_tokens, so the limit now goes as max_completion_tokens",
    },
  ],
  [
    "use_max_tokens",
    {
      words: [/max_completion_tokens/, REJECTED],
      notice: "refuses max_completion_tokens, so the limit now goes as max_tokens",
      isAutomatic: true,
    },
  ],
  [
    "return_reasoning",
    {
      words: [/reasoning_content/, /missing|passed back|required|must (be|include|contain)/i],
      notice: "wants its earlier reasoning back, so that is now sent with the history",
    },
  ],
  [
    "omit_stale_reasoning",
    {
      words: [
        /invalid.{1,3}signature|signature.{0,20}(invalid|not valid)|bound to a different|thinking.{0,40}blocks?.{0,60}cannot be modified|invalid_encrypted_content|encrypted content.{0,200}could not be|'rs_\w+'.{0,40}(not found|without its)/i,
      ],
      notice: "no longer accepts its earlier reasoning, so that is left out from here on",
      scope: "call",
      isAutomatic: true,
    },
  ],
  [
    "adaptive_thinking",
    {
      words: [/thinking.type.{1,4}enabled|budget_tokens/, REJECTED],
      notice: "takes no thinking budget, so it now decides for itself how much to think",
      isAutomatic: true,
    },
  ],
  [
    "alternate_turns",
    {
      words: [
        /\balternat(e|ing)\b|unexpected role|expected last role|successive user|must end with a user|first message must|system message must be (at the beginning|the first)/i,
      ],
      notice: "wants user and assistant turns to alternate, so neighbouring messages are now merged",
    },
  ],
  [
    "system_as_user",
    {
      words: [
        /system (role|messages?) (is |are )?not (supported|allowed)|does not support 'system'|developer instruction is not enabled/i,
      ],
      notice: "has no system role, so instructions now go as the user's words",
    },
  ],
  [
    "top_p_alone",
    {
      words: [/temperature.{1,12}top_p.{1,12}cannot both/i],
      notice: "takes only one of temperature and top_p, so temperature is now left out beside top_p",
    },
  ],
  [
    "open_format",
    {
      words: [/invalid schema for (response_format|text.format)/i],
      notice: "cannot enforce an output format that holds a dictionary, so such a format now only guides it",
      isAutomatic: true,
    },
  ],
  [
    "format_in_text",
    {
      words: [
        /response_format|(output|text).format|output_config(?!.effort)|json_schema|structured outputs?/i,
        /n[o']t support|unsupported|unavailable|not permitted|must be (one of|')|unknown variant/i,
      ],
      notice: "cannot enforce an output format, so JSON is now asked for in words",
    },
  ],
]);
