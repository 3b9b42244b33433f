import { limitSetting } from "@/lib/base/limit-setting";

/** The limits whose least value is not 1. */
const LEAST: Record<string, number> = {
  TEAMWRIGHT_MAX_RUN_CRASHES: 3,
  TEAMWRIGHT_MAX_SILENT_SECONDS: 0,
  TEAMWRIGHT_SANDBOX_MEMORY_MB: 128,
  TEAMWRIGHT_WARM_SESSIONS: 0,
};

/** A limit is read where it applies, so without this a mistyped one would fail a request or a run much later. */
export function checkLimitSettings(): void {
  for (const variable of Object.keys(process.env)) {
    const least = LEAST[variable] ?? 1;
    if (variable.startsWith("TEAMWRIGHT_MAX_") || variable in LEAST) limitSetting(variable, least, least);
  }
}
