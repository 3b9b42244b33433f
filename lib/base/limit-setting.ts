// The limits that an environment variable can change. A test compares `docs/reference/limits.md` with this table.
import { TeamwrightError } from "./errors";
import { readWholeNumber } from "./whole-number";

interface Limit {
  byDefault: number;
  /** Without it, 1. */
  least?: number;
}

export const LIMITS = {
  TEAMWRIGHT_MAX_CHECK_STEPS: { byDefault: 1_500_000 },
  TEAMWRIGHT_MAX_CSV_MB: { byDefault: 25 },
  TEAMWRIGHT_MAX_DOWNLOAD_SECONDS: { byDefault: 120 },
  TEAMWRIGHT_MAX_FORM_PARTS: { byDefault: 1000 },
  TEAMWRIGHT_MAX_HTTP_RESPONSE_MB: { byDefault: 10 },
  TEAMWRIGHT_MAX_IDLE_MINUTES: { byDefault: 15 },
  TEAMWRIGHT_MAX_ITEMS: { byDefault: 1000 },
  TEAMWRIGHT_MAX_JSON_VALUES: { byDefault: 100_000 },
  TEAMWRIGHT_MAX_MCP_MESSAGE_MB: { byDefault: 32 },
  TEAMWRIGHT_MAX_PATTERN_MS: { byDefault: 100 },
  TEAMWRIGHT_MAX_READING_SECONDS: { byDefault: 180 },
  TEAMWRIGHT_MAX_REPLY_MB: { byDefault: 10 },
  TEAMWRIGHT_MAX_REPLY_MINUTES: { byDefault: 120 },
  TEAMWRIGHT_MAX_REPLY_STREAM_MB: { byDefault: 64 },
  TEAMWRIGHT_MAX_RESULT_CHARACTERS: { byDefault: 100_000 },
  TEAMWRIGHT_MAX_RESULT_FILE_MB: { byDefault: 5 },
  TEAMWRIGHT_MAX_RUN_CRASHES: { byDefault: 5, least: 3 },
  TEAMWRIGHT_MAX_SESSION_FILES_MB: { byDefault: 500 },
  TEAMWRIGHT_MAX_SILENT_SECONDS: { byDefault: 15, least: 0 },
  TEAMWRIGHT_MAX_STATE_MB: { byDefault: 256 },
  TEAMWRIGHT_MAX_TEAM_PARTS: { byDefault: 2000 },
  TEAMWRIGHT_MAX_TOOL_LIST_CHARACTERS: { byDefault: 1_000_000 },
  TEAMWRIGHT_MAX_TURNS_WITHOUT_MODEL: { byDefault: 100 },
  TEAMWRIGHT_PARALLEL_TRIES: { byDefault: 8 },
  TEAMWRIGHT_SANDBOX_MEMORY_MB: { byDefault: 2048, least: 128 },
  TEAMWRIGHT_WARM_SESSIONS: { byDefault: 20, least: 0 },
} satisfies Record<string, Limit>;

export type LimitVariable = keyof typeof LIMITS;

/** `otherDefault` replaces the table's. */
export function limitSetting(variable: LimitVariable, otherDefault?: number): number {
  const { byDefault, least = 1 }: Limit = LIMITS[variable];
  const limit = readWholeNumber(process.env[variable]?.trim() || (otherDefault ?? byDefault));
  if (Number.isSafeInteger(limit) && limit >= least) return limit;
  throw new TeamwrightError(
    "bad_request",
    `${variable} is not a usable limit; set it to a whole number from ${least} up.`,
  );
}

/** A limit is read where it applies, so without this a mistyped one would fail a request or a run much later. */
export function checkLimitSettings(): void {
  for (const variable of Object.keys(LIMITS)) limitSetting(variable as LimitVariable);
}
